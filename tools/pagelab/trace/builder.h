/* SPDX-License-Identifier: GPL-2.0 */
/* Private to the trace model. */
#ifndef _PL_TRACE_BUILDER_H
#define _PL_TRACE_BUILDER_H

#include "trace/build.h"

#define PL_PENDING 2048

/**
 * struct pl_builder - the span in the making
 * @span: its last @nr_pending pages have no number yet
 * @wanted: the length that was asked for
 * @time_ns: of the next request
 * @joinable: the last thing in @span is a request
 * @nr_pending: pages that wait in @files and @indexes, to be numbered together
 * @files: of those
 * @indexes: likewise
 * @warm_room: of the trace's @warm
 * @policies: the texts that marks point to
 * @nr_policies: length of @policies
 * @drops: NULL until a range is dropped
 */
struct pl_builder {
	struct pl_span span;
	size_t wanted;
	u64 time_ns;
	bool joinable;
	size_t nr_pending;
	u32 files[PL_PENDING];
	u64 indexes[PL_PENDING];
	size_t warm_room;
	char **policies;
	size_t nr_policies;
	struct pl_drops *drops;
};

/* Numbers the pending pages. */
void pl_build_flush(struct pl_trace *trace);
void pl_build_mark(struct pl_trace *trace, struct pl_mark mark);

/* Tells @drops of pages that exist, perhaps again. */
void pl_drops_notice(struct pl_drops *drops, const struct pl_names *names,
		     const u32 *pages, size_t n);
void pl_drops_free(struct pl_drops *drops);

#endif /* _PL_TRACE_BUILDER_H */
