/* SPDX-License-Identifier: GPL-2.0 */
/* The first rows of a table, and the delimiter that makes most sense of them. */
#ifndef _PL_FORMAT_SAMPLE_H
#define _PL_FORMAT_SAMPLE_H

#include "trace/format/row.h"

#define PL_SAMPLE_ROWS 200

/**
 * struct pl_sample - rows that are not empty
 * @delimiter: that splits them
 * @wanted: the heading that the user asked for, or NULL
 * @len: of @rows
 * @rows: each with its line end
 * @comment: the last one before them, without its "#"
 * @width: the commonest number of cells
 * @start: the first row that is not a title above a table of that width
 * @regular: from there on, nearly all rows have that width
 * @named: a row above the data has the heading of a page column
 * @header: if so, that row
 */
struct pl_sample {
	char delimiter;
	const char *wanted;
	size_t len;
	struct pl_slice rows[PL_SAMPLE_ROWS];
	struct pl_slice comment;
	size_t width;
	size_t start;
	bool regular;
	bool named;
	size_t header;
};

void pl_sample_take(struct pl_sample *sample, struct pl_slice head,
		    const char *wanted);

static inline void pl_sample_row(const struct pl_sample *sample, size_t i,
				 struct pl_row *row)
{
	pl_row_split(&(struct pl_slice){ sample->rows[i].at, sample->rows[i].len },
		     sample->delimiter, row);
}

/* A number, a time or a date, whole or not. */
bool pl_looks_numeric(struct pl_slice cell);

/* Whether @row is a header with the @wanted heading or that of a page column. */
bool pl_row_names_pages(const struct pl_row *row, const char *wanted);

#endif /* _PL_FORMAT_SAMPLE_H */
