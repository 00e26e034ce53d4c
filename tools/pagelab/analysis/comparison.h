/* SPDX-License-Identifier: GPL-2.0 */
/* Policies against OPT, at several sizes: the table of pagelab compare. */
#ifndef _PL_ANALYSIS_COMPARISON_H
#define _PL_ANALYSIS_COMPARISON_H

#include "analysis/live.h"
#include "analysis/replay.h"
#include "util/lists.h"

/**
 * struct pl_comparison_options - what to compare; zeroed, all is default
 * @policies: or, if empty, a recording's own and some well-known ones
 * @capacities: as --capacity takes them; or NULL for the trace's own history
 * @seed: of the first run; the others count up from it
 * @seeded: @seed is given. Else it is a recording's own.
 * @runs: of each randomized policy
 * @sets: needs a trace opened with PL_WANT_FLAGS
 * @no_opt: leave OPT out, unless it is among @policies
 */
struct pl_comparison_options {
	struct pl_policy_list policies;
	char *capacities;
	u64 seed;
	bool seeded;
	u32 runs;
	bool sets;
	bool no_opt;
};

/**
 * struct pl_comparison_row - one policy at one capacity
 * @policy: as it was asked for
 * @capacity: at the start
 * @runs: that the figures are the mean of; none for the kernel's own reclaim
 * @nr_runs: length of @runs
 * @opt: at that capacity, or NULL
 * @faults: like the other figures, scaled up if the trace is a sample
 * @full: the cost
 * @constant: the cost
 * @deviation: of the runs' faults
 * @margin: half the width of the 95% confidence interval of @faults
 * @broken: lru had to stand in for the policy
 */
struct pl_comparison_row {
	const char *policy;
	u32 capacity;
	const struct pl_run *runs;
	size_t nr_runs;
	const struct pl_run *opt;
	double faults;
	double full;
	double constant;
	double deviation;
	double margin;
	bool broken;
};

/**
 * struct pl_comparison - the result
 * @trace: read to its end
 * @rows: by capacity, then by policy
 * @nr_rows: length of @rows
 * @seed: that was used
 * @sets: requests were served as sets
 * @resizes: the capacity followed the trace's history
 * @live: for a recording of an area
 * @verdict: on @live
 * @bad_capacity: the failure was a size in the options that this trace rules out
 * @runs: private
 * @nr_runs: private
 * @policies: private
 * @capacities: private
 */
struct pl_comparison {
	struct pl_trace *trace;
	struct pl_comparison_row *rows;
	size_t nr_rows;
	u64 seed;
	bool sets;
	bool resizes;
	struct pl_live live;
	enum pl_verdict verdict;
	bool bad_capacity;
	struct pl_run *runs;
	size_t nr_runs;
	struct pl_policy_list policies;
	struct pl_capacity_list capacities;
};

/* Reads @trace. Call pl_comparison_destroy() even if this fails. */
int pl_compare(struct pl_comparison *comparison, struct pl_trace *trace,
	       const struct pl_comparison_options *options,
	       struct pl_error *error);
void pl_comparison_destroy(struct pl_comparison *comparison);

void pl_comparison_print(const struct pl_comparison *comparison, FILE *out);
void pl_comparison_json(const struct pl_comparison *comparison, FILE *out);

/* A fault count over OPT's; not finite if only OPT's is zero. */
static inline double pl_ratio(double faults, double opt_faults)
{
	return faults == opt_faults ? 1 : faults / opt_faults;
}

#endif /* _PL_ANALYSIS_COMPARISON_H */
