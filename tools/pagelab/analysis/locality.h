/* SPDX-License-Identifier: GPL-2.0 */
/* What the theorems say of a trace, beside what happens on it. */
#ifndef _PL_ANALYSIS_LOCALITY_H
#define _PL_ANALYSIS_LOCALITY_H

#include "analysis/bounds.h"
#include "analysis/derive.h"
#include "analysis/stack.h"

/**
 * struct pl_locality - a trace as the theorems see it
 * @trace: the caller's, or pl_derive_plain() of it if that differs
 * @whole: its requests, at least one
 * @pages: distinct ones; p in the papers
 * @vector: the characteristic vector: by age below @pages, the requests
 * @rate: the share of all pages that the trace holds; ages count those alone
 * @stack: private
 * @plain: private
 */
struct pl_locality {
	const struct pl_trace *trace;
	const struct pl_span *whole;
	u32 pages;
	const u64 *vector;
	double rate;
	struct pl_stack *stack;
	struct pl_derived plain;
};

/* Adds a note to @trace if the theorems do not see it as it is. */
void pl_locality_init(struct pl_locality *locality, struct pl_trace *trace,
		      const struct pl_span *whole);
void pl_locality_free(struct pl_locality *locality);

/* What @capacity comes to in the pages that the trace holds. */
u32 pl_locality_capacity(const struct pl_locality *locality, u32 capacity);

/* The requests with an age from @from to below @to. */
u64 pl_locality_count(const struct pl_locality *locality, u64 from, u64 to);

/* The share of the requests that the most wanted page has. */
double pl_locality_top_share(const struct pl_locality *locality);

/**
 * struct pl_phases - the trace cut into longest stretches of k distinct pages
 * @count: of phases
 * @new_requests: first requests in a phase for a page that the phase before did
 *	not have. The first phase evicts nothing, and is left out. OPT's
 *	evictions lie between half of this and all of it (Young, Lemma 1).
 */
struct pl_phases {
	u64 count;
	u64 new_requests;
};

struct pl_phases pl_phases(const struct pl_span *whole, u32 k);

/* The policies that the theorems name. */
enum pl_classic {
	PL_CLASSIC_OPT,
	PL_CLASSIC_LRU,
	PL_CLASSIC_FIFO,
	PL_CLASSIC_FWF,
	PL_CLASSIC_CLOCK,
	PL_CLASSIC_MARK,
	PL_NR_CLASSICS,
};

extern const char *const pl_classic_names[PL_NR_CLASSICS];

static inline double pl_classic_ratio(const u64 *faults, enum pl_classic policy)
{
	return (double)faults[policy] / faults[PL_CLASSIC_OPT];
}

/**
 * struct pl_analysis - bounds and observations at one capacity
 * @k: that capacity, scaled down if the trace is a sample
 * @bounds: from the characteristic vector
 * @phases: of k pages
 * @faults: by enum pl_classic
 * @opt_evictions: OPT's faults but those that fill the cache
 */
struct pl_analysis {
	u32 k;
	struct pl_locality_bounds bounds;
	struct pl_phases phases;
	u64 faults[PL_NR_CLASSICS];
	u64 opt_evictions;
};

int pl_analyze(struct pl_analysis *analysis, const struct pl_locality *locality,
	       u32 capacity, u64 seed, struct pl_error *error);

/**
 * struct pl_history - the capacities of a run
 * @start: at the first request
 * @resizes: the trace's later ones follow
 * @least: of them all
 * @most: likewise
 */
struct pl_history {
	u32 start;
	bool resizes;
	u32 least;
	u32 most;
};

/*
 * From the @capacity that the user gave, or if that is NULL from the trace's
 * own, or a tenth of its pages. An error is bad usage.
 */
int pl_history_choose(struct pl_history *history, const struct pl_trace *trace,
		      const struct pl_span *whole, const char *capacity,
		      struct pl_error *error);

/**
 * struct pl_handicap - the policies against an OPT with less memory
 * @history: the policies' capacities, of which k is the most
 * @h: OPT has h/k of each, rounded down; 1 <= h <= k
 * @rho: the bound on each policy's ratio
 * @rounded_up: at times OPT has one page where h/k gives it none
 * @faults: by enum pl_classic
 */
struct pl_handicap {
	struct pl_history history;
	u32 h;
	double rho;
	bool rounded_up;
	u64 faults[PL_NR_CLASSICS];
};

int pl_handicap(struct pl_handicap *handicap, const struct pl_locality *locality,
		struct pl_history history, u32 h, u64 seed, struct pl_error *error);

#endif /* _PL_ANALYSIS_LOCALITY_H */
