/* SPDX-License-Identifier: GPL-2.0 */
/* Replaying a trace under policies, OPT among them. */
#ifndef _PL_ANALYSIS_REPLAY_H
#define _PL_ANALYSIS_REPLAY_H

#include "trace/trace.h"

/* A request that misses costs the pages fetched, all its pages, or 1. */
struct pl_costs {
	u64 faults;
	u64 full;
	u64 constant;
};

/**
 * struct pl_run - one policy at one size, from the trace's warm pages on
 * @policy: as pl_cache_create() takes it, or "opt"
 * @capacity: at the start
 * @resizes: follow the trace's RESIZE marks
 * @sets: serve each request as a set; this needs PL_WANT_FLAGS
 * @seed: for a randomized policy
 * @missed: NULL, or a byte for each page of a loaded trace, which is set to
 *	whether it faulted. That is slower.
 * @costs: the result. Without @sets all three are the faults.
 * @least: the result for opt: no policy costs less. Where that is below @costs,
 *	the optimum lies between the two.
 * @broken: the result: the policy misbehaved, and lru took its place
 */
struct pl_run {
	const char *policy;
	u32 capacity;
	bool resizes;
	bool sets;
	u64 seed;
	u8 *missed;

	struct pl_costs costs;
	struct pl_costs least;
	bool broken;
};

/*
 * Does @n runs on the @whole of a trace from pl_trace_load(), on as many
 * threads as its options allow. No result depends on their number.
 */
int pl_replay(const struct pl_trace *trace, const struct pl_span *whole,
	      struct pl_run *runs, size_t n, struct pl_error *error);

#endif /* _PL_ANALYSIS_REPLAY_H */
