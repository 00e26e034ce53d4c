// SPDX-License-Identifier: GPL-2.0
/*
 * What people type around a reference string. Any word may name a page, so a
 * title is only taken for one where it differs in kind from all that follows.
 */
#include "trace/format/heading.h"
#include "trace/format/refs.h"

struct census {
	size_t plain; /* names for which pl_refs_is_plain() holds */
	size_t words; /* the others */
	size_t lines; /* with any name */
};

bool pl_refs_is_plain(struct pl_slice name)
{
	u64 number;

	while (name.len && pl_is_one_of(name.at[0], "\"'"))
		name = pl_slice_from(name, 1);
	while (name.len && pl_is_one_of(name.at[name.len - 1], "\"'."))
		name.len--;
	if (name.len <= 1)
		return true;
	if (pl_is_letter(name.at[0]))
		return pl_slice_decimal(pl_slice_from(name, 1), &number);
	return pl_slice_number(name, &number);
}

/* Takes the next name before any comment. */
static bool next_name(struct pl_slice *line, struct pl_slice *name)
{
	size_t len = 0;

	while (line->len && line->at[0] != '#' && pl_refs_ends_name(line->at[0]))
		*line = pl_slice_from(*line, 1);
	while (len < line->len && !pl_refs_ends_name(line->at[len]))
		len++;
	*name = (struct pl_slice){ line->at, len };
	*line = pl_slice_from(*line, len);
	return len;
}

/* Takes the next line, even if the head ends inside it. */
static bool next_line(struct pl_slice *rest, struct pl_slice *line)
{
	if (pl_slice_cut(rest, '\n', line))
		return true;
	*line = *rest;
	*rest = pl_slice_from(*rest, rest->len);
	return line->len;
}

static bool is_directive(struct pl_slice line)
{
	return pl_slice_starts(pl_slice_trim(line), "@");
}

static struct census take_census(struct pl_slice text)
{
	struct census census = {};
	struct pl_slice line, name;

	while (next_line(&text, &line)) {
		size_t before = census.plain + census.words;

		if (pl_is_filler(line) || is_directive(line))
			continue;
		while (next_name(&line, &name)) {
			if (pl_refs_is_plain(name))
				census.plain++;
			else
				census.words++;
		}
		census.lines += census.plain + census.words > before;
	}
	return census;
}

/* Mostly words, as in "Exercise 3", and no set. */
static bool is_phrase(struct pl_slice text)
{
	struct census census = take_census(text);

	return census.plain <= census.words + 1 && !memchr(text.at, '{', text.len);
}

/* Where the list begins in "Reference string: 7 0 1" or "refs = [", or NULL. */
static const char *after_label(struct pl_slice line)
{
	struct pl_slice rest = line, name;
	const char *start = NULL;

	while (!start && next_name(&rest, &name)) {
		const char *mark = memchr(name.at, '=', name.len);

		if (name.at[name.len - 1] == ':')
			start = name.at + name.len;
		else if (mark && !memchr(name.at, '?', mark - name.at))
			start = mark + 1;
	}
	if (!start || is_directive(line) ||
	    !is_phrase(pl_slice_between(line.at, name.at)))
		return NULL;
	rest = pl_slice_between(start, line.at + line.len);
	if (pl_slice_starts(pl_slice_trim(rest), "[") ||
	    take_census(rest).plain >= 2 + take_census(rest).words)
		return start;
	return NULL;
}

/* Where the list begins in a table's row "Page number,7,0,1", or NULL. */
static const char *after_row_heading(struct pl_slice line)
{
	struct pl_slice name;

	if (!next_name(&line, &name) || !pl_is_page_heading(name))
		return NULL;
	while (next_name(&line, &name) && !pl_refs_is_plain(name))
		;
	return name.at;
}

/* Where plain names begin below lines that are mostly words, or NULL. */
static const char *plain_below_words(struct pl_slice head)
{
	struct pl_slice rest = head, line;
	const char *start = NULL;
	struct census census;
	size_t lines = 0;

	while (!start && lines <= PL_MAX_TITLE && next_line(&rest, &line)) {
		if (pl_is_filler(line))
			continue;
		census = take_census(line);
		start = after_label(line);
		if (!start && (!census.words || !is_phrase(line)))
			start = after_row_heading(line) ?: line.at;
		lines++;
	}
	if (!start)
		return NULL;
	census = take_census(pl_slice_between(start, head.at + head.len));
	return census.plain > 4 * census.words ? start : NULL;
}

/* Where words begin after a label, or one a line below a phrase; or NULL. */
static const char *words_below_phrase(struct pl_slice head)
{
	struct pl_slice rest = head, line, label;
	struct census census;

	do {
		if (!next_line(&rest, &line))
			return NULL;
	} while (pl_is_filler(line));
	if (is_directive(line))
		return NULL;

	census = take_census(rest);
	if (take_census(line).words > 1 && census.lines > 2 &&
	    census.lines == census.plain + census.words && is_phrase(line))
		return rest.at;
	for (rest = line; next_name(&rest, &label); )
		if (pl_is_one_of(label.at[label.len - 1], ":="))
			return is_phrase(pl_slice_between(line.at, label.at)) ?
				rest.at : NULL;
	return NULL;
}

/* Whoever names the format gets every word as a page, but for a header. */
static const char *find_start(struct pl_slice head, bool detected)
{
	struct pl_slice line;

	if (detected)
		return plain_below_words(head) ?: words_below_phrase(head);
	if (pl_slice_cut(&head, '\n', &line) && line.len &&
	    pl_is_letter(line.at[0]) && take_census(line).words == 1 &&
	    pl_is_page_heading(line) && !take_census(head).words)
		return head.at;
	return NULL;
}

void pl_refs_skip_title(struct pl_parser *parser, struct pl_slice head)
{
	const char *start = find_start(head, parser->detected);
	struct pl_slice title, line;

	if (!start)
		return;
	title = pl_slice_between(head.at, start);
	pl_input_consume(parser->input, title.len);
	while (next_line(&title, &line)) {
		if (!pl_is_filler(line) && take_census(line).lines)
			pl_parser_note_title(parser, pl_slice_trim(line), true);
		parser->line += line.at + line.len < start;
	}
}

int pl_refs_check_groups(struct pl_parser *parser, struct pl_slice head)
{
	struct pl_slice line, example = {};
	u64 at = 0, first = 0, numbers = 0, value;

	while (pl_slice_cut(&head, '\n', &line)) {
		at++;
		line = pl_slice_trim(line);
		if (pl_is_filler(line) || take_census(line).words)
			continue;
		if (!pl_slice_number(line, &value))
			return 0;
		numbers++;
		if (!first && (pl_is_grouped(line, ',') || pl_is_grouped(line, ' '))) {
			first = at;
			example = line;
		}
	}
	if (!first || numbers < 2)
		return 0;
	parser->line = first;
	return pl_parser_fail(parser,
			      "\"%s\" may be one number or several; give --format refs if they are several, or else save the numbers without separators",
			      pl_excerpt(example).text);
}

void pl_refs_note_columns(struct pl_parser *parser, struct pl_slice head)
{
	size_t width = 0, lines = 0;
	struct census census;
	struct pl_slice line;

	while (pl_slice_cut(&head, '\n', &line)) {
		census = take_census(line);
		if (!census.lines || (census.words && !lines))
			continue;
		if (census.plain < 2 || memchr(line.at, '{', line.len) ||
		    (lines++ && census.plain != width))
			return;
		width = census.plain;
	}
	if (lines > 1)
		pl_trace_note(parser->trace, false,
			      "all %zu names on each line are pages; if this is a table, give --column",
			      width);
}
