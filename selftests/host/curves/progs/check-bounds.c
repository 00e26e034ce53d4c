// SPDX-License-Identifier: GPL-2.0
/* Checks the bounds on OPT on one trace, at capacities over its whole range. */
#include "analysis/locality.h"
#include "analysis/replay.h"
#include "util/message.h"

#define MAX_SIZES 64

/* Long traces get fewer sizes, to keep the test quick. */
static size_t plan(const struct pl_locality *locality, struct pl_run *runs)
{
	u32 step = locality->whole->len > 1000000 ? 16 : 2;
	size_t n = 0;
	u64 k;

	for (k = 2; k < locality->pages; k *= step)
		runs[n++] = (struct pl_run){ .policy = "opt", .capacity = k };
	runs[n++] = (struct pl_run){
		.policy = "opt",
		.capacity = max(locality->pages - 1, 1U),
	};
	return n;
}

static bool holds(const struct pl_locality *locality, u32 k, u64 opt)
{
	struct pl_locality_bounds bounds =
		pl_locality_bounds(locality->vector, locality->pages, k);
	u64 new = pl_phases(locality->whole, k).new_requests;
	u64 evictions = opt - k;

	printf("k %u: %.2f <= %.2f <= %llu <= %llu; %llu/2 <= %llu <= %llu\n", k,
	       bounds.panagiotou_souza, bounds.opt_lower, opt, bounds.lru, new,
	       evictions, new);
	return bounds.panagiotou_souza <= bounds.opt_lower &&
	       bounds.opt_lower <= opt && opt <= bounds.lru &&
	       new <= 2 * evictions && evictions <= new;
}

int main(int argc, char **argv)
{
	struct pl_run runs[MAX_SIZES];
	struct pl_locality locality;
	struct pl_span whole = {};
	struct pl_trace *trace;
	struct pl_error error;
	bool good = true;
	size_t i, n;

	if (argc != 2)
		return pl_complain("usage: check-bounds TRACE");
	if (pl_trace_open(&trace, argv[1], NULL, &error) ||
	    pl_trace_load(trace, &whole, &error))
		return pl_report(&error);
	pl_locality_init(&locality, trace, &whole);
	n = plan(&locality, runs);
	if (pl_replay(locality.trace, locality.whole, runs, n, &error))
		return pl_report(&error);
	for (i = 0; i < n; i++)
		good &= holds(&locality, runs[i].capacity, runs[i].costs.faults);
	pl_locality_free(&locality);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return !good;
}
