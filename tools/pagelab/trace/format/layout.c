// SPDX-License-Identifier: GPL-2.0
#include "trace/format/heading.h"
#include "trace/format/layout.h"
#include "trace/format/refs.h"

/* Lines of this many names are more likely a wrapped list than a table. */
#define WIDE 8
#define MIN_OP_ROWS 4 /* fewer R's and W's may be names of pages */

static void count_kinds(struct pl_layout *layout, size_t from)
{
	struct pl_row row;
	size_t i;
	u64 number;

	memset(layout->columns, 0, sizeof(layout->columns));
	for (; from < layout->sample.len; from++) {
		pl_sample_row(&layout->sample, from, &row);
		for (i = 0; i < pl_row_width(&row); i++) {
			struct pl_column_kinds *kinds = &layout->columns[i];
			struct pl_slice cell = row.cells[i];

			if (!cell.len)
				continue;
			kinds->filled++;
			kinds->numeric += pl_looks_numeric(cell);
			kinds->whole += pl_slice_number(cell, &number);
			kinds->hex += pl_slice_hex(cell, &number);
			kinds->plain += pl_refs_is_plain(cell);
			kinds->ops += pl_op_by_name(cell) != PL_OP_UNKNOWN;
			kinds->like_first +=
				pl_slice_equal(cell, pl_row_cell(&layout->first, i));
		}
	}
}

/* pandas heads its index and an unnamed column with ",0". */
static bool is_default_header(const struct pl_row *row)
{
	return !row->cells[0].len &&
	       pl_slice_equal(pl_row_cell(row, 1), pl_slice_of("0"));
}

/* One number where numbers belong is enough, so that a bad row is an error. */
static bool is_data(const struct pl_layout *layout, const struct pl_row *row)
{
	size_t i;

	if (row->count == 1 && pl_refs_is_plain(row->cells[0]))
		return true;
	for (i = 0; i < pl_row_width(row); i++)
		if (pl_is_numeric_column(&layout->columns[i]) &&
		    pl_looks_numeric(row->cells[i]))
			return true;
	return false;
}

static bool can_head(const struct pl_sample *sample, const struct pl_row *row,
		     const struct pl_row *below)
{
	if (sample->delimiter == PL_DELIMITER_BLANKS)
		return row->count == sample->width;
	return row->count >= below->filled;
}

/* Returns the first row with numbers where most rows have them, else @from. */
static size_t find_data(const struct pl_layout *layout, size_t from)
{
	const struct pl_sample *sample = &layout->sample;
	struct pl_row row;
	size_t i;

	for (i = from; i < sample->len && i <= PL_MAX_TITLE; i++) {
		pl_sample_row(sample, i, &row);
		if (is_data(layout, &row) && (i || !is_default_header(&row)))
			return i;
	}
	return from;
}

/* Markdown's "---|---", or units where several numbers belong. */
static bool is_subheader(const struct pl_layout *layout, size_t i)
{
	size_t units = 0, column;
	struct pl_row row;

	if (i == layout->sample.len)
		return false;
	pl_sample_row(&layout->sample, i, &row);
	if (strspn(row.text.at, "-=:|+ \t") >= row.text.len)
		return true;
	for (column = 0; column < pl_row_width(&row); column++)
		units += row.cells[column].len &&
			 pl_is_numeric_column(&layout->columns[column]);
	return units > 1 && !is_data(layout, &row);
}

/* The last row above the data that is as wide, or else a comment. */
static void find_unnamed_header(struct pl_layout *layout)
{
	const struct pl_sample *sample = &layout->sample;
	struct pl_slice comment = sample->comment;
	struct pl_row *header = &layout->header;
	size_t i;

	for (i = layout->data; i--; ) {
		pl_sample_row(sample, i, header);
		if (can_head(sample, header, &layout->first) &&
		    (header->count == 1 || !pl_is_page_heading(header->text)) &&
		    (header->filled > 1 || layout->first.filled == 1))
			return;
	}
	if (!comment.len || !pl_row_split(&comment, sample->delimiter, header) ||
	    header->filled != layout->first.filled ||
	    !pl_row_names_pages(header, sample->wanted) ||
	    (header->count == 1 && !sample->wanted))
		header->count = 0;
}

void pl_layout_find(struct pl_layout *layout, struct pl_slice head,
		    const char *column)
{
	struct pl_sample *sample = &layout->sample;
	u64 number;

	memset(layout, 0, sizeof(*layout));
	if (column && pl_slice_decimal(pl_slice_of(column), &number))
		column = NULL;
	pl_sample_take(sample, head, column);

	/* The lower half is taken to be below any title. */
	count_kinds(layout, max(sample->len / 2, sample->start));
	if (sample->named) {
		pl_sample_row(sample, sample->header, &layout->header);
		layout->data = sample->header + 1;
		layout->data += is_subheader(layout, layout->data);
	} else {
		layout->data = find_data(layout, sample->regular ? sample->start : 0);
	}
	layout->rows = sample->len - layout->data;
	if (layout->rows)
		pl_sample_row(sample, layout->data, &layout->first);
	if (!layout->header.count)
		find_unnamed_header(layout);
	layout->width = layout->header.count ?: sample->width;
	count_kinds(layout, layout->data);
}

static bool has_refs_syntax(const struct pl_layout *layout)
{
	struct pl_row row;
	size_t i, j;

	for (i = 0; i < layout->sample.len; i++) {
		pl_sample_row(&layout->sample, i, &row);
		for (j = 0; j < pl_row_width(&row); j++) {
			struct pl_slice cell = row.cells[j];

			if (pl_row_is_quoted(&row, j))
				continue;
			if (pl_slice_starts(cell, "{") ||
			    pl_slice_starts(cell, "[") ||
			    pl_slice_starts(cell, "@capacity") ||
			    pl_slice_starts(cell, "@drop") ||
			    pl_slice_equal(cell, pl_slice_of("*")))
				return true;
		}
	}
	return false;
}

static size_t count_known_headings(const struct pl_row *header)
{
	size_t known = 0, i;

	for (i = 0; i < pl_row_width(header); i++)
		known += pl_heading(header->cells[i])->role != PL_COLUMN_UNKNOWN;
	return known;
}

/* Words like "Page reference string" head a list as well as a table. */
static bool header_settles_it(const struct pl_layout *layout)
{
	size_t known = count_known_headings(&layout->header);

	if (!layout->sample.named)
		return false;
	if (layout->width == 1)
		return !has_refs_syntax(layout);
	if (!layout->rows)
		return known >= 2 && 2 * known > layout->width;
	if (layout->sample.delimiter != PL_DELIMITER_BLANKS)
		return true;
	return layout->sample.regular &&
	       (known == layout->width || known > 2 || layout->rows > layout->width);
}

/* With no word from its header: whether the cells differ from column to column. */
static bool is_grid_of_names(const struct pl_layout *layout)
{
	bool blanks = layout->sample.delimiter == PL_DELIMITER_BLANKS;
	bool numeric = false, ops = false, plain = true;
	size_t width = layout->first.filled, rows = layout->rows, i;

	for (i = 0; i < pl_layout_width(layout); i++) {
		const struct pl_column_kinds *kinds = &layout->columns[i];

		numeric |= kinds->numeric;
		ops |= pl_is_op_column(kinds);
		plain &= kinds->plain == kinds->filled;
	}
	if (ops && (numeric || rows >= MIN_OP_ROWS))
		return false;
	if (!numeric)
		return plain || blanks;
	if (!plain || (layout->header.count && (rows > 1 || !blanks)))
		return false;
	return blanks ? width > rows || width >= WIDE : width > rows && width >= WIDE;
}

/* In one column that is a heading, unless it may be a number gone wrong. */
static bool is_word_above_numbers(const struct pl_layout *layout)
{
	const struct pl_column_kinds *kinds = &layout->columns[0];
	struct pl_slice word = pl_row_cell(&layout->header, 0);

	if (layout->data != 1 || layout->sample.start || !word.len ||
	    pl_is_digit(word.at[word.len - 1]) || pl_is_error_cell(word) ||
	    pl_slice_among(word, "na nan inf null none"))
		return false;
	return pl_is_numeric_column(kinds) &&
	       4 * kinds->whole >= 3 * kinds->filled;
}

bool pl_layout_is_table(const struct pl_layout *layout)
{
	if (header_settles_it(layout))
		return true;
	if (!layout->sample.regular || has_refs_syntax(layout))
		return false;
	if (layout->sample.delimiter != PL_DELIMITER_NONE)
		return !is_grid_of_names(layout);
	return is_word_above_numbers(layout);
}
