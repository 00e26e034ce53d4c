// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <pagelab/cache.h>

#include "analysis/curve.h"
#include "util/memory.h"

/* A bend of less than this share of the curve's whole fall is no knee. */
#define MIN_BEND 0.05

void pl_curve_init(struct pl_curve *curve, const struct pl_depths *depths)
{
	u32 k = depths->len;

	while (k && !depths->count[k - 1])
		k--;
	curve->enough = max(k, 1U);
	curve->faults = pl_alloc_table(curve->enough + 1UL, sizeof(*curve->faults));
	curve->faults[0] = depths->cold;
	curve->faults[curve->enough] = depths->cold;
	for (; k; k--)
		curve->faults[k - 1] = curve->faults[k] + depths->count[k - 1];
}

void pl_curve_unsample(struct pl_curve *curve, double rate)
{
	u32 k, enough = fmin(ceil(curve->enough / rate), PL_MAX_CAPACITY);
	u64 *faults = pl_alloc(enough + 1UL, sizeof(*faults));

	for (k = 0; k < enough; k++) {
		u32 sampled = k ? fmax(k * rate, 1) : 0;

		faults[k] = round(pl_curve_faults(curve, sampled) / rate);
	}
	faults[enough] = round(pl_curve_cold(curve) / rate);
	free(curve->faults);
	*curve = (struct pl_curve){ faults, enough };
}

void pl_curve_free(struct pl_curve *curve)
{
	free(curve->faults);
	curve->faults = NULL;
}

u32 pl_curve_capacity_for(const struct pl_curve *curve, u64 faults)
{
	u32 low = 1, high = curve->enough;

	if (faults < pl_curve_cold(curve))
		return 0;
	while (low < high) {
		u32 middle = low + (high - low) / 2;

		if (curve->faults[middle] <= faults)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

u32 pl_curve_knee(const struct pl_curve *curve)
{
	double fall = curve->faults[1] - pl_curve_cold(curve);
	double best = MIN_BEND * fall;
	u32 k, knee = curve->enough;

	for (k = 2; k < curve->enough; k++) {
		double line = fall * (k - 1) / (curve->enough - 1);
		double bend = curve->faults[1] - curve->faults[k] - line;

		if (bend > best) {
			best = bend;
			knee = k;
		}
	}
	return knee;
}
