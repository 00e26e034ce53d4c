/* SPDX-License-Identifier: GPL-2.0 */
/* Counting one policy's faults on sequence after sequence. */
#ifndef _PL_SMOOTH_GAUGE_H
#define _PL_SMOOTH_GAUGE_H

#include "smooth/study.h"

/**
 * struct pl_gauge
 * @study: gives the capacity, and shows the progress
 * @effect: names the policy
 * @status: 0, or the first failure; all counts are then 0
 * @error: explains @status
 */
struct pl_gauge {
	struct pl_study *study;
	struct pl_effect *effect;
	int status;
	struct pl_error *error;
};

/* The mean of @runs runs, with seeds that count up from @seed. */
double pl_gauge_faults(struct pl_gauge *gauge, const struct pl_sequence *sequence,
		       u64 seed, u32 runs);

/* Sets the effect's faults, and their change and its margin on @edited. */
void pl_gauge_compare(struct pl_gauge *gauge, const struct pl_sequence *edited);

/* Makes the random trials and the search, and then compares the worst. */
void pl_perturb(struct pl_gauge *gauge);

#endif /* _PL_SMOOTH_GAUGE_H */
