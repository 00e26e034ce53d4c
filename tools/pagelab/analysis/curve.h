/* SPDX-License-Identifier: GPL-2.0 */
/* The faults of lru as a function of the capacity, and what follows from it. */
#ifndef _PL_ANALYSIS_CURVE_H
#define _PL_ANALYSIS_CURVE_H

#include "analysis/stack.h"

/**
 * struct pl_curve
 * @faults: by capacity from 0, where every request faults, up to @enough
 * @enough: the least capacity, at least 1, with none but the cold faults
 */
struct pl_curve {
	u64 *faults;
	u32 enough;
};

void pl_curve_init(struct pl_curve *curve, const struct pl_depths *depths);

/* Makes the curve of a share @rate of the pages an estimate for them all. */
void pl_curve_unsample(struct pl_curve *curve, double rate);
void pl_curve_free(struct pl_curve *curve);

static inline u64 pl_curve_faults(const struct pl_curve *curve, u32 capacity)
{
	return curve->faults[min(capacity, curve->enough)];
}

static inline u64 pl_curve_requests(const struct pl_curve *curve)
{
	return curve->faults[0];
}

static inline u64 pl_curve_cold(const struct pl_curve *curve)
{
	return curve->faults[curve->enough];
}

/* The least capacity with at most @faults faults, or 0 if there is none. */
u32 pl_curve_capacity_for(const struct pl_curve *curve, u64 faults);

/*
 * The capacity beyond which memory pays less than it does on average: where
 * the curve lies furthest below the straight line from capacity 1 to @enough.
 * A curve that stays near or above that line has its knee at @enough.
 */
u32 pl_curve_knee(const struct pl_curve *curve);

#endif /* _PL_ANALYSIS_CURVE_H */
