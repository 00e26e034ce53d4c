/* SPDX-License-Identifier: GPL-2.0 */
/* Reading the rows of a table, once its columns are known. */
#ifndef _PL_FORMAT_SHEET_H
#define _PL_FORMAT_SHEET_H

#include "trace/format/columns.h"

/**
 * struct pl_sheet - the state of a format that is a table
 * @columns: the format's to set
 * @delimiter: as pl_row_split() takes it
 * @width: cells in a row
 * @header: a copy of its text, which joined files repeat; or NULL
 * @more_lines: that the last row took up beyond its first
 * @short_row: the line of the first row with too few cells, or 0
 * @odd_op: the line of the first operation that was not understood, or 0
 * @row: the current one
 * @held: it is left for the next call
 * @name: of its file or page
 */
struct pl_sheet {
	struct pl_columns columns;
	char delimiter;
	size_t width;
	char *header;
	size_t more_lines;
	u64 short_row;
	u64 odd_op;
	struct pl_row row;
	bool held;
	char name[2 * PL_MAX_NAME + 2];
};

/* Consumes what @layout shows to be above the data in @head. */
void pl_sheet_start(struct pl_parser *parser, const struct pl_layout *layout,
		    struct pl_slice head);
int pl_sheet_read(struct pl_parser *parser);
void pl_sheet_stop(struct pl_parser *parser);

#endif /* _PL_FORMAT_SHEET_H */
