/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Recordings: a stream of struct pagelab_event in checksummed, compressed
 * blocks. Documentation/recordings.md has the layout. Events of any type pass
 * through. The text of an event is a string, "" if it has none, of which the
 * event's size is ignored on writing and set on reading.
 */
#ifndef _PL_TRACE_PLT_H
#define _PL_TRACE_PLT_H

#include "trace/trace.h"

struct pl_input;
struct pl_plt_reader;
struct pl_plt_writer;

/* @out stays the caller's; @name is for messages. */
struct pl_plt_writer *pl_plt_create(FILE *out, const char *name);

/* @text may be NULL. After a failure, every call fails in the same way. */
int pl_plt_write(struct pl_plt_writer *writer, const struct pagelab_event *event,
		 const char *text, struct pl_error *error);

/* Ends the block, so that the events so far outlive the program. */
int pl_plt_flush(struct pl_plt_writer *writer, struct pl_error *error);

/* Marks the file as whole, flushes it and frees the writer. */
int pl_plt_finish(struct pl_plt_writer *writer, struct pl_error *error);

/* Frees the writer and leaves a file that reads as cut off. */
void pl_plt_abandon(struct pl_plt_writer *writer);

/*
 * Writes all of @trace, which was opened with PL_WANT_FLAGS and PL_WANT_TIMES
 * and has not been read. A recording is copied event by event.
 */
int pl_plt_convert(struct pl_trace *trace, FILE *out, const char *name,
		   struct pl_error *error);

/* Whether a file that starts with these bytes is a recording. */
bool pl_plt_probe(const u8 *head, size_t len);

/* Becomes the reader of @trace. Takes over @input, even on failure. */
int pl_plt_attach(struct pl_trace *trace, struct pl_input *input,
		  struct pl_error *error);

/* Raw events. This too takes over @input. */
int pl_plt_open(struct pl_plt_reader **reader, struct pl_input *input,
		struct pl_error *error);
void pl_plt_close(struct pl_plt_reader *reader);

/* Returns 1, or 0 at the end, or an error. @text lasts until the next call. */
int pl_plt_next(struct pl_plt_reader *reader, struct pagelab_event *event,
		const char **text, struct pl_error *error);

/* At the end: whether the file stopped short. */
bool pl_plt_was_cut(const struct pl_plt_reader *reader);

#endif /* _PL_TRACE_PLT_H */
