/* SPDX-License-Identifier: GPL-2.0 */
/* Replaying a trace under policies, OPT among them. */
#ifndef _PL_ANALYSIS_REPLAY_H
#define _PL_ANALYSIS_REPLAY_H

#include <pagelab/cache.h>

#include "trace/stream.h"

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
 * @scale: unless 0, multiplies every capacity; rounded down, but at least 1
 * @sets: serve each request as a set; this needs PL_WANT_FLAGS
 * @seed: for a randomized policy
 * @missed: NULL, or a byte for each page of a loaded trace, which is set to
 *	whether it faulted. That is slower.
 * @costs: the result. Without @sets all three are the faults.
 * @least: the result for opt: no policy costs less. Where that is below @costs,
 *	the optimum lies between the two.
 * @eager_least: likewise for an optimum that is not lazy: on a miss it may
 *	also fetch pages that were not asked for. Only with @sets.
 * @eager_most: and that optimum costs no more than this
 * @broken: the result: the policy misbehaved, and lru took its place
 */
struct pl_run {
	const char *policy;
	u32 capacity;
	bool resizes;
	double scale;
	bool sets;
	u64 seed;
	u8 *missed;

	struct pl_costs costs;
	struct pl_costs least;
	struct pl_costs eager_least;
	struct pl_costs eager_most;
	bool broken;
};

static inline u32 pl_run_scaled(const struct pl_run *run, u32 capacity)
{
	/* The slack makes 1/3 of 9 pages 3. */
	double pages = run->scale ? capacity * run->scale + 1e-6 : capacity;

	return pages < 1 ? 1 : min_t(double, pages, PL_MAX_CAPACITY);
}

static inline void pl_costs_charge(struct pl_costs *costs, u64 faults, u64 size)
{
	costs->faults += faults;
	costs->full += faults ? size : 0;
	costs->constant += !!faults;
}

/*
 * Does @n runs on the @whole of a trace from pl_trace_load(), on as many
 * threads as its options allow. No result depends on their number.
 */
int pl_replay(const struct pl_trace *trace, const struct pl_span *whole,
	      struct pl_run *runs, size_t n, struct pl_error *error);

/*
 * The same while reading @trace, of which only pl_trace_peek() has been called.
 * All caches exist at once, and only opt takes memory for each request: four
 * bytes. The list @others, which may be NULL, is fed too.
 */
int pl_replay_stream(struct pl_trace *trace, struct pl_run *runs, size_t n,
		     struct pl_consumer *others, struct pl_error *error);

#endif /* _PL_ANALYSIS_REPLAY_H */
