/* SPDX-License-Identifier: GPL-2.0 */
/* The offline optimum. */
#ifndef _PL_ANALYSIS_OPT_H
#define _PL_ANALYSIS_OPT_H

#include "analysis/future.h"
#include "analysis/replay.h"

/* Fills in the results of @run, in O(n log n / log 64). */
void pl_opt(const struct pl_future *future, struct pl_run *run);

/* Given @run's costs, bounds the optima of the full and constant costs. */
void pl_bound_set_costs(const struct pl_future *future, struct pl_run *run);

/**
 * struct pl_stretch - requests that are served at one capacity
 * @from: the first position
 * @to: one past the last; there may be none
 * @capacity: in pages
 * @next_resize: private
 */
struct pl_stretch {
	u32 from;
	u32 to;
	u32 capacity;
	size_t next_resize;
};

/* Steps to the next stretch or, from a zeroed one, to the first. */
bool pl_next_stretch(const struct pl_future *future, const struct pl_run *run,
		     struct pl_stretch *stretch);

/* The end of the set that starts at @at; one over capacity is split. */
static inline u32 pl_set_end(const struct pl_future *future,
			     const struct pl_stretch *stretch, u32 at)
{
	u32 limit = at + min(stretch->capacity, stretch->to - at);

	do
		at++;
	while (future->joined && at < limit && pl_bit(future->joined, at));
	return at;
}

/* The position of the first warm page that @run has room for. */
static inline u32 pl_first_warm(const struct pl_future *future,
				const struct pl_run *run)
{
	return future->start -
	       min(future->start - 1, pl_run_scaled(run, run->capacity));
}

#endif /* _PL_ANALYSIS_OPT_H */
