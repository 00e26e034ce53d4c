// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "gen/zipf.h"

static double weight(u32 rank, double alpha)
{
	return pow(rank + 1.0, -alpha);
}

/*
 * Weights fall with rank, so the last open column is the lightest and needs no
 * work list. The first open one fills it up, unless it has itself run short:
 * then it is filled from its successor.
 */
struct pl_zipf_column *pl_zipf_create(u32 ranks, double alpha)
{
	struct pl_zipf_column *table = calloc(ranks, sizeof(*table));
	u32 rank, first = 0, last = ranks - 1;
	double sum = 0, scale, rest;

	if (!table)
		return NULL;
	for (rank = ranks; rank--;)
		sum += weight(rank, alpha);
	scale = ranks / sum;

	rest = scale;
	while (first < last) {
		double own;

		if (rest < 1) {
			rank = first++;
			own = rest;
			rest = scale * weight(first, alpha);
		} else {
			rank = last--;
			own = scale * weight(rank, alpha);
		}
		table[rank].keep = fmin(fmax(ldexp(own, 32), 0), U32_MAX);
		table[rank].alias = first;
		rest -= 1 - own;
	}
	table[first].alias = first;
	return table;
}
