/* SPDX-License-Identifier: GPL-2.0 */
/* After Reineke and Salinger, "On the smoothness of paging algorithms" (2015). */
#ifndef _PL_SMOOTH_BOUND_H
#define _PL_SMOOTH_BOUND_H

#include <pagelab/port.h>

/* Edits raise a count to at most @factor * count + @addend. */
struct pl_smoothness {
	double factor; /* 0 if no bound is known */
	double addend;
};

/* For "opt" or a valid @policy, at a constant capacity of @k pages. */
struct pl_smoothness pl_smoothness(const char *policy, u32 k, u64 edits);

/* The most that @faults can rise by, or NAN if no bound is known. */
double pl_smoothness_limit(struct pl_smoothness bound, double faults);

#endif /* _PL_SMOOTH_BOUND_H */
