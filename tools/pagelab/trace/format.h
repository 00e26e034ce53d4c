/* SPDX-License-Identifier: GPL-2.0 */
/* The trace formats: finding one by name or by content. */
#ifndef _PL_TRACE_FORMAT_H
#define _PL_TRACE_FORMAT_H

#include "trace/format/slice.h"
#include "trace/input.h"
#include "trace/trace.h"

/* Options that a format can use. It refuses the others. */
#define PL_TAKES_COLUMN 0x1
#define PL_TAKES_MORE_COLUMNS 0x2 /* of sizes, operations and files */
#define PL_TAKES_UNIT 0x4

struct pl_parser;
struct pl_line_format;

/**
 * struct pl_format - a kind of trace file
 * @name: as the output spells it
 * @names: what --format takes, for pl_slice_among()
 * @text: it gets decoded text, as from pl_input_decode(), rather than bytes
 * @takes: PL_TAKES_*
 * @unit: bytes that its numbers count, or 0 if they are names of pages
 * @state_size: of the parser's state, which starts zeroed
 * @lines: for pl_lines_read()
 * @probe: whether a file that starts with @head is of this format
 * @start: optional; sees @head, which is still to be consumed
 * @read: builds some more; returns 1, or 0 at the end, or a negative errno
 * @stop: optional; frees what the state points to, even if @start failed
 */
struct pl_format {
	const char *name;
	const char *names;
	bool text;
	unsigned int takes;
	u32 unit;
	size_t state_size;
	const struct pl_line_format *lines;
	bool (*probe)(struct pl_slice head);
	int (*start)(struct pl_parser *parser, struct pl_slice head);
	int (*read)(struct pl_parser *parser);
	void (*stop)(struct pl_parser *parser);
};

extern const struct pl_format pl_address_format, pl_arc_format,
	pl_blkparse_format, pl_csv_format, pl_fio_format, pl_lackey_format,
	pl_msr_format, pl_oracle_format, pl_refs_format, pl_vscsi_format;

/* Sets @reader's progress to the share of @input that has been read. */
struct pl_reader;
void pl_reader_progress(struct pl_reader *reader, const struct pl_input *input);

/* Like pl_trace_open(). The trace takes over @input, on failure too. */
int pl_trace_open_input(struct pl_trace **trace, struct pl_input *input,
			const struct pl_trace_options *options,
			struct pl_error *error);

/* Likewise for @text, such as "1 2 {3 4}", which must outlive the trace. */
int pl_trace_open_text(struct pl_trace **trace, const char *name,
		       const char *text, const struct pl_trace_options *options,
		       struct pl_error *error);

/* One of the flags in @options that only a reader has use for, or NULL. */
const char *pl_trace_flag(const struct pl_trace_options *options);

/* Setters of string options, so that a wrong value is bad usage. */
struct pl_option;
int pl_set_format(const struct pl_option *option, const char *text,
		  struct pl_error *error);
int pl_set_unit(const struct pl_option *option, const char *text,
		struct pl_error *error);

#endif /* _PL_TRACE_FORMAT_H */
