/* SPDX-License-Identifier: GPL-2.0 */
/* How much memory a trace's workload needs: the result of pagelab advise. */
#ifndef _PL_ADVICE_ADVICE_H
#define _PL_ADVICE_ADVICE_H

#include "advice/forecast.h"

/**
 * struct pl_goal - what to advise for; with neither part, the knee
 * @targeted: @miss_ratio is given, and comes before the prices
 * @miss_ratio: the most that will do
 * @priced: the prices are given
 * @fault_price: of one fault
 * @page_price: of one page for the time of one request
 * @memory_price: of 1 GiB for an hour, if @page_price is 0
 */
struct pl_goal {
	bool targeted;
	double miss_ratio;
	bool priced;
	double fault_price;
	double page_price;
	double memory_price;
};

/**
 * struct pl_sizing - one size of cache, scaled up if the trace is a sample
 * @capacity: in pages
 * @miss_ratio: in the steady state, or NAN if the trace is too short for that
 */
struct pl_sizing {
	u64 capacity;
	double miss_ratio;
};

/**
 * struct pl_allowance - bytes that a cgroup needs besides the cache
 * @anon: its most anonymous and shared memory
 * @kernel: its most kernel memory
 * @mapped: its most mapped file pages; hits on them are not seen, so all stay
 * @slack: what the kernel leaves unused, as it charges and reclaims in batches
 */
struct pl_allowance {
	u64 anon;
	u64 kernel;
	u64 mapped;
	u64 slack;
};

enum pl_advice_outcome {
	PL_ADVICE_OK,
	PL_ADVICE_TOO_SHORT,
	PL_ADVICE_UNREACHABLE,
};

/**
 * struct pl_advice - the result
 * @trace: read to its end
 * @goal: as given
 * @readahead: miss ratios count the pages that the kernel would read ahead
 * @allowance: zero unless a cgroup was recorded
 * @curve: from small sizes to the largest whose steady state is known
 * @nr_points: length of @curve
 * @knee: beyond it, memory pays less than it does on average
 * @cheapest: with prices: where the trace costs least
 * @cost: there, of faults and cache over the whole trace
 * @outcome: whether there is advice
 * @advised: if so
 * @reason: if not, a sentence
 */
struct pl_advice {
	struct pl_trace *trace;
	struct pl_goal goal;
	bool readahead;
	struct pl_allowance allowance;
	struct pl_sizing curve[PL_FORECAST_POINTS];
	size_t nr_points;
	struct pl_sizing knee;
	struct pl_sizing cheapest;
	double cost;
	enum pl_advice_outcome outcome;
	struct pl_sizing advised;
	struct pl_error reason;
};

/* Reads @trace, which needs PL_WANT_FLAGS, and PL_WANT_TIMES for a memory_price. */
int pl_advise(struct pl_advice *advice, struct pl_trace *trace,
	      const struct pl_goal *goal, struct pl_error *error);

/* In bytes: the cache and the allowances. */
u64 pl_memory_max(const struct pl_advice *advice, const struct pl_sizing *sizing);

void pl_advice_print(const struct pl_advice *advice, FILE *out);
void pl_advice_json(const struct pl_advice *advice, FILE *out);

#endif /* _PL_ADVICE_ADVICE_H */
