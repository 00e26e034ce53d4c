// SPDX-License-Identifier: GPL-2.0
#include "trace/format/row.h"

struct splitter {
	const char *at, *end;
	char delimiter;
	size_t lines;
};

static bool ends_cell(const struct splitter *splitter, char c)
{
	return c == splitter->delimiter || c == '\n' ||
	       (c == '\t' && splitter->delimiter == PL_DELIMITER_BLANKS);
}

static void skip_blanks(struct splitter *splitter)
{
	while (splitter->at < splitter->end && pl_is_blank(*splitter->at) &&
	       !(*splitter->at == '\t' && splitter->delimiter == '\t'))
		splitter->at++;
}

/* Moves from an opening quote to just after the closing one. */
static void skip_quoted(struct splitter *splitter)
{
	const char *at = splitter->at + 1;

	for (; at < splitter->end; at++) {
		splitter->lines += *at == '\n';
		if (*at == '"' && (++at == splitter->end || *at != '"'))
			break;
	}
	splitter->at = at;
}

static struct pl_slice unquote(struct pl_slice cell)
{
	if (cell.len < 2 || (cell.at[0] != '"' && cell.at[0] != '\'') ||
	    cell.at[cell.len - 1] != cell.at[0])
		return cell;
	return pl_slice_trim((struct pl_slice){ cell.at + 1, cell.len - 2 });
}

/* Stops at what ends the cell. */
static struct pl_slice take_cell(struct splitter *splitter)
{
	const char *start = splitter->at, *at;

	if (start < splitter->end && *start == '"')
		skip_quoted(splitter);
	for (at = splitter->at; at < splitter->end; at++)
		if (ends_cell(splitter, *at))
			break;
	splitter->at = at;
	while (at > start && pl_is_blank(at[-1]))
		at--;
	return unquote(pl_slice_between(start, at));
}

bool pl_row_split(struct pl_slice *rest, char delimiter, struct pl_row *row)
{
	struct splitter splitter = { rest->at, rest->at + rest->len, delimiter, 1 };
	struct pl_slice after = *rest, cell;

	row->count = 0;
	row->filled = 0;
	row->lines = 1;
	if (!pl_slice_cut(&after, '\n', &row->text))
		return false;
	if (pl_is_filler(row->text)) {
		*rest = after;
		return true;
	}

	skip_blanks(&splitter);
	for (;;) {
		cell = take_cell(&splitter);
		if (row->count < PL_MAX_COLUMNS)
			row->cells[row->count] = cell;
		row->count++;
		if (cell.len)
			row->filled = row->count;
		if (delimiter == PL_DELIMITER_BLANKS)
			skip_blanks(&splitter);
		if (splitter.at == splitter.end)
			return false;
		if (*splitter.at == '\n')
			break;
		splitter.at += delimiter != PL_DELIMITER_BLANKS;
		skip_blanks(&splitter);
	}
	row->text = pl_slice_between(rest->at, splitter.at);
	row->lines = splitter.lines;
	*rest = pl_slice_from(*rest, row->text.len + 1);
	return true;
}

bool pl_row_is_quoted(const struct pl_row *row, size_t column)
{
	struct pl_slice cell = row->cells[column];
	const char *before = cell.at;
	size_t i;

	while (before > row->text.at && pl_is_blank(before[-1]))
		before--;
	if (before == row->text.at || before[-1] != '"')
		return false;
	for (i = 0; i < cell.len; i++)
		if (cell.at[i] == '"' && (++i == cell.len || cell.at[i] != '"'))
			return false;
	return true;
}
