// SPDX-License-Identifier: GPL-2.0
#include "trace/format/heading.h"
#include "trace/format/lines.h"
#include "util/text.h"

#define MAX_HEADINGS 4

static enum pl_line parse(const struct pl_line_format *format,
			  struct pl_slice line, struct pl_access *access,
			  const void *state)
{
	*access = (struct pl_access){};
	return format->parse(line, access, state);
}

/* A table that has a header is read by that, whatever its rows resemble. */
static bool is_header_of(struct pl_slice title, struct pl_slice line)
{
	struct pl_slice words[MAX_HEADINGS];
	size_t count = pl_slice_words(title, words, MAX_HEADINGS), i;

	if (count > MAX_HEADINGS || count != pl_slice_words(line, NULL, 0) ||
	    pl_is_page_heading(title))
		return false;
	for (i = 0; i < count; i++)
		if (pl_heading(words[i])->role == PL_COLUMN_PAGE)
			return true;
	return false;
}

bool pl_lines_probe(const struct pl_line_format *format, struct pl_slice head)
{
	size_t ours = 0, others = 0, titles = 0;
	struct pl_slice line, title = pl_slice_of("");
	struct pl_access access;

	while (titles <= PL_MAX_TITLE && pl_slice_cut(&head, '\n', &line)) {
		if (pl_is_filler(line))
			continue;
		switch (parse(format, pl_slice_trim(line), &access, NULL)) {
		case PL_LINE_ACCESS:
			if (!ours++ && !format->shared && is_header_of(title, line))
				return false;
			break;
		case PL_LINE_IGNORED:
			break;
		default:
			if (ours)
				others++;
			else
				titles++;
			title = line;
		}
	}
	return ours && ours >= others && 2 * ours >= titles;
}

static int read_line(struct pl_parser *parser, struct pl_slice line)
{
	const struct pl_line_format *format = parser->format->lines;
	struct pl_access access;

	switch (parse(format, line, &access, parser->state)) {
	case PL_LINE_ACCESS:
		return pl_parser_access(parser, &access);
	case PL_LINE_IGNORED:
		return 0;
	case PL_LINE_BROKEN:
		break;
	case PL_LINE_FOREIGN:
		if (format->shared) {
			if (!parser->foreign++)
				parser->first_foreign = parser->line;
			return 0;
		}
		if (parser->trace->requests || parser->foreign++ == PL_MAX_TITLE)
			break;
		pl_parser_note_title(parser, line, true);
		return 0;
	}
	return pl_parser_fail(parser,
			      "\"%s\" is not a line of the format %s, which is \"%s\"; mend it, or name another --format",
			      pl_excerpt(line).text, parser->format->name, format->shape);
}

int pl_lines_read(struct pl_parser *parser)
{
	struct pl_slice line;
	int ret;

	while ((ret = pl_parser_line(parser, &line)) > 0) {
		ret = pl_is_filler(line) ? 0 : read_line(parser, pl_slice_trim(line));
		if (ret || pl_build_full(parser->trace))
			return ret ?: 1;
	}
	if (!ret && parser->first_foreign)
		pl_trace_note(parser->trace, true,
			      "left out %llu line%s not of the format, from line %llu on",
			      parser->foreign, pl_plural(parser->foreign),
			      parser->first_foreign);
	return ret;
}
