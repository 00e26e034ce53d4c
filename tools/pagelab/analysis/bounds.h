/* SPDX-License-Identifier: GPL-2.0 */
/* The formulas of the paging literature. k is a capacity in pages, at least 1. */
#ifndef _PL_ANALYSIS_BOUNDS_H
#define _PL_ANALYSIS_BOUNDS_H

#include <pagelab/port.h>

/**
 * struct pl_locality_bounds - what a characteristic vector implies
 *
 * After Albers and Frascaria, "Quantifying competitiveness in paging with
 * locality of reference" (2018). Ratios are to OPT, on the sequence with that
 * vector on which they are worst. The theorems assume 2 <= k < p; otherwise
 * lru is optimal and the bounds on OPT are its faults.
 *
 * @lru: the faults of lru on any sequence with the vector
 * @opt_lower: OPT has at least so many faults on each of them (Theorem 1)
 * @opt_upper: and at most so many on the easiest one (Theorem 2)
 * @panagiotou_souza: the earlier, weaker bound in place of @opt_lower
 * @lambda: the greatest age at which the easiest sequence has hits
 * @lru_ratio_lower: lru's ratio is at least this (Corollary 1)
 * @lru_ratio_upper: and at most this
 * @fifo_ratio_lower: fifo's is at least this (Theorems 3 and 4)
 * @fwf_ratio_lower: fwf's is at least this (Theorems 5 and 6)
 */
struct pl_locality_bounds {
	u64 lru;
	double opt_lower;
	double opt_upper;
	double panagiotou_souza;
	u32 lambda;
	double lru_ratio_lower;
	double lru_ratio_upper;
	double fifo_ratio_lower;
	double fwf_ratio_lower;
};

/* @c[l] counts the requests of age l, for l below @p >= 1, the distinct pages. */
struct pl_locality_bounds pl_locality_bounds(const u64 *c, u32 p, u32 k);

/**
 * struct pl_diffuse_bounds - ratios against an adversary that gives no page a
 *	probability above epsilon
 *
 * After Young, "On-line paging against adversarially biased random inputs"
 * (2000), Theorem 1. No ratio is given as less than 1 or more than k.
 *
 * @phi: Phi(epsilon, k)
 * @deterministic_lower: no deterministic policy does better
 * @deterministic_upper: lru and every lazy marking policy do this well
 * @randomized_lower: no randomized policy does better
 * @randomized_upper: the best one does this well
 * @mark_upper: mark does this well
 * @fifo_is_worst: the ratio of fifo and fwf is k
 */
struct pl_diffuse_bounds {
	double phi;
	double deterministic_lower;
	double deterministic_upper;
	double randomized_lower;
	double randomized_upper;
	double mark_upper;
	bool fifo_is_worst;
};

/* These two want 0 < @epsilon <= 1. */
struct pl_diffuse_bounds pl_diffuse_bounds(double epsilon, u32 k);
double pl_phi(double epsilon, u32 k);

/*
 * The ratio of lru, fifo, clock, fwf and mark, under any capacity history up to
 * @k, to an OPT with @h/@k of each capacity; 1 <= @h <= @k. After Peserico,
 * "Paging with dynamic memory capacity" (2019), Theorem 9.
 */
double pl_rho(u32 h, u32 k);

/* H_k = 1 + 1/2 + ... + 1/k */
double pl_harmonic(u32 k);

#endif /* _PL_ANALYSIS_BOUNDS_H */
