// SPDX-License-Identifier: GPL-2.0
/* The block traces of MSR Cambridge: a table whose columns go without saying. */
#include "trace/format/heading.h"
#include "trace/format/sheet.h"

enum { TIME, HOST, DISK, TYPE, OFFSET, SIZE, RESPONSE_TIME, FIELDS };

#define FILETIME_NS 100

static const struct pl_columns msr_columns = {
	.page = OFFSET,
	.size = SIZE,
	.count = PL_NO_COLUMN,
	.op = TYPE,
	.joined = PL_NO_COLUMN,
	.time = TIME,
	.time_unit_ns = FILETIME_NS,
	.files = { HOST, DISK },
	.nr_files = 2,
};

static bool msr_probe(struct pl_slice head)
{
	static const size_t numeric[] = { TIME, DISK, OFFSET, SIZE };
	struct pl_layout layout;
	size_t i;

	pl_layout_find(&layout, head, NULL);
	if (layout.first.filled != FIELDS ||
	    2 * layout.columns[TYPE].ops <= layout.rows ||
	    pl_is_numeric_column(&layout.columns[HOST]))
		return false;
	for (i = 0; i < ARRAY_SIZE(numeric); i++)
		if (!pl_is_numeric_column(&layout.columns[numeric[i]]))
			return false;
	return !layout.header.count ||
	       (pl_heading(pl_row_cell(&layout.header, HOST))->role == PL_COLUMN_HOST &&
		pl_heading(pl_row_cell(&layout.header, OFFSET))->content ==
		PL_CONTENT_BYTES);
}

static int msr_start(struct pl_parser *parser, struct pl_slice head)
{
	struct pl_sheet *sheet = parser->state;
	struct pl_layout layout;

	pl_layout_find(&layout, head, NULL);
	pl_sheet_start(parser, &layout, head);
	sheet->columns = msr_columns;
	sheet->width = max_t(size_t, sheet->width, FIELDS);
	return 0;
}

const struct pl_format pl_msr_format = {
	.name = "msr",
	.names = "msr",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.unit = 1,
	.state_size = sizeof(struct pl_sheet),
	.probe = msr_probe,
	.start = msr_start,
	.read = pl_sheet_read,
	.stop = pl_sheet_stop,
};
