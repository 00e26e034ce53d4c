/* SPDX-License-Identifier: GPL-2.0 */
/* Miss-ratio curves: lru's whole, and other policies' at chosen capacities. */
#ifndef _PL_ANALYSIS_MRC_H
#define _PL_ANALYSIS_MRC_H

#include "analysis/lru.h"
#include "util/lists.h"

#define PL_MRC_POINTS 20

/* A sample stands in only for capacities that leave it so many pages. */
#define PL_MIN_SAMPLED_CAPACITY 64

/**
 * struct pl_mrc_point - one policy at one capacity
 * @faults: if it is @known
 * @known: the policy can run at that capacity
 * @sampled: @faults is an estimate
 */
struct pl_mrc_point {
	u64 faults;
	bool known;
	bool sampled;
};

/**
 * struct pl_sample_error - lru's miss ratio on the sample, off the exact one
 * @capacities: how many were sampled; if none, the rest is 0
 * @mean: of the absolute differences
 * @max: likewise
 */
struct pl_sample_error {
	size_t capacities;
	double mean;
	double max;
};

/**
 * struct pl_mrc
 *
 * The caller sets:
 * @policies: it must last as long as this
 * @seed: of randomized policies and of the sample
 * @sample_rate: the share of the pages to replay, or 1
 * @linear: capacities are chosen and plotted evenly, not by ratio
 *
 * pl_mrc_start() sets these, scaled up if the trace is itself a sample:
 * @lru: the whole curve
 * @pages: the distinct ones
 * @trace_rate: the share of those that the trace holds
 *
 * The caller then sets:
 * @capacities: see pl_mrc_choose()
 *
 * pl_mrc_compute() sets:
 * @points: see pl_mrc_point()
 * @error: of the sample
 */
struct pl_mrc {
	const struct pl_policy_list *policies;
	u64 seed;
	double sample_rate;
	bool linear;

	struct pl_curve lru;
	u32 pages;
	double trace_rate;

	struct pl_capacity_list capacities;

	struct pl_mrc_point *points;
	struct pl_sample_error error;
};

static inline bool pl_is_lru(const char *policy)
{
	return !strcasecmp(policy, "lru");
}

/* Whether there is more to do than the lru curve, which needs no loading. */
bool pl_mrc_replays(const struct pl_mrc *mrc);

/* Without a loaded @whole, this reads @trace. */
int pl_mrc_start(struct pl_mrc *mrc, struct pl_trace *trace,
		 const struct pl_span *whole, struct pl_error *error);

/*
 * Adds about @n round capacities over the range in which the curves fall, or
 * every one if the trace has few pages.
 */
void pl_mrc_choose(struct pl_mrc *mrc, u32 n);
void pl_mrc_add_capacity(struct pl_mrc *mrc, u32 capacity);

/* Sorts the capacities. @whole matters only if pl_mrc_replays(). */
int pl_mrc_compute(struct pl_mrc *mrc, struct pl_trace *trace,
		   const struct pl_span *whole, struct pl_error *error);
void pl_mrc_free(struct pl_mrc *mrc);

static inline struct pl_mrc_point *pl_mrc_point(const struct pl_mrc *mrc,
						size_t policy, size_t capacity)
{
	return &mrc->points[policy * mrc->capacities.len + capacity];
}

static inline double pl_mrc_ratio(const struct pl_mrc *mrc, u64 faults)
{
	return (double)faults / pl_curve_requests(&mrc->lru);
}

/*
 * Belady's anomaly: more faults at this capacity than at the one before. Chance
 * or sampling can do that to any policy, so those do not count.
 */
bool pl_mrc_anomaly(const struct pl_mrc *mrc, size_t policy, size_t capacity);

/* Words on a policy's worst anomaly, for free(); or NULL if it has none. */
char *pl_mrc_anomaly_text(const struct pl_mrc *mrc, size_t policy);

#endif /* _PL_ANALYSIS_MRC_H */
