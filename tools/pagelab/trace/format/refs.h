/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of the reader of reference strings. */
#ifndef _PL_FORMAT_REFS_H
#define _PL_FORMAT_REFS_H

#include "trace/format/parser.h"

/* A first line that rules out titles and tables, as --format refs does. */
#define PL_REFS_SIGNATURE "# pagelab reference string\n"

/* Whether @c cannot be part of a name that has no quotes around it. */
static inline bool pl_refs_ends_name(char c)
{
	switch (c) {
	case '\0' ... ' ':
	case ',': case ';': case '#':
	case '{': case '}': case '[': case ']': case '(': case ')':
		return true;
	default:
		return false;
	}
}

/* A number, a letter, or a letter and a number: never a word of a title. */
bool pl_refs_is_plain(struct pl_slice name);

/* Consumes a title or label at the start of @head, and warns that it did. */
void pl_refs_skip_title(struct pl_parser *parser, struct pl_slice head);

/* Fails if the lines of @head may be numbers like 1,024 as well as lists. */
int pl_refs_check_groups(struct pl_parser *parser, struct pl_slice head);

/* Notes it if the lines of @head are as even as the rows of a table. */
void pl_refs_note_columns(struct pl_parser *parser, struct pl_slice head);

/*
 * Reads decimal numbers and the separators between them from the start of
 * @window, which is not inside a name, until something else comes or @numbers
 * is nearly full. Returns the bytes it took, and adds their lines to @line.
 */
size_t pl_refs_scan(struct pl_slice window, u64 numbers[PL_NUMBERS_BATCH],
		    size_t *count, u64 *line);

#endif /* _PL_FORMAT_REFS_H */
