/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a trace. A format's reader calls pl_build_*() when asked for more; a
 * generator or a test calls them on a trace that has no reader, and then reads
 * or loads it like any other.
 */
#ifndef _PL_TRACE_BUILD_H
#define _PL_TRACE_BUILD_H

#include "trace/trace.h"

/**
 * struct pl_reader - the head of a format's own state
 * @read: builds some more, ending between two requests; best, until
 *	pl_build_full(). Returns 1, or 0 at the end, or a negative errno.
 * @close: frees the reader
 * @done: bytes of the file read so far, for progress
 * @total: its size, or 0 if that is not known
 */
struct pl_reader {
	int (*read)(struct pl_reader *reader, struct pl_trace *trace,
		    struct pl_error *error);
	void (*close)(struct pl_reader *reader);
	u64 done;
	u64 total;
};

/* An empty trace with no reader. @options may be NULL. */
struct pl_trace *pl_trace_create(const char *name,
				 const struct pl_trace_options *options);

/* Whether the span that was asked for is long enough. */
bool pl_build_full(const struct pl_trace *trace);

/* Returns the number of the file with this @id, and names it unless NULL. */
u32 pl_build_file(struct pl_trace *trace, u64 id, const char *name);

/* Returns the index that @word has in PL_FILE_WORDS. */
static inline u64 pl_build_word(struct pl_trace *trace, const char *word,
				size_t len)
{
	return pl_names_word(&trace->names, word, len);
}

/* The time of the requests that follow. */
void pl_build_time(struct pl_trace *trace, u64 ns);

/*
 * One request for @count pages from @index, with PL_REF_* @flags; under
 * PL_REF_JOINED it extends the one before. The reader refuses a request of
 * more than PL_MAX_REQUEST_PAGES, and names no page twice in one.
 */
void pl_build_request(struct pl_trace *trace, u32 file, u64 index, u32 count,
		      unsigned int flags);

/*
 * The fast path: @n reads of one page each in PL_FILE_NUMBERS, best a few
 * thousand a call. @times may be NULL, and is ignored without PL_WANT_TIMES.
 */
void pl_build_numbers(struct pl_trace *trace, const u64 *numbers,
		      const u64 *times, size_t n);

/* @capacity is 1 to PL_MAX_CAPACITY; @policies is copied, and mostly NULL. */
void pl_build_resize(struct pl_trace *trace, u32 capacity, const char *policies);

/*
 * Drops @count pages from @index or, for a @count of 0, all from there on. It
 * leaves a mark for each that is in the trace so far, in ascending order.
 */
void pl_build_drop(struct pl_trace *trace, u32 file, u64 index, u64 count);

/* Before the first request: these pages are resident, and the newest so far. */
void pl_build_warm(struct pl_trace *trace, u32 file, u64 index, u32 count);

void pl_build_gap(struct pl_trace *trace, u64 lost);

#endif /* _PL_TRACE_BUILD_H */
