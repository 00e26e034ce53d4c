/* SPDX-License-Identifier: GPL-2.0 */
/* Where a table's header and data are, and what its columns hold. */
#ifndef _PL_FORMAT_LAYOUT_H
#define _PL_FORMAT_LAYOUT_H

#include "trace/format/sample.h"

/* Counts of a column's cells in the sampled data. */
struct pl_column_kinds {
	u16 filled;
	u16 numeric; /* pl_looks_numeric() */
	u16 whole; /* pl_slice_number() */
	u16 hex; /* pl_slice_hex() */
	u16 plain; /* pl_refs_is_plain() */
	u16 ops; /* pl_op_by_name() */
	u16 like_first;
};

/**
 * struct pl_layout - a table, as its head shows it. All slices point into that.
 * @sample: its first rows
 * @header: has no cells if there is none
 * @first: the first row of data, likewise
 * @data: the index of that in @sample
 * @rows: of data in @sample
 * @width: cells in a row
 * @columns: up to @width
 */
struct pl_layout {
	struct pl_sample sample;
	struct pl_row header;
	struct pl_row first;
	size_t data;
	size_t rows;
	size_t width;
	struct pl_column_kinds columns[PL_MAX_COLUMNS];
};

/* Reads @head as a table, come what may. @column is as --column has it. */
void pl_layout_find(struct pl_layout *layout, struct pl_slice head,
		    const char *column);

/* Whether it is a table indeed, rather than a reference string in lines. */
bool pl_layout_is_table(const struct pl_layout *layout);

static inline size_t pl_layout_width(const struct pl_layout *layout)
{
	return min_t(size_t, layout->width, PL_MAX_COLUMNS);
}

static inline bool pl_is_numeric_column(const struct pl_column_kinds *kinds)
{
	return kinds->numeric && 2 * kinds->numeric >= kinds->filled;
}

static inline bool pl_is_op_column(const struct pl_column_kinds *kinds)
{
	return kinds->ops && kinds->ops == kinds->filled;
}

#endif /* _PL_FORMAT_LAYOUT_H */
