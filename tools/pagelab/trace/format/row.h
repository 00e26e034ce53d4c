/* SPDX-License-Identifier: GPL-2.0 */
/* A row of a table, split as RFC 4180 says, with any delimiter. */
#ifndef _PL_FORMAT_ROW_H
#define _PL_FORMAT_ROW_H

#include "trace/format/slice.h"

#define PL_MAX_COLUMNS 256 /* that can be chosen; a row may have more */

#define PL_DELIMITER_BLANKS ' ' /* any run of them */
#define PL_DELIMITER_NONE '\n' /* a table of one column */

/**
 * struct pl_row - one row
 * @text: all of it, without the line end
 * @lines: that it takes up
 * @count: of its cells; 0 for a filler line
 * @filled: its cells up to the last that is not empty
 * @cells: trimmed and without their quotes; doubled quotes are still doubled
 */
struct pl_row {
	struct pl_slice text;
	size_t lines;
	size_t count;
	size_t filled;
	struct pl_slice cells[PL_MAX_COLUMNS];
};

/* Moves the first row of @rest to @row. False if @rest holds no whole row. */
bool pl_row_split(struct pl_slice *rest, char delimiter, struct pl_row *row);

/* How many of @row's cells can be looked at. */
static inline size_t pl_row_width(const struct pl_row *row)
{
	return min_t(size_t, row->count, PL_MAX_COLUMNS);
}

/* A cell that the row lacks is empty. */
static inline struct pl_slice pl_row_cell(const struct pl_row *row, size_t column)
{
	return column < pl_row_width(row) ? row->cells[column] : pl_slice_of("");
}

/* Whether the cell is one string in double quotes. */
bool pl_row_is_quoted(const struct pl_row *row, size_t column);

/* Whether a spreadsheet would take a cell that starts with @c for a formula. */
static inline bool pl_starts_formula(char c)
{
	return pl_is_one_of(c, "=+-@\t\r");
}

#endif /* _PL_FORMAT_ROW_H */
