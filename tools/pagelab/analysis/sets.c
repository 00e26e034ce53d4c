// SPDX-License-Identifier: GPL-2.0
/*
 * Bounds on the optima of set requests under the full and the constant cost
 * (Feuerstein, "Paging more than one page").
 *
 * Cut the requests into phases, each as long as its pages fit the capacity at
 * its start; the first lasts while the warm pages serve it. Whatever the cache
 * holds after a phase's first request, one of the requests after that, up to
 * and with the next phase's first, must miss. Those windows do not overlap, so
 * their cheapest requests add up to a lower bound. An eager algorithm, which
 * loads a whole phase at its first request, meets it for the constant cost
 * unless a shrink or a drop gets in the way. A lazy one misses, besides, every
 * request with a page that it cannot have.
 */
#include "analysis/opt.h"
#include "util/memory.h"

/**
 * struct phases - the walk through them
 * @future: the trace
 * @run: gets the bounds
 * @in_phase: by position: the page came up before in this phase
 * @known: by position: the page came up before, and was not dropped since
 * @start: the position where this phase began
 * @room: further pages that it can take
 * @cheapest: the size of the smallest request in the window
 * @forced: the cost of the window's requests that no lazy algorithm hits
 * @largest: the size of the largest request of all
 */
struct phases {
	const struct pl_future *future;
	struct pl_run *run;
	u64 *in_phase;
	u64 *known;
	u32 start;
	u32 room;
	u32 cheapest;
	struct pl_costs forced;
	u32 largest;
};

static void take_pages(struct phases *phases, u32 from, u32 to)
{
	for (; from < to; from++) {
		pl_set_bit(phases->in_phase, phases->future->next[from]);
		pl_set_bit(phases->known, phases->future->next[from]);
	}
}

/* The distinct pages of a set whose bit is clear. */
static u32 count_new(const u64 *bits, const u32 *next, u32 from, u32 to)
{
	u32 at, n = 0;

	for (at = from; at < to; at++)
		n += !pl_bit(bits, at) - (next[at] != PL_NEVER && next[at] < to);
	return n;
}

static void start_phase(struct phases *phases, u32 from, u32 to, u32 capacity)
{
	const u32 *next = phases->future->next;
	struct pl_run *run = phases->run;

	run->least.full += max_t(u64, phases->forced.full, phases->cheapest);
	run->least.constant += phases->forced.constant ?: 1;
	pl_costs_charge(&run->eager_least, 1, phases->cheapest);
	pl_costs_charge(&run->eager_most, 1, to - from);
	phases->forced = (struct pl_costs){};
	phases->cheapest = U32_MAX;

	for (; phases->start < from; phases->start++)
		pl_clear_bit(phases->in_phase, next[phases->start]);
	phases->room = capacity - count_new(phases->in_phase, next, from, to);
}

static void take_set(struct phases *phases, u32 from, u32 to, u32 capacity)
{
	const u32 *next = phases->future->next;
	u32 fresh = count_new(phases->in_phase, next, from, to);

	pl_costs_charge(&phases->forced, count_new(phases->known, next, from, to),
			to - from);
	phases->cheapest = min(phases->cheapest, to - from);
	phases->largest = max(phases->largest, to - from);
	if (fresh > phases->room)
		start_phase(phases, from, to, capacity);
	else
		phases->room -= fresh;
	take_pages(phases, from, to);
}

/* Returns whether the capacity ever shrank within the trace. */
static bool walk_phases(struct phases *phases)
{
	const struct pl_future *future = phases->future;
	struct pl_stretch stretch = {};
	u32 at, end, capacity = 0;
	bool shrank = false;

	take_pages(phases, phases->start, future->start);
	while (pl_next_stretch(future, phases->run, &stretch)) {
		shrank |= stretch.capacity < capacity;
		capacity = stretch.capacity;
		for (at = stretch.from; at < stretch.to; at = end) {
			end = pl_set_end(future, &stretch, at);
			take_set(phases, at, end, capacity);
		}
	}
	return shrank;
}

void pl_bound_set_costs(const struct pl_future *future, struct pl_run *run)
{
	struct phases phases = {
		.future = future,
		.run = run,
		.in_phase = pl_big_alloc(future->end / 64 + 1, sizeof(u64)),
		.known = pl_big_alloc(future->end / 64 + 1, sizeof(u64)),
		.start = pl_first_warm(future, run),
		.cheapest = U32_MAX,
		.largest = 1,
	};
	u64 faults = run->costs.faults;

	run->least = (struct pl_costs){ .faults = faults };
	run->eager_least = run->least;
	run->eager_most = run->least;
	if (walk_phases(&phases) || future->drops)
		run->eager_most = run->costs;
	pl_big_free(phases.in_phase);
	pl_big_free(phases.known);

	/* A lazy miss fetches no more pages than its request has. */
	run->least.full = max(run->least.full + phases.forced.full, faults);
	run->least.constant = max(run->least.constant + phases.forced.constant,
				  DIV_ROUND_UP(faults, phases.largest));
	run->eager_most.full = min(run->eager_most.full, run->costs.full);

	/* Fetching early saves no page. */
	run->eager_least.faults = faults;
	run->eager_most.faults = faults;
}
