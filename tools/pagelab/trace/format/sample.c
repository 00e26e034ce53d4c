// SPDX-License-Identifier: GPL-2.0
#include "trace/format/heading.h"
#include "trace/format/refs.h"
#include "trace/format/sample.h"

/* On a tie the earlier wins: "1;0,5" has two cells, and so has "1, 2". */
static const char delimiters[] = { '\t', ';', ',', '|', PL_DELIMITER_BLANKS };

bool pl_looks_numeric(struct pl_slice cell)
{
	size_t i = cell.len && pl_is_one_of(cell.at[0], "+-");

	if (i == cell.len || !pl_is_digit(cell.at[i]))
		return false;
	for (; i < cell.len; i++)
		if (!isxdigit((u8)cell.at[i]) &&
		    !pl_is_one_of(cell.at[i], " .,:/+-xXTZ"))
			return false;
	return true;
}

/* Whether a cell of @row is a word, as those of titles and headers are. */
static bool has_words(const struct pl_row *row)
{
	size_t i;

	for (i = 0; i < pl_row_width(row); i++)
		if (!pl_looks_numeric(row->cells[i]) &&
		    !pl_refs_is_plain(row->cells[i]))
			return true;
	return false;
}

bool pl_row_names_pages(const struct pl_row *row, const char *wanted)
{
	bool named = false, numeric = false;
	size_t i;

	for (i = 0; i < pl_row_width(row); i++) {
		if (wanted && pl_same_heading(row->cells[i], pl_slice_of(wanted)))
			return true;
		named |= pl_is_page_heading(row->cells[i]);
		numeric |= pl_looks_numeric(row->cells[i]);
	}
	return named && !numeric;
}

/* Fills in the rows, and the number of cells in each. */
static void collect(struct pl_sample *sample, struct pl_slice head,
		    size_t counts[PL_SAMPLE_ROWS])
{
	struct pl_slice text;
	struct pl_row row;

	while (sample->len < PL_SAMPLE_ROWS &&
	       pl_row_split(&head, sample->delimiter, &row)) {
		text = pl_slice_trim(row.text);
		if (row.filled) {
			counts[sample->len] = row.count;
			sample->rows[sample->len++] =
				pl_slice_between(row.text.at, head.at);
		} else if (!sample->len && text.len && text.at[0] == '#') {
			sample->comment = pl_slice_between(text.at + 1, head.at);
		}
	}
}

/* Returns how often the commonest of @counts occurs. Later ones win ties. */
static size_t find_width(struct pl_sample *sample, const size_t *counts)
{
	size_t most = 0, same, i, j;

	for (i = sample->len; i--; ) {
		for (same = 0, j = 0; j <= i; j++)
			same += counts[j] == counts[i];
		if (same > most) {
			most = same;
			sample->width = counts[i];
		}
	}
	return most;
}

/* Whether the first cell of row @i is one name or one number. */
static bool is_single(const struct pl_sample *sample, size_t i)
{
	struct pl_slice cell;
	struct pl_row row;
	u64 number;

	pl_sample_row(sample, i, &row);
	cell = row.cells[0];
	if (pl_slice_number(cell, &number) || pl_is_error_cell(cell) ||
	    pl_row_is_quoted(&row, 0))
		return true;
	for (i = 0; i < cell.len; i++)
		if (pl_refs_ends_name(cell.at[i]) || cell.at[i] == '|')
			return false;
	return true;
}

static bool mostly_single(const struct pl_sample *sample, size_t from)
{
	size_t singles = 0, i;

	for (i = from; i < sample->len; i++)
		singles += is_single(sample, i);
	return from == sample->len || 2 * singles > sample->len - from;
}

/* Whether @header, which is row @i, suits the rows below it. */
static bool heads_table(const struct pl_sample *sample, size_t i,
			const struct pl_row *header)
{
	bool split = sample->delimiter != PL_DELIMITER_NONE;
	struct pl_row next;

	if (split && header->count < 2)
		return false;
	if (i + 1 == sample->len)
		return !i;
	pl_sample_row(sample, i + 1, &next);

	/* A title may read like a heading, as "Page references" does. */
	if (header->filled == 1 &&
	    (next.filled > 1 || (!pl_row_is_quoted(&next, 0) &&
				 pl_heading(next.cells[0])->role == PL_COLUMN_PAGE)))
		return false;
	if (sample->delimiter == PL_DELIMITER_BLANKS)
		return header->count == sample->width && next.count == sample->width &&
		       !pl_is_page_heading(header->text);
	if (split)
		return next.count > 1 && next.filled <= header->count;
	/* Among words, one that is a heading is a header only at the top. */
	if (i && has_words(&next) && is_single(sample, i - 1))
		return false;
	return mostly_single(sample, i + 1);
}

/* Above a header there are only titles: words, or a lone date or year. */
static void find_header(struct pl_sample *sample)
{
	struct pl_row row;
	size_t i;

	for (i = 0; i < sample->len && i <= PL_MAX_TITLE; i++) {
		pl_sample_row(sample, i, &row);
		sample->header = i;
		sample->named = pl_row_names_pages(&row, sample->wanted) &&
				heads_table(sample, i, &row);
		if (sample->named ||
		    (!has_words(&row) && row.filled >= min_t(size_t, sample->width, 2)))
			return;
	}
}

/* Lists like "1,2,3;" are not made a table by what they end in. */
static bool only_ends_lines(const struct pl_sample *sample)
{
	struct pl_row row;

	if (sample->start == sample->len)
		return false;
	pl_sample_row(sample, sample->len - 1, &row);
	return row.filled == 1 && row.count > 1 && !is_single(sample, sample->len - 1);
}

/* Returns how many rows of @head speak for @delimiter. */
static size_t try_delimiter(struct pl_sample *sample, struct pl_slice head,
			    char delimiter, const char *wanted)
{
	size_t counts[PL_SAMPLE_ROWS], most, top, i;
	struct pl_row row;

	*sample = (struct pl_sample){ .delimiter = delimiter, .wanted = wanted };
	collect(sample, head, counts);
	most = find_width(sample, counts);
	top = min_t(size_t, sample->len, PL_MAX_TITLE + 1);
	for (i = 0; i < top && counts[i] != sample->width; i++) {
		pl_sample_row(sample, i, &row);
		if (!has_words(&row))
			break;
	}
	sample->start = i;
	sample->regular = most >= 2 && 4 * most >= 3 * (sample->len - i);
	find_header(sample);
	if (!sample->named && (sample->width < 2 || only_ends_lines(sample)))
		return 0;
	return most;
}

/* Returns how many rows at the end of @head speak for a single column. */
static size_t try_one_column(struct pl_sample *sample, struct pl_slice head,
			     const char *wanted)
{
	try_delimiter(sample, head, PL_DELIMITER_NONE, wanted);
	sample->start = sample->len;
	while (sample->start && is_single(sample, sample->start - 1))
		sample->start--;
	sample->regular = sample->start < sample->len &&
			  sample->start <= PL_MAX_TITLE;
	if (sample->named)
		return sample->len;
	return sample->regular ? sample->len - sample->start : 0;
}

/* The first header decides, and failing that the number of rows. */
void pl_sample_take(struct pl_sample *sample, struct pl_slice head,
		    const char *wanted)
{
	size_t best = try_one_column(sample, head, wanted), score, i;
	struct pl_sample trial;
	bool better;

	for (i = 0; i < ARRAY_SIZE(delimiters); i++) {
		score = try_delimiter(&trial, head, delimiters[i], wanted);
		if (trial.named != sample->named)
			better = trial.named;
		else if (trial.named && sample->delimiter == PL_DELIMITER_NONE)
			better = trial.header < sample->header;
		else
			better = score > best;
		if (better) {
			best = score;
			*sample = trial;
		}
	}
}
