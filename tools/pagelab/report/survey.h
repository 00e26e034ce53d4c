/* SPDX-License-Identifier: GPL-2.0 */
/* All that a report says of a trace, as numbers. */
#ifndef _PL_REPORT_SURVEY_H
#define _PL_REPORT_SURVEY_H

#include "analysis/locality.h"
#include "analysis/mrc.h"

#define PL_TIMELINE_BINS 80
#define PL_TOP_SOURCES 10

/* The policies whose single faults are looked at. */
enum pl_role {
	PL_ROLE_BASE, /* the recording's own, or else the first asked for */
	PL_ROLE_BEST,
	PL_ROLE_OPT,
	PL_NR_ROLES,
};

struct pl_standing {
	const char *policy;
	u64 faults;
};

struct pl_fault_tally {
	u64 requests;
	u64 faults[PL_NR_ROLES];
};

/**
 * struct pl_timeline - the trace in bins of equal length
 * @timed: the length is in seconds; else in requests
 * @length: of the whole
 * @nr_bins: at least 1
 * @bins: what happened in each
 * @least: the least capacity in each
 * @most: and the most
 */
struct pl_timeline {
	bool timed;
	double length;
	size_t nr_bins;
	struct pl_fault_tally bins[PL_TIMELINE_BINS];
	u32 least[PL_TIMELINE_BINS];
	u32 most[PL_TIMELINE_BINS];
};

/**
 * struct pl_culprits - where the base policy faults most
 * @files: they are files; else the trace names fewer than two, and they are pages
 * @len: of @top
 * @top: most faults first
 */
struct pl_culprits {
	bool files;
	size_t len;
	struct pl_culprit {
		u32 number;
		struct pl_fault_tally tally;
	} top[PL_TOP_SOURCES];
};

/**
 * struct pl_survey
 *
 * The caller sets:
 * @trace: has been loaded, with times
 * @whole: its span, of at least one request
 * @history: the capacity at which the policies are compared
 * @own_history: that is the recording's own
 * @policies: those to compare, the base first; it must last as long as this
 * @seed: of randomized policies and of the sample
 * @sample_rate: for the curves
 *
 * pl_survey_take() sets these; counts on a sampled trace are scaled up:
 * @requests: of the trace
 * @standings: the online policies, fewest faults first
 * @nr_standings: at least 1
 * @roles: by enum pl_role
 * @lru_faults: under @history
 * @doubled_faults: of lru with twice each capacity
 * @mean_capacity: over the requests
 * @confirmed: a replay gives the count that the kernel recorded
 * @plotted: the policies that have a curve; the names are borrowed
 * @mrc: their curves; opt is the last
 * @locality: the trace as the theorems see it
 * @analysis: of that, at the mean capacity
 * @extremes: lru and opt, if that differs from the trace; else empty
 * @plain_mrc: their curves on it, or zeroed
 * @timeline: faults and capacity over time
 * @culprits: faults by file
 */
struct pl_survey {
	struct pl_trace *trace;
	const struct pl_span *whole;
	struct pl_history history;
	bool own_history;
	const struct pl_policy_list *policies;
	u64 seed;
	double sample_rate;

	u64 requests;
	struct pl_standing *standings;
	size_t nr_standings;
	struct pl_standing roles[PL_NR_ROLES];
	u64 lru_faults;
	u64 doubled_faults;
	u32 mean_capacity;
	bool confirmed;
	struct pl_policy_list plotted;
	struct pl_mrc mrc;
	struct pl_locality locality;
	struct pl_analysis analysis;
	struct pl_policy_list extremes;
	struct pl_mrc plain_mrc;
	struct pl_timeline timeline;
	struct pl_culprits culprits;
};

/* Adds to the trace's notes. pl_survey_free() follows, even on an error. */
int pl_survey_take(struct pl_survey *survey, struct pl_error *error);
void pl_survey_free(struct pl_survey *survey);

/* These fill in their parts, with @mean_capacity, from each role's faults. */
void pl_survey_timeline(struct pl_survey *survey, u8 *const *missed);
void pl_survey_culprits(struct pl_survey *survey, u8 *const *missed);

static inline u64 pl_survey_scaled(const struct pl_survey *survey, u64 count)
{
	return min_t(u64, count / survey->trace->sample_rate + 0.5, survey->requests);
}

/* Readahead may fetch more pages than were requested. */
static inline u64 pl_survey_kernel_faults(const struct pl_survey *survey)
{
	const struct pl_trace *trace = survey->trace;

	return trace->recording.kernel.faults / trace->sample_rate + 0.5;
}

/* Whether the kernel's count is for the capacity that was surveyed. */
static inline bool pl_survey_has_kernel(const struct pl_survey *survey)
{
	return survey->own_history && survey->trace->recording.counted;
}

#endif /* _PL_REPORT_SURVEY_H */
