/* SPDX-License-Identifier: GPL-2.0 */
/* Counting one policy's faults on sequence after sequence. */
#ifndef _PL_SMOOTH_METER_H
#define _PL_SMOOTH_METER_H

#include "smooth/study.h"

/**
 * struct pl_meter
 * @study: gives the capacity, and shows the progress
 * @finding: names the policy
 * @status: 0, or the first failure; all counts are then 0
 * @error: explains @status
 */
struct pl_meter {
	struct pl_study *study;
	struct pl_finding *finding;
	int status;
	struct pl_error *error;
};

/* The mean of @runs runs, with seeds that count up from @seed. */
double pl_meter_faults(struct pl_meter *meter, const struct pl_sequence *sequence,
		       u64 seed, u32 runs);

/* Sets the finding's faults, and their change and its margin on @edited. */
void pl_meter_compare(struct pl_meter *meter, const struct pl_sequence *edited);

/* Makes the random trials and the search, and then compares the worst. */
void pl_perturb(struct pl_meter *meter);

#endif /* _PL_SMOOTH_METER_H */
