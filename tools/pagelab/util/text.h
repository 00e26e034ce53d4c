/* SPDX-License-Identifier: GPL-2.0 */
/* Text for people. Names come from traces, and must stay mere text. */
#ifndef _PL_UTIL_TEXT_H
#define _PL_UTIL_TEXT_H

#include <pagelab/port.h>

/* A string that is written through a stream. It must not move meanwhile. */
struct pl_buffer {
	FILE *file;
	char *text;
	size_t len;
};

FILE *pl_buffer_open(struct pl_buffer *buffer);

/* Returns the string, for free(). */
char *pl_buffer_close(struct pl_buffer *buffer);

/* Returns the length of the UTF-8 character at @text, or 0 if there is none. */
size_t pl_utf8_decode(const char *text, u32 *code);

/*
 * Writes @text, with \xNN for each byte of a control character, of a change of
 * writing direction, or of anything that is not UTF-8.
 */
void pl_put_safe(const char *text, FILE *out);

/* The same as a string, for free(). */
char *pl_safe(const char *text);

/* @text with U+FFFD for each byte that is not UTF-8, for free(). */
char *pl_valid_utf8(const char *text);

/* Columns that the result of pl_safe() takes on a terminal. */
size_t pl_text_width(const char *text);

/* Writes @text in lines of 79 columns, going on from column @indent. */
void pl_put_wrapped(const char *text, size_t indent, FILE *out);

/* Returned by value, as in printf("%s", pl_bytes_text(n).text). */
struct pl_short_text {
	char text[32];
};

/* "512", "64K", "1.5G": rounded for people; exact where there is no point. */
struct pl_short_text pl_bytes_text(u64 bytes);

/* The "s" of "%u page%s". */
static inline const char *pl_plural(u64 n)
{
	return n == 1 ? "" : "s";
}

#endif /* _PL_UTIL_TEXT_H */
