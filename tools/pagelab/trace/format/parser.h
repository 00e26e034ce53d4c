/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of all formats but recordings share. */
#ifndef _PL_FORMAT_PARSER_H
#define _PL_FORMAT_PARSER_H

#include "trace/build.h"
#include "trace/format.h"
#include "util/clock.h"

#define PL_MAX_LINE (64 << 10) /* bytes; a reference string has no limit */
#define PL_MAX_NAME 4096 /* bytes, of a page or a file */
#define PL_MAX_TITLE 32 /* lines above the data */

/* What detection sees. A shorter head is the whole file. */
#define PL_HEAD_LEN (2 * PL_MAX_LINE)

#define PL_SECTOR_SIZE 512

/* Page names that the fast paths hand to the builder at a time. */
#define PL_NUMBERS_BATCH 2048

/* The pages of the request that is being put together. */
struct pl_set {
	u32 len;
	u64 serial; /* of the request */
	struct pl_names members; /* of all sets so far, once there is one */
	u64 *serials; /* for each of those, the last request that had it */
	size_t room;
};

/**
 * struct pl_parser - a format at work on an input
 * @reader: the trace's view of it
 * @format: what it reads
 * @trace: what it builds
 * @input: what it reads from
 * @error: of the call under way
 * @line: of text: the line that messages are about
 * @unit: bytes that a number counts, or 0 if it is the name of a page
 * @detected: the format was not asked for by name
 * @legacy: some text was not UTF-8, and its encoding is a guess
 * @skipped: operations that ask for no page
 * @foreign: lines that were left out as not of the format
 * @first_foreign: the first of those, unless they were a title
 * @file: of the last access that named one
 * @set: for pl_parser_join()
 * @state: the format's own
 */
struct pl_parser {
	struct pl_reader reader;
	const struct pl_format *format;
	struct pl_trace *trace;
	struct pl_input *input;
	struct pl_error *error;
	u64 line;
	u32 unit;
	bool detected;
	bool legacy;
	u64 skipped;
	u64 foreign;
	u64 first_foreign;
	u32 file;
	struct pl_set set;
	void *state;
};

enum pl_op {
	PL_OP_READ,
	PL_OP_WRITE,
	PL_OP_NONE, /* a flush, a discard */
	PL_OP_UNKNOWN,
};

/**
 * struct pl_access - one request, as a file states it
 * @file: the name of its file or device, or empty
 * @start: in the parser's unit
 * @count: its length in that unit, or 0 if @size says it
 * @size: its length in bytes. A name stands for one page of any size.
 * @op: not PL_OP_UNKNOWN
 * @timed: @time_ns is known
 * @time_ns: from any origin
 */
struct pl_access {
	struct pl_slice file;
	u64 start;
	u64 count;
	u64 size;
	enum pl_op op;
	bool timed;
	u64 time_ns;
};

/* A parser that has no format yet. @trace and @input become its to close. */
struct pl_parser *pl_parser_create(struct pl_trace *trace,
				   struct pl_input *input);

/* Puts the file and the line or offset before the message. Returns -EINVAL. */
__printf(2, 3)
int pl_parser_fail(const struct pl_parser *parser, const char *format, ...);

/* Fails with the reason why @text is no whole number, then @advice. */
int pl_parser_bad_number(const struct pl_parser *parser, struct pl_slice text,
			 const char *advice);

int pl_parser_name_too_long(const struct pl_parser *parser, struct pl_slice name);

/* Notes that @text, on the current line, was left out. */
void pl_parser_note_title(const struct pl_parser *parser, struct pl_slice text,
			  bool warning);

/* pl_input_peek(), into a slice. Returns 0 or an error. */
int pl_parser_peek(struct pl_parser *parser, size_t want, struct pl_slice *window);

/* Peeks at PL_HEAD_LEN bytes. Returns 0 or an error. */
int pl_parser_head(struct pl_parser *parser, struct pl_slice *head);

/* Lengthens a @window that holds no whole line. Returns 0 or an error. */
int pl_parser_widen(struct pl_parser *parser, struct pl_slice *window);

/* Takes the rest of the line. Returns 1, or 0 at the end, or an error. */
int pl_parser_line(struct pl_parser *parser, struct pl_slice *line);

/* Peeks at whole records of @size bytes. Returns how many, or an error. */
ssize_t pl_parser_records(struct pl_parser *parser, size_t size, const u8 **data);

/* Sets @number to that of the file called @name. */
int pl_parser_file(struct pl_parser *parser, struct pl_slice name, u32 *number);

/* Sets @page to the page that is called by @word. */
int pl_parser_word(struct pl_parser *parser, struct pl_slice word,
		   struct pl_page_name *page);

/* Sets @index to the page that @number names or lies in. */
int pl_parser_index(struct pl_parser *parser, u64 number, u64 *index);

/* Builds the request. */
int pl_parser_access(struct pl_parser *parser, const struct pl_access *access);

/* Starts a request, to which pl_parser_join() adds pages. */
void pl_parser_open_set(struct pl_parser *parser);
int pl_parser_join(struct pl_parser *parser, struct pl_page_name page,
		   unsigned int flags);

/* "R", "write", "store" and the like. */
enum pl_op pl_op_by_name(struct pl_slice name);
enum pl_op pl_op_by_scsi_code(u64 code);

#endif /* _PL_FORMAT_PARSER_H */
