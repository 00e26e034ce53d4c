/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What readahead adds to the faults of lru. The kernel takes a miss next to
 * cached pages for a stream, so a database that reads at random can fetch half
 * as much again as it asks for. How much depends on what is cached, and so must
 * be simulated at each size.
 */
#ifndef _PL_ADVICE_READAHEAD_H
#define _PL_ADVICE_READAHEAD_H

#include "trace/trace.h"

/**
 * struct pl_readahead - what a cgroup's recording says of its files
 * @tap: for the trace, before it is read
 * @trace: that trace
 * @files: by the trace's numbers
 * @nr_files: length of @files
 */
struct pl_readahead {
	struct pl_event_tap tap;
	struct pl_trace *trace;
	struct pl_readahead_file *files;
	size_t nr_files;
};

void pl_readahead_init(struct pl_readahead *readahead, struct pl_trace *trace);
void pl_readahead_destroy(struct pl_readahead *readahead);

/* The share of the requested pages that were read with readahead allowed. */
double pl_readahead_share(const struct pl_readahead *readahead);

/*
 * The pages that lru with readahead fetches, from an empty cache of @capacity,
 * after the first @warmup requests of @whole. That needs PL_WANT_FLAGS.
 */
u64 pl_readahead_fetches(const struct pl_readahead *readahead,
			 const struct pl_span *whole, u32 capacity, u64 warmup);

#endif /* _PL_ADVICE_READAHEAD_H */
