/* SPDX-License-Identifier: GPL-2.0 */
/* Which column of a table means what. */
#ifndef _PL_FORMAT_COLUMNS_H
#define _PL_FORMAT_COLUMNS_H

#include "trace/format/layout.h"
#include "trace/format/parser.h"

#define PL_NO_COLUMN ((size_t)-1)
#define PL_MAX_FILE_COLUMNS 4

/**
 * struct pl_columns - columns, counted from 0; all but @page may be missing
 * @page: where a request goes, in the parser's unit
 * @size: its length in bytes
 * @count: its length in the parser's unit
 * @op: read or write
 * @joined: 1 if the row is one request with the row before
 * @time: when, in units of @time_unit_ns
 * @time_unit_ns: a power of ten
 * @files: together these name its file
 * @nr_files: length of @files
 * @hex: @page is in hex, even without "0x"
 * @words: @page may hold words
 */
struct pl_columns {
	size_t page;
	size_t size;
	size_t count;
	size_t op;
	size_t joined;
	size_t time;
	u32 time_unit_ns;
	size_t files[PL_MAX_FILE_COLUMNS];
	size_t nr_files;
	bool hex;
	bool words;
};

/*
 * Goes by the options, then the header, then the cells, and fails rather than
 * guess among several. Sets the parser's unit, and tells the trace the choice.
 */
int pl_columns_choose(struct pl_parser *parser, const struct pl_layout *layout,
		      struct pl_columns *columns);

#endif /* _PL_FORMAT_COLUMNS_H */
