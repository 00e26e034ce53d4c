// SPDX-License-Identifier: GPL-2.0
/* A parser's life, its messages, and how it takes lines and records. */
#include "trace/format/parser.h"
#include "util/memory.h"
#include "util/text.h"

static int finish(struct pl_parser *parser)
{
	struct pl_trace *trace = parser->trace;

	if (!pl_input_offset(parser->input))
		return pl_fail(parser->error, -ENODATA, "%s: is empty", trace->name);
	if (!trace->requests)
		return pl_fail(parser->error, -ENODATA,
			       "%s: holds no requests (read as %s)", trace->name,
			       trace->format);
	if (parser->skipped)
		pl_trace_note(trace, false,
			      "left out %llu operation%s that read or wrote no data",
			      parser->skipped, pl_plural(parser->skipped));
	return 0;
}

static int parser_read(struct pl_reader *reader, struct pl_trace *trace,
		       struct pl_error *error)
{
	struct pl_parser *parser = container_of(reader, struct pl_parser, reader);
	int ret;

	parser->error = error;
	ret = parser->format->read(parser);
	pl_reader_progress(reader, parser->input);
	return ret ?: finish(parser);
}

static void parser_close(struct pl_reader *reader)
{
	struct pl_parser *parser = container_of(reader, struct pl_parser, reader);

	if (parser->state && parser->format->stop)
		parser->format->stop(parser);
	free(parser->state);
	if (parser->set.serial)
		pl_names_destroy(&parser->set.members);
	free(parser->set.serials);
	pl_input_close(parser->input);
	free(parser);
}

struct pl_parser *pl_parser_create(struct pl_trace *trace,
				   struct pl_input *input)
{
	struct pl_parser *parser = pl_alloc(1, sizeof(*parser));

	parser->reader.read = parser_read;
	parser->reader.close = parser_close;
	parser->trace = trace;
	parser->input = input;
	trace->reader = &parser->reader;
	return parser;
}

int pl_parser_fail(const struct pl_parser *parser, const char *format, ...)
{
	const char *name = parser->trace->name;
	va_list args;
	char *cause;

	va_start(args, format);
	cause = pl_vformat(format, args);
	va_end(args);
	if (parser->format->text)
		pl_fail(parser->error, -EINVAL, "%s:%llu: %s", name,
			parser->line ?: 1, cause);
	else
		pl_fail(parser->error, -EINVAL, "%s: offset %llu: %s", name,
			pl_input_offset(parser->input), cause);
	free(cause);
	return -EINVAL;
}

int pl_parser_bad_number(const struct pl_parser *parser, struct pl_slice text,
			 const char *advice)
{
	const char *cause = "is not a number";

	if (pl_is_rounded(text))
		return pl_parser_fail(parser,
				      "\"%s\" has lost digits to rounding; save the column with all of them",
				      pl_excerpt(text).text);
	if (text.len && (pl_is_digit(text.at[0]) || text.at[0] == '-'))
		cause = "is not a whole number from 0 to 2^64-1";
	return pl_parser_fail(parser, "\"%s\" %s; %s", pl_excerpt(text).text, cause,
			      advice);
}

void pl_parser_note_title(const struct pl_parser *parser, struct pl_slice text,
			  bool warning)
{
	pl_trace_note(parser->trace, warning,
		      "line %llu: took \"%s\" for a title and left it out",
		      parser->line, pl_excerpt(text).text);
}

int pl_parser_peek(struct pl_parser *parser, size_t want, struct pl_slice *window)
{
	const u8 *data;
	ssize_t len = pl_input_peek(parser->input, want, &data, parser->error);

	if (len < 0)
		return len;
	*window = (struct pl_slice){ (const char *)data, len };
	return 0;
}

/* Cut to one length, lest detection depend on how a pipe delivered it. */
int pl_parser_head(struct pl_parser *parser, struct pl_slice *head)
{
	int err = pl_parser_peek(parser, PL_HEAD_LEN, head);

	if (!err)
		head->len = min_t(size_t, head->len, PL_HEAD_LEN);
	return err;
}

static int line_too_long(const struct pl_parser *parser)
{
	return pl_parser_fail(parser,
			      "the line is longer than %d bytes, or a quote in it is never closed",
			      PL_MAX_LINE);
}

int pl_parser_widen(struct pl_parser *parser, struct pl_slice *window)
{
	size_t had = window->len;
	int err;

	if (had > PL_MAX_LINE)
		return line_too_long(parser);
	err = pl_parser_peek(parser, had + 1, window);
	if (err)
		return err;
	if (window->len == had)
		return pl_parser_fail(parser, "a quote is never closed");
	window->len = min_t(size_t, window->len, PL_MAX_LINE + 1);
	return 0;
}

int pl_parser_line(struct pl_parser *parser, struct pl_slice *line)
{
	struct pl_slice window;
	int err = pl_parser_peek(parser, 1, &window);

	if (err || !window.len)
		return err;
	parser->line++;
	while (!pl_slice_cut(&window, '\n', line)) {
		err = pl_parser_widen(parser, &window);
		if (err)
			return err;
	}
	if (line->len > PL_MAX_LINE)
		return line_too_long(parser);
	pl_input_consume(parser->input, line->len + 1);
	return 1;
}

ssize_t pl_parser_records(struct pl_parser *parser, size_t size, const u8 **data)
{
	ssize_t len = pl_input_peek(parser->input, size, data, parser->error);

	if (len <= 0)
		return len;
	if ((size_t)len < size)
		return pl_parser_fail(parser,
				      "the file ends %zd byte%s into a record of %zu; it is cut off, or is not in the format %s",
				      len, pl_plural(len), size,
				      parser->format->name);
	return len / size;
}
