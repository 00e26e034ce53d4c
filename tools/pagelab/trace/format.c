// SPDX-License-Identifier: GPL-2.0
/* Opening a trace: the table of formats, and finding the right one. */
#include <pagelab/spec.h>

#include "trace/format/refs.h"
#include "trace/input-text.h"
#include "trace/plt.h"
#include "util/memory.h"
#include "util/options.h"

#define PROGRESS_STEPS 1000

/* Detection takes the first that fits, so the choosier ones lead. */
static const struct pl_format *const formats[] = {
	&pl_vscsi_format,
	&pl_oracle_format,
	&pl_fio_format,
	&pl_lackey_format,
	&pl_blkparse_format,
	&pl_address_format,
	&pl_arc_format,
	&pl_msr_format,
	&pl_csv_format,
	&pl_refs_format,
};

/* Files that people will try, and what to do with them instead. */
#define FOREIGN(at, magic, advice) { at, magic, sizeof(magic) - 1, advice }
static const struct {
	size_t at;
	const char *magic;
	size_t len;
	const char *advice;
} foreign[] = {
	FOREIGN(0, "\x07\x74\x61\x65", "raw blktrace data; read it with: blkparse -i - < FILE | pagelab COMMAND -"),
	FOREIGN(0, "\x65\x61\x74\x07", "raw blktrace data; read it with: blkparse -i - < FILE | pagelab COMMAND -"),
	FOREIGN(0, "PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
	FOREIGN(0, "\xd0\xcf\x11\xe0", "an Office document; save it as CSV or plain text"),
	FOREIGN(0, "{\\rtf", "rich text; save it as plain text"),
	FOREIGN(0, "%PDF-", "a PDF document; save the trace as plain text"),
	FOREIGN(4, "1AY&SY", "compressed with bzip2; read it with: bzcat FILE | pagelab COMMAND -"),
	FOREIGN(256, "\0ustar", "a tar archive; read it with: tar -xOf FILE MEMBER | pagelab COMMAND -"),
	FOREIGN(0, "\x04\x22\x4d\x18", "compressed with lz4; read it with: lz4cat FILE | pagelab COMMAND -"),
	FOREIGN(0, "PAR1\x15", "a Parquet table; export it as CSV"),
};

static int refuse_foreign(const struct pl_parser *parser, struct pl_slice head)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(foreign); i++)
		if (head.len >= foreign[i].at + foreign[i].len &&
		    !memcmp(head.at + foreign[i].at, foreign[i].magic, foreign[i].len))
			return pl_fail(parser->error, -EINVAL, "%s: this is %s",
				       parser->trace->name, foreign[i].advice);
	return 0;
}

static bool is_auto(const char *name)
{
	return !name || !strcasecmp(name, "auto");
}

static bool is_plt(const char *name)
{
	return pl_slice_among(pl_slice_of(name), "plt");
}

/* Sets @format, to NULL for "auto". */
static int find_format(const char *name, const struct pl_format **format,
		       struct pl_error *error)
{
	char known[PL_ERROR_LEN] = "plt", *end = known + strlen(known);
	size_t i;

	*format = NULL;
	if (is_auto(name) || is_plt(name))
		return 0;
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		*format = formats[i];
		if (pl_slice_among(pl_slice_of(name), formats[i]->names))
			return 0;
		end = stpcpy(stpcpy(end, ", "), formats[i]->name);
	}
	return pl_fail(error, -EINVAL, "unknown format \"%.40s\"; the formats are %s",
		       name, known);
}

static int parse_unit(const char *text, u32 *unit, struct pl_error *error)
{
	struct pl_slice name = pl_slice_of(text);

	if (pl_slice_among(name, "page pages name names"))
		*unit = 0;
	else if (pl_slice_among(name, "byte bytes"))
		*unit = 1;
	else if (pl_slice_among(name, "sector sectors"))
		*unit = PL_SECTOR_SIZE;
	else if (pl_parse_size(text, 1, 1, unit, error))
		return pl_fail(error, -EINVAL,
			       "unknown unit \"%.40s\"; give page, byte, sector, or a size such as 8K",
			       text);
	return 0;
}

int pl_set_format(const struct pl_option *option, const char *text,
		  struct pl_error *error)
{
	const struct pl_format *format;

	return find_format(text, &format, error) ?:
	       pl_set_string(option, text, error);
}

int pl_set_unit(const struct pl_option *option, const char *text,
		struct pl_error *error)
{
	u32 unit;

	return parse_unit(text, &unit, error) ?: pl_set_string(option, text, error);
}

/* Returns a flag that was given though a format that @takes these has no use. */
static const char *needless_flag(const struct pl_trace_options *options,
				 unsigned int takes)
{
	if (options->column && !(takes & PL_TAKES_COLUMN))
		return "--column";
	if (options->unit && !(takes & PL_TAKES_UNIT))
		return "--unit";
	if (takes & PL_TAKES_MORE_COLUMNS)
		return NULL;
	if (options->size_column)
		return "--size-column";
	if (options->op_column)
		return "--op-column";
	return options->file_column ? "--file-column" : NULL;
}

const char *pl_trace_flag(const struct pl_trace_options *options)
{
	if (options->format)
		return "--format";
	return options->encoding ? "--encoding" : needless_flag(options, 0);
}

static int check_flags(const struct pl_trace *trace, unsigned int takes,
		       struct pl_error *error)
{
	const char *flag = needless_flag(&trace->options, takes);

	if (!flag)
		return 0;
	return pl_fail(error, -EINVAL, "%s: %s does not apply to the format %s",
		       trace->name, flag, trace->format);
}

static int detect(struct pl_parser *parser, bool text, struct pl_slice head)
{
	size_t i;

	/* Whoever names a column has a table in mind. */
	if (text && needless_flag(&parser->trace->options, PL_TAKES_UNIT)) {
		parser->format = &pl_csv_format;
		return 0;
	}
	if (text && pl_slice_starts(head, PL_REFS_SIGNATURE)) {
		parser->format = &pl_refs_format;
		return 0;
	}
	parser->detected = true;
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		if (formats[i]->text == text && formats[i]->probe(head)) {
			parser->format = formats[i];
			return 0;
		}
	}
	return pl_fail(parser->error, -EINVAL,
		       "%s: neither text (offset %zu is a zero byte) nor a known binary format; name its --format, or its --encoding",
		       parser->trace->name, strnlen(head.at, head.len));
}

/* Settles the format, and leaves @head as its reader will see it. */
static int choose_format(struct pl_parser *parser, struct pl_slice *head)
{
	const char *encoding = parser->trace->options.encoding;
	bool text = encoding || pl_is_text((const u8 *)head->at, head->len);
	int err = parser->format ? 0 : refuse_foreign(parser, *head);

	if (parser->format)
		text = parser->format->text;
	if (!err && text)
		err = pl_input_decode(parser->input, encoding, &parser->legacy,
				      parser->error) ?: pl_parser_head(parser, head);
	if (err || parser->format)
		return err;
	return detect(parser, text, *head);
}

static int start_parser(struct pl_parser *parser)
{
	struct pl_trace *trace = parser->trace;
	const struct pl_trace_options *options = &trace->options;
	const struct pl_format *format;
	struct pl_slice head;
	int err;

	err = find_format(options->format, &parser->format, parser->error) ?:
	      pl_parser_head(parser, &head) ?: choose_format(parser, &head);
	if (err)
		return err;
	format = parser->format;
	trace->format = format->name;
	parser->unit = format->unit;
	err = check_flags(trace, format->takes, parser->error);
	if (!err && options->unit)
		err = parse_unit(options->unit, &parser->unit, parser->error);
	if (err)
		return err;

	parser->state = pl_alloc(1, format->state_size ?: 1);
	err = format->start ? format->start(parser, head) : 0;
	if (!err && options->page_size && !options->unit && !parser->unit &&
	    format->takes & PL_TAKES_UNIT)
		pl_trace_note(trace, true,
			      "the numbers are taken for pages, which --page-size does not regroup; if they are bytes or sectors, say so with --unit");
	return err;
}

static int attach_recording(struct pl_trace *trace, struct pl_input *input,
			    struct pl_error *error)
{
	return pl_plt_attach(trace, input, error) ?: check_flags(trace, 0, error);
}

static int attach(struct pl_trace *trace, struct pl_input *input,
		  struct pl_error *error)
{
	const char *name = trace->options.format;
	struct pl_parser *parser;
	const u8 *head;
	ssize_t len;

	len = pl_input_peek(input, PL_HEAD_LEN, &head, error);
	if (len < 0) {
		pl_input_close(input);
		return len;
	}
	if (is_auto(name) ? pl_plt_probe(head, len) : is_plt(name))
		return attach_recording(trace, input, error);

	parser = pl_parser_create(trace, input);
	parser->error = error;
	return start_parser(parser);
}

void pl_reader_progress(struct pl_reader *reader, const struct pl_input *input)
{
	double share = pl_input_progress(input);

	reader->total = share < 0 ? 0 : PROGRESS_STEPS;
	reader->done = share < 0 ? 0 : share * PROGRESS_STEPS;
}

int pl_trace_open_input(struct pl_trace **result, struct pl_input *input,
			const struct pl_trace_options *options,
			struct pl_error *error)
{
	struct pl_trace *trace = pl_trace_create(pl_input_name(input), options);
	int err = attach(trace, input, error);

	if (err)
		pl_trace_close(trace);
	*result = err ? NULL : trace;
	return err;
}

int pl_trace_open(struct pl_trace **trace, const char *path,
		  const struct pl_trace_options *options, struct pl_error *error)
{
	struct pl_input *input;

	*trace = NULL;
	return pl_input_open(&input, path, error) ?:
	       pl_trace_open_input(trace, input, options, error);
}

int pl_trace_open_text(struct pl_trace **trace, const char *name,
		       const char *text, const struct pl_trace_options *options,
		       struct pl_error *error)
{
	struct pl_input *input;

	*trace = NULL;
	return pl_input_open_memory(&input, name, text, strlen(text), error) ?:
	       pl_trace_open_input(trace, input, options, error);
}
