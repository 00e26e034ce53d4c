// SPDX-License-Identifier: GPL-2.0
/* Any table: CSV, TSV, or columns between semicolons, bars or blanks. */
#include "trace/format/sheet.h"

static bool csv_probe(struct pl_slice head)
{
	struct pl_layout layout;

	pl_layout_find(&layout, head, NULL);
	return pl_layout_is_table(&layout);
}

/* Where all cells are words, only its name tells a header from a request. */
static void doubt_first_row(struct pl_parser *parser,
			    const struct pl_layout *layout, size_t page)
{
	const struct pl_column_kinds *kinds = &layout->columns[page];
	size_t i;

	if (layout->header.count || kinds->like_first > 1)
		return;
	for (i = 0; i < pl_row_width(&layout->first); i++)
		if (pl_looks_numeric(layout->first.cells[i]) ||
		    layout->columns[i].like_first > 1)
			return;
	pl_trace_note(parser->trace, true,
		      "line %llu was read as a request; if it is a header, give --column \"%s\"",
		      parser->line + 1, pl_excerpt(pl_row_cell(&layout->first, page)).text);
}

static int csv_start(struct pl_parser *parser, struct pl_slice head)
{
	struct pl_sheet *sheet = parser->state;
	struct pl_layout layout;
	int err;

	pl_layout_find(&layout, head, parser->trace->options.column);
	if (layout.sample.delimiter == '\t')
		parser->trace->format = "tsv";
	pl_sheet_start(parser, &layout, head);
	/* With no whole row in sight, reading will find out why. */
	layout.width = layout.width ?: 1;
	err = pl_columns_choose(parser, &layout, &sheet->columns);
	if (!err && layout.rows)
		doubt_first_row(parser, &layout, sheet->columns.page);
	return err;
}

const struct pl_format pl_csv_format = {
	.name = "csv",
	.names = "csv tsv table",
	.text = true,
	.takes = PL_TAKES_COLUMN | PL_TAKES_MORE_COLUMNS | PL_TAKES_UNIT,
	.state_size = sizeof(struct pl_sheet),
	.probe = csv_probe,
	.start = csv_start,
	.read = pl_sheet_read,
	.stop = pl_sheet_stop,
};
