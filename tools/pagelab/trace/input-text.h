/* SPDX-License-Identifier: GPL-2.0 */
/* The one place that knows about encodings and line ends. */
#ifndef _PL_TRACE_INPUT_TEXT_H
#define _PL_TRACE_INPUT_TEXT_H

#include "trace/input.h"

/* Whether @head, the first @len bytes of a file, is text in some encoding. */
bool pl_is_text(const u8 *head, size_t len);

/*
 * pl_input_decode - read the rest of @input as text
 * @encoding: its iconv name, or NULL to go by the content
 * @guessed: becomes true once reading has met bytes that are not UTF-8
 *
 * From here on the input is valid UTF-8 without byte-order marks. Lines end in
 * "\n", the last one too. Typographic blanks and full-width letters and digits
 * are their ASCII forms. Bytes that are not UTF-8 are taken for Windows-1252.
 */
int pl_input_decode(struct pl_input *input, const char *encoding, bool *guessed,
		    struct pl_error *error);

/*
 * Turns the curly quotes and full-width punctuation of decoded text into ASCII
 * as well. That suits what was typed, but would split the cells of a table.
 */
void pl_input_fold_punctuation(struct pl_input *input);

/* Whether both of these leave the character alone. */
bool pl_survives_decoding(u32 code);

#endif /* _PL_TRACE_INPUT_TEXT_H */
