// SPDX-License-Identifier: GPL-2.0
#include "trace/format/sheet.h"
#include "util/memory.h"
#include "util/text.h"

#define PICK_PAGE "mend the row, or pick the page column with --column"
#define PICK_SIZE "mend the row, or pick the size column with --size-column"

void pl_sheet_start(struct pl_parser *parser, const struct pl_layout *layout,
		    struct pl_slice head)
{
	const struct pl_row *header = &layout->header;
	struct pl_sheet *sheet = parser->state;
	struct pl_slice above = head;
	bool sure = header->count;

	sheet->delimiter = layout->sample.delimiter;
	sheet->width = layout->width;
	if (header->count)
		sheet->header = pl_must(strndup(header->text.at, header->text.len));
	if (layout->rows)
		above = pl_slice_between(head.at, layout->first.text.at);
	else if (!header->count)
		return;

	while (pl_row_split(&above, sheet->delimiter, &sheet->row)) {
		parser->line++;
		if (header->count && sheet->row.text.at == header->text.at)
			sure = false;
		else if (sheet->row.filled && !pl_slice_starts(sheet->row.text, "sep="))
			pl_parser_note_title(parser, sheet->row.text, !sure);
		parser->line += sheet->row.lines - 1;
	}
	pl_input_consume(parser->input, above.at - head.at);
}

void pl_sheet_stop(struct pl_parser *parser)
{
	struct pl_sheet *sheet = parser->state;

	free(sheet->header);
}

/* Returns 1, or 0 at the end, or an error. */
static int next_row(struct pl_parser *parser, struct pl_sheet *sheet)
{
	struct pl_slice window, rest;
	int err = pl_parser_peek(parser, 1, &window);

	if (err || !window.len)
		return err;
	parser->line += 1 + sheet->more_lines;
	window.len = min_t(size_t, window.len, PL_MAX_LINE + 1);
	for (rest = window; !pl_row_split(&rest, sheet->delimiter, &sheet->row);
	     rest = window) {
		err = pl_parser_widen(parser, &window);
		if (err)
			return err;
	}
	sheet->more_lines = sheet->row.lines - 1;
	pl_input_consume(parser->input, rest.at - window.at);
	return 1;
}

/*
 * Appends the text of a cell to the @len bytes of the table's name. A name that
 * does not fit is left too long, for the parser to refuse.
 */
static size_t append_cell(struct pl_sheet *sheet, size_t len, size_t column)
{
	struct pl_slice cell = pl_row_cell(&sheet->row, column);
	size_t i = 0;

	if (len && len < sizeof(sheet->name))
		sheet->name[len++] = ':';
	/* The apostrophe that keeps a formula from running. */
	if (cell.len > 1 && cell.at[0] == '\'' &&
	    (pl_starts_formula(cell.at[1]) || cell.at[1] == '\''))
		i++;
	for (; i < cell.len && len < sizeof(sheet->name); i++) {
		sheet->name[len++] = cell.at[i];
		i += cell.at[i] == '"' && i + 1 < cell.len && cell.at[i + 1] == '"';
	}
	return len;
}

static size_t name_file(struct pl_sheet *sheet)
{
	size_t len = 0, i;

	for (i = 0; i < sheet->columns.nr_files; i++)
		len = append_cell(sheet, len, sheet->columns.files[i]);
	return len;
}

static int read_number(struct pl_parser *parser, size_t column, u64 *value,
		       const char *advice)
{
	struct pl_sheet *sheet = parser->state;
	struct pl_slice cell = pl_row_cell(&sheet->row, column);

	if (pl_slice_number(cell, value))
		return 0;
	if (!cell.len)
		return pl_parser_fail(parser, "column %zu is empty; %s",
				      column + 1, advice);
	return pl_parser_bad_number(parser, cell, advice);
}

/* By name, as 0 or 1, or as a SCSI code in hex. */
static enum pl_op parse_op(struct pl_slice cell)
{
	enum pl_op op = PL_OP_UNKNOWN;
	u64 code;

	if (pl_slice_hex(cell, &code))
		op = code > 1 ? pl_op_by_scsi_code(code) :
		     code ? PL_OP_WRITE : PL_OP_READ;
	return op == PL_OP_UNKNOWN ? pl_op_by_name(cell) : op;
}

static int read_op(struct pl_parser *parser, enum pl_op *op)
{
	struct pl_sheet *sheet = parser->state;
	struct pl_slice cell = pl_row_cell(&sheet->row, sheet->columns.op);

	*op = parse_op(cell);
	if (*op != PL_OP_UNKNOWN)
		return 0;
	if (parser->trace->options.op_column)
		return pl_parser_fail(parser,
				      "\"%s\" is neither a read nor a write; mend the row, or give --op-column none",
				      pl_excerpt(cell).text);
	if (!sheet->odd_op) {
		sheet->odd_op = parser->line;
		pl_trace_note(parser->trace, true,
			      "line %llu: \"%s\" is neither a read nor a write; such rows count as reads",
			      parser->line, pl_excerpt(cell).text);
	}
	*op = PL_OP_READ;
	return 0;
}

/* All of a row but its page and file. */
static int read_details(struct pl_parser *parser, struct pl_access *access)
{
	struct pl_sheet *sheet = parser->state;
	const struct pl_columns *columns = &sheet->columns;
	int err = 0;

	if (columns->size != PL_NO_COLUMN)
		err = read_number(parser, columns->size, &access->size, PICK_SIZE);
	else if (columns->count != PL_NO_COLUMN)
		err = read_number(parser, columns->count, &access->count, PICK_SIZE);
	else
		access->size = 1;
	if (!err && columns->op != PL_NO_COLUMN)
		err = read_op(parser, &access->op);
	/* Times change no count, so one that makes no sense repeats the last. */
	if (columns->time != PL_NO_COLUMN)
		access->timed = pl_slice_scaled(pl_row_cell(&sheet->row, columns->time),
						columns->time_unit_ns,
						&access->time_ns);
	return err;
}

static bool is_word(const struct pl_sheet *sheet, struct pl_slice cell)
{
	u64 number;

	if (!cell.len || sheet->columns.hex || pl_slice_number(cell, &number))
		return false;
	if (sheet->columns.words)
		return !pl_is_rounded(cell) && !pl_is_error_cell(cell);
	return cell.len == 1 && pl_is_letter(cell.at[0]);
}

/* A row that is one page, and perhaps part of a larger request. */
static int build_page(struct pl_parser *parser, const struct pl_access *access,
		      struct pl_page_name page)
{
	struct pl_sheet *sheet = parser->state;
	unsigned int flags = access->op == PL_OP_WRITE ? PL_REF_WRITE : 0;
	u64 joined;
	int err;

	if (access->op == PL_OP_NONE)
		return pl_parser_access(parser, access);
	if (access->timed)
		pl_build_time(parser->trace, access->time_ns);
	if (sheet->columns.joined == PL_NO_COLUMN) {
		pl_build_request(parser->trace, page.file, page.index, 1, flags);
		return 0;
	}
	err = read_number(parser, sheet->columns.joined, &joined, "give 0 or 1");
	if (err)
		return err;
	if (!joined || !parser->set.len)
		pl_parser_open_set(parser);
	return pl_parser_join(parser, page, flags);
}

static int read_word(struct pl_parser *parser, const struct pl_access *access)
{
	struct pl_sheet *sheet = parser->state;
	size_t len = append_cell(sheet, access->file.len, sheet->columns.page);
	struct pl_page_name page;

	return pl_parser_word(parser, (struct pl_slice){ sheet->name, len }, &page) ?:
	       build_page(parser, access, page);
}

static int read_request(struct pl_parser *parser, struct pl_sheet *sheet)
{
	const struct pl_columns *columns = &sheet->columns;
	struct pl_slice cell = pl_row_cell(&sheet->row, columns->page);
	struct pl_access access = { .file = { sheet->name, name_file(sheet) } };
	u64 index;
	u32 file;
	int err = 0;

	if (!parser->unit && is_word(sheet, cell))
		return read_details(parser, &access) ?: read_word(parser, &access);
	if (!columns->hex || !pl_slice_hex(cell, &access.start))
		err = read_number(parser, columns->page, &access.start, PICK_PAGE);
	err = err ?: read_details(parser, &access);
	if (err || columns->joined == PL_NO_COLUMN)
		return err ?: pl_parser_access(parser, &access);
	return pl_parser_file(parser, access.file, &file) ?:
	       pl_parser_index(parser, access.start, &index) ?:
	       build_page(parser, &access, (struct pl_page_name){ index, file });
}

static bool is_total(const struct pl_sheet *sheet)
{
	struct pl_slice first = sheet->row.cells[0];

	if (!first.len || !pl_is_one_of(first.at[0] | 0x20, "tsg") ||
	    (!sheet->columns.page && sheet->columns.words &&
	     (sheet->width == 1 || pl_row_is_quoted(&sheet->row, 0))))
		return false;
	return pl_slice_among(first, "total totals sum grandtotal");
}

static int read_row(struct pl_parser *parser, struct pl_sheet *sheet)
{
	const struct pl_row *row = &sheet->row;

	if (!row->filled ||
	    (sheet->header && pl_slice_equal(row->text, pl_slice_of(sheet->header))))
		return 0;
	if (is_total(sheet)) {
		pl_trace_note(parser->trace, true, "left out a row of totals");
		return 0;
	}
	if (row->filled > sheet->width)
		return pl_parser_fail(parser,
				      "%zu cells in a table of %zu column%s; quote a cell that holds the delimiter",
				      row->filled, sheet->width,
				      pl_plural(sheet->width));
	if (row->count < sheet->width && !sheet->short_row) {
		sheet->short_row = parser->line;
		pl_trace_note(parser->trace, true,
			      "line %llu has only %zu of %zu cells; such rows are read as if their last ones were missing",
			      parser->line, row->count, sheet->width);
	}
	return read_request(parser, sheet);
}

/* A span must not end inside a request. */
static bool continues_request(const struct pl_sheet *sheet)
{
	u64 joined;

	return !sheet->row.filled ||
	       (pl_slice_number(pl_row_cell(&sheet->row, sheet->columns.joined),
				&joined) && joined);
}

int pl_sheet_read(struct pl_parser *parser)
{
	struct pl_sheet *sheet = parser->state;
	int ret;

	do {
		ret = sheet->held ? 1 : next_row(parser, sheet);
		if (ret <= 0)
			return ret;
		sheet->held = !sheet->held && pl_build_full(parser->trace) &&
			      !continues_request(sheet);
		ret = sheet->held ? 1 : read_row(parser, sheet);
	} while (!ret);
	return ret;
}
