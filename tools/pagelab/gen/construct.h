/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequences that the paging literature builds in its proofs. Pages are
 * numbered from 1, and k is the capacity. The papers:
 *
 * Albers and Frascaria, "Quantifying competitiveness in paging with locality
 *	of reference" (2018)
 * Feuerstein, "Paging more than one page" (1997)
 * Peserico, "Paging with dynamic memory capacity" (2019)
 * Reineke and Salinger, "On the smoothness of paging algorithms" (2015)
 * Young, "On-line paging against adversarially biased random inputs" (2000)
 */
#ifndef _PL_GEN_CONSTRUCT_H
#define _PL_GEN_CONSTRUCT_H

#include "gen/script.h"

/**
 * struct pl_plan - what a construction is built from; each reads a few fields
 * @policy: the policy that it is aimed at
 * @capacity: k
 * @seed: of that policy, and of the construction's own chance
 * @rounds: repetitions of its pattern
 * @edits: that turn one of a pair into the other
 * @edited: write the second of the pair
 * @steady: leave out the resize
 * @epsilon: no page is requested with a greater probability, in (0, 1]
 * @ages: a characteristic vector, which is used up
 * @pages: length of @ages: the distinct pages
 */
struct pl_plan {
	const char *policy;
	u32 capacity;
	u64 seed;
	u64 rounds;
	u64 edits;
	bool edited;
	bool steady;
	double epsilon;
	u64 *ages;
	u32 pages;
};

/* Returns 0, or an error before anything is written. */
typedef int pl_construction(struct pl_script *script,
			    const struct pl_plan *plan, struct pl_error *error);

/* These go on up to the script's limit. */
pl_construction pl_gen_adversary, pl_gen_diffuse, pl_gen_diffuse_fifo;

pl_construction pl_gen_nemesis, pl_gen_lfru_trap, pl_gen_pair, pl_gen_fifo_pair,
	pl_gen_vector;

/* Stores the first @n requests of pl_gen_adversary(), unresized, in @pages. */
int pl_adversary_requests(const struct pl_plan *plan, u32 *pages, size_t n,
			  struct pl_error *error);

#endif /* _PL_GEN_CONSTRUCT_H */
