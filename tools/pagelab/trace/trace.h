/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A trace: requests for pages, and between them marks such as a resize.
 *
 * Pages are numbered from 0 in the order in which they first appear, which is
 * what a cache takes. A trace is read once, in spans or whole:
 *
 *	struct pl_span span = {};
 *
 *	ret = pl_trace_open(&trace, path, &options, error);
 *	while ((ret = pl_trace_read(trace, &span, PL_BATCH, error)) > 0)
 *		use(span.pages, span.len);
 *	pl_span_free(&span);
 *	pl_trace_close(trace);
 *
 * A span stands alone, so threads may use one while the next is being read.
 */
#ifndef _PL_TRACE_TRACE_H
#define _PL_TRACE_TRACE_H

#include <linux/pagelab.h>
#include <pagelab/error.h>

#include "cgroup/stats.h"
#include "trace/names.h"

#define PL_DEFAULT_PAGE_SIZE 4096
#define PL_MAX_REQUEST_PAGES (1U << 22) /* in one request or set */
#define PL_MAX_THREADS 1024

/* A good length for a span. */
#define PL_BATCH ((size_t)1 << 18)

#define PL_WANT_FLAGS 0x1
#define PL_WANT_TIMES 0x2

/**
 * struct pl_trace_options - how to read a trace; zeroed, all is default
 * @format: its name, or NULL to detect it
 * @column: of a table: the page column's name or number, or NULL
 * @size_column: likewise, for the size of a request
 * @op_column: likewise, for read or write
 * @file_column: likewise, for its file or device; several, with commas
 * @unit: what the trace's numbers count, as --unit spells it, or NULL
 * @encoding: of text, or NULL to detect it
 * @page_size: in bytes, or 0
 * @threads: for the work on the trace, or 0 for one on each CPU
 * @want: PL_WANT_*: what spans hold besides pages and marks
 * @nameless: the caller will not ask what a page is called
 */
struct pl_trace_options {
	const char *format;
	const char *column;
	const char *size_column;
	const char *op_column;
	const char *file_column;
	const char *unit;
	const char *encoding;
	u32 page_size;
	u32 threads;
	unsigned int want;
	bool nameless;
};

/* Flags of a requested page. */
#define PL_REF_JOINED 0x1 /* one request with the page before it */
#define PL_REF_WRITE 0x2
#define PL_REF_MAPPED 0x4

enum pl_mark_type {
	PL_MARK_RESIZE,
	PL_MARK_DROP,
	PL_MARK_GAP,
};

/**
 * struct pl_mark - what happened between two requests
 * @at: it comes before this one of the span's pages, or at its length
 * @type: says which other fields apply
 * @capacity: RESIZE: the new one, which may equal the old
 * @page: DROP
 * @policies: RESIZE, in a recording of an area: the active policy and the
 *	shadows from here on; else NULL. It lasts as long as the trace.
 * @lost: GAP: the events that are missing
 */
struct pl_mark {
	size_t at;
	enum pl_mark_type type;
	union {
		u32 capacity;
		u32 page;
	};
	union {
		const char *policies;
		u64 lost;
	};
};

/**
 * struct pl_span - a stretch of a trace; zeroed, it is empty
 * @first: pages requested before it
 * @len: pages requested in it. No request straddles a mark or a span's end.
 * @pages: in order
 * @flags: PL_REF_* for each, or NULL unless wanted or the trace is in @sets
 * @times: for each, in ns from any origin, or NULL unless wanted
 * @marks: in order
 * @nr_marks: length of @marks
 * @nr_pages: every page number so far is below this
 * @room: of @pages, @flags and @times
 * @mark_room: of @marks
 */
struct pl_span {
	u64 first;
	size_t len;
	u32 *pages;
	u8 *flags;
	u64 *times;
	struct pl_mark *marks;
	size_t nr_marks;
	u32 nr_pages;
	size_t room;
	size_t mark_room;
};

enum pl_trace_source {
	PL_SOURCE_FILE, /* anything but a recording */
	PL_SOURCE_AREA,
	PL_SOURCE_CGROUP,
};

/* What a trace has held so far. */
#define PL_HAS_TIMES 0x01
#define PL_HAS_WRITES 0x02
#define PL_HAS_SETS 0x04 /* a request for several pages */
#define PL_HAS_RESIZES 0x08 /* besides the starting capacity */
#define PL_HAS_DROPS 0x10
#define PL_HAS_MAPPED 0x20

/* What the kernel counted for a policy, or in all. */
struct pl_kernel_counts {
	char *policy;
	u64 requests;
	u64 faults;
};

/**
 * struct pl_recording - what only a recording knows
 * @name: of the area or cgroup
 * @start_ns: since the epoch
 * @seed: of the area's policies
 * @policies: the first active policy and shadows, with commas between
 * @auto_has_limit: the module that ran them knew that parameter
 * @counted: @kernel is known; after the last span, as are the rest
 * @kernel: in an area, its active policies; in a cgroup, the kernel's reclaim
 * @members: the last active policy and shadows, unless the recording was cut
 * @nr_members: length of @members
 * @cgroup: of a watched cgroup; it grows as the trace is read
 */
struct pl_recording {
	char *name;
	u64 start_ns;
	u64 seed;
	const char *policies;
	bool auto_has_limit;
	bool counted;
	struct pl_kernel_counts kernel;
	struct pl_kernel_counts *members;
	size_t nr_members;
	struct pl_watch_stats cgroup;
};

/* A remark that belongs with every result made from the trace. */
struct pl_note {
	char *text;
	bool warning; /* results may mislead */
};

/* Hears each raw event of a .plt file, before the trace does. */
struct pl_event_tap {
	int (*event)(struct pl_event_tap *tap, const struct pagelab_event *event,
		     const char *text, struct pl_error *error);
};

/**
 * struct pl_trace - an open trace
 *
 * Settled once the first read has returned:
 * @name: for messages: the path, or "stdin"
 * @options: as given
 * @format: the name of the format
 * @column: the page column that was used, or NULL
 * @page_size: in bytes
 * @source: what made it
 * @sets: it was served as sets, and is to be replayed so
 * @sample_rate: the share of all pages that it holds; mostly 1
 * @capacity: its own starting capacity, or 0. It is also the first mark.
 * @warm: pages resident at the start, least recently used first
 * @nr_warm: length of @warm
 *
 * Growing as it is read:
 * @requests: pages requested
 * @names: the pages, warm ones included, and their files
 * @has: PL_HAS_*
 * @least_capacity: of all RESIZE marks, or 0
 * @most_capacity: likewise
 * @lost: events missing in gaps
 * @cut: it ends early
 * @ended: all of it has been read
 * @notes: see pl_trace_note()
 * @nr_notes: length of @notes
 * @recording: unless @source is PL_SOURCE_FILE
 *
 * @tap: the caller may set it before the first read
 * @reader: the format's
 * @builder: private
 */
struct pl_trace {
	char *name;
	struct pl_trace_options options;
	const char *format;
	char *column;
	u32 page_size;
	enum pl_trace_source source;
	bool sets;
	double sample_rate;
	u32 capacity;
	u32 *warm;
	size_t nr_warm;

	u64 requests;
	struct pl_names names;
	unsigned int has;
	u32 least_capacity;
	u32 most_capacity;
	u64 lost;
	bool cut;
	bool ended;
	struct pl_note *notes;
	size_t nr_notes;
	struct pl_recording recording;

	struct pl_event_tap *tap;
	struct pl_reader *reader;
	struct pl_builder *builder;
};

/* @path may be "-" for stdin, and @options NULL. */
int pl_trace_open(struct pl_trace **trace, const char *path,
		  const struct pl_trace_options *options,
		  struct pl_error *error);
void pl_trace_close(struct pl_trace *trace);

/* Reads ahead, so that what the first read would settle is settled. */
int pl_trace_peek(struct pl_trace *trace, struct pl_error *error);

/*
 * Replaces @span with the next one, of about @len pages. Returns 1, or 0 with
 * an empty span at the end, or a negative errno.
 */
int pl_trace_read(struct pl_trace *trace, struct pl_span *span, size_t len,
		  struct pl_error *error);

/* Reads all the rest as one span, showing progress. Returns 0 or an error. */
int pl_trace_load(struct pl_trace *trace, struct pl_span *span,
		  struct pl_error *error);
void pl_span_free(struct pl_span *span);

/* Shows how far the reading has come, with pl_progress(). */
void pl_trace_progress(const struct pl_trace *trace);

/* Adds a sentence to @notes, unless it is there. Gaps add their own. */
__printf(3, 4)
void pl_trace_note(struct pl_trace *trace, bool warning, const char *format,
		   ...);

/*
 * Whether RESIZE marks apply when the user gave a capacity. In a recording
 * that capacity replaces the history; elsewhere it is the starting size.
 */
static inline bool pl_trace_keeps_resizes(const struct pl_trace *trace)
{
	return trace->source == PL_SOURCE_FILE;
}

/* A count on a sampled trace, as an estimate for the whole. */
static inline double pl_unsampled(const struct pl_trace *trace, u64 count)
{
	return count / trace->sample_rate;
}

/* A few hot pages can skew a sample's requests, so the true count is better. */
static inline double pl_all_requests(const struct pl_trace *trace)
{
	u64 counted = trace->recording.cgroup.all_requests;

	return trace->sample_rate < 1 && counted && !trace->lost ?
		counted : pl_unsampled(trace, trace->requests);
}

static inline double pl_miss_ratio(const struct pl_trace *trace, double faults)
{
	return trace->requests ? min(faults / pl_all_requests(trace), 1.0) : 0;
}

/**
 * struct pl_walk - goes through a span in order; zeroed, it is at the start
 * @mark: the mark that it has come to, or NULL if it is at requests
 * @from: else these are the span's pages from here
 * @to: up to here, where the next mark is
 * @next_mark: private
 */
struct pl_walk {
	const struct pl_mark *mark;
	size_t from;
	size_t to;
	size_t next_mark;
};

static inline bool pl_span_walk(const struct pl_span *span, struct pl_walk *walk)
{
	bool marked = walk->next_mark < span->nr_marks;

	walk->from = walk->to;
	walk->to = marked ? span->marks[walk->next_mark].at : span->len;
	walk->mark = marked && walk->from == walk->to ?
		&span->marks[walk->next_mark++] : NULL;
	return walk->mark || walk->from < walk->to;
}

/* The end of the request that starts at @from. */
static inline size_t pl_request_end(const struct pl_span *span, size_t from)
{
	do
		from++;
	while (span->flags && from < span->len &&
	       span->flags[from] & PL_REF_JOINED);
	return from;
}

#endif /* _PL_TRACE_TRACE_H */
