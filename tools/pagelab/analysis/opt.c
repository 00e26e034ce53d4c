// SPDX-License-Identifier: GPL-2.0
/*
 * Furthest in the future, without pages. A resident page is known by the
 * position of its next request, so the cache is a set of positions: a request
 * hits if its own is in the set, and the victim is the greatest. A page that is
 * never needed again goes at once, which changes no count.
 */
#include "analysis/opt.h"
#include "util/memory.h"

#define MAX_LEVELS 6 /* 64 to that power is beyond any position */
#define AHEAD 32

/*
 * A bit for each position and, level upon level, for each word that has any.
 * Positions that have passed stay in it: they are never the greatest while the
 * cache holds a page.
 */
struct positions {
	u64 *level[MAX_LEVELS];
	unsigned int nr_levels;
	u32 held; /* those that are still to come */
};

static void positions_init(struct positions *set, size_t len)
{
	*set = (struct positions){};
	do {
		len = len / 64 + 1;
		set->level[set->nr_levels++] = pl_big_alloc(len, sizeof(u64));
	} while (len > 1);
}

static void positions_destroy(struct positions *set)
{
	while (set->nr_levels)
		pl_big_free(set->level[--set->nr_levels]);
}

/* PL_NEVER is lower than any position, so it may as well be added. */
static __always_inline void keep(struct positions *set, u32 at)
{
	unsigned int i;

	set->held += at != PL_NEVER;
	for (i = 0; i < set->nr_levels; i++, at /= 64)
		pl_set_bit(set->level[i], at);
}

static __always_inline void evict_furthest(struct positions *set)
{
	unsigned int i;
	u64 emptied = 1;
	size_t at = 0;

	for (i = set->nr_levels; i--;)
		at = at * 64 + 63 - __builtin_clzll(set->level[i][at]);
	for (i = 0; i < set->nr_levels; i++, at /= 64)
		emptied = !(set->level[i][at / 64] &= ~(emptied << at % 64));
	set->held--;
}

static u64 serve_pages(struct positions *shared, const u32 *next,
		       const struct pl_stretch *stretch)
{
	struct positions set = *shared;
	u32 at, to = stretch->to, capacity = stretch->capacity;
	u64 hits = 0;

	for (at = stretch->from; at < to; at++) {
		bool hit = pl_bit(set.level[0], at);

		if (likely(at + AHEAD < to))
			__builtin_prefetch(&set.level[0][next[at + AHEAD] / 64], 1);
		hits += hit;
		set.held -= hit;
		if (set.held == capacity)
			evict_furthest(&set);
		keep(&set, next[at]);
	}
	shared->held = set.held;
	return to - stretch->from - hits;
}

static void serve_set(struct positions *set, const u32 *next, u32 from, u32 to,
		      u32 capacity, struct pl_costs *costs)
{
	u32 at, hits = 0, distinct = 0;

	for (at = from; at < to; at++) {
		hits += pl_bit(set->level[0], at);
		distinct += next[at] == PL_NEVER || next[at] >= to;
	}
	set->held -= hits;
	while (set->held + distinct > capacity)
		evict_furthest(set);
	for (at = from; at < to; at++)
		if (next[at] >= to)
			keep(set, next[at]);
	pl_costs_charge(costs, distinct - hits, to - from);
}

bool pl_next_stretch(const struct pl_future *future, const struct pl_run *run,
		     struct pl_stretch *stretch)
{
	size_t nr_resizes = run->resizes ? future->nr_resizes : 0;
	u32 capacity = run->capacity;

	if (!stretch->capacity)
		stretch->to = future->start;
	else if (stretch->next_resize < nr_resizes)
		capacity = future->resizes[stretch->next_resize++].capacity;
	else
		return false;
	stretch->capacity = pl_run_scaled(run, capacity);
	stretch->from = stretch->to;
	stretch->to = stretch->next_resize < nr_resizes ?
		future->resizes[stretch->next_resize].at : future->end;
	return true;
}

static void serve_stretch(struct positions *set, const struct pl_future *future,
			  const struct pl_stretch *stretch, struct pl_run *run)
{
	u32 at, end;

	while (set->held > stretch->capacity)
		evict_furthest(set);
	if (!run->sets) {
		run->costs.faults += serve_pages(set, future->next, stretch);
		run->costs.full = run->costs.faults;
		run->costs.constant = run->costs.faults;
		return;
	}
	for (at = stretch->from; at < stretch->to; at = end) {
		end = pl_set_end(future, stretch, at);
		serve_set(set, future->next, at, end, stretch->capacity,
			  &run->costs);
	}
}

void pl_opt(const struct pl_future *future, struct pl_run *run)
{
	struct pl_stretch stretch = {};
	struct positions set;
	u32 at;

	positions_init(&set, future->end);
	for (at = pl_first_warm(future, run); at < future->start; at++)
		keep(&set, future->next[at]);
	run->costs = (struct pl_costs){};
	while (pl_next_stretch(future, run, &stretch))
		serve_stretch(&set, future, &stretch, run);

	/* What is left in the set is the hits. */
	for (at = future->start; run->missed && at < future->end; at++)
		run->missed[at - future->start] = !pl_bit(set.level[0], at);
	positions_destroy(&set);

	run->least = run->costs;
	if (run->sets)
		pl_bound_set_costs(future, run);
}
