/* SPDX-License-Identifier: GPL-2.0 */
/* Capacity patterns: "step", "sawtooth" or "walk", with low=, every= and by=. */
#ifndef _PL_GEN_RESIZE_H
#define _PL_GEN_RESIZE_H

#include <pagelab/error.h>
#include <pagelab/random.h>

/**
 * struct pl_resizer - moves a capacity between two limits
 * @next: returns the capacity that follows @capacity
 * @low: in pages
 * @high: in pages; the pattern starts here
 * @by: pages a move
 * @every: requests between moves
 * @rng: for a random walk
 */
struct pl_resizer {
	u32 (*next)(struct pl_resizer *resizer, u32 capacity);
	u64 low;
	u64 high;
	u64 by;
	u64 every;
	struct pl_rng rng;
};

int pl_resizer_parse(struct pl_resizer *resizer, const char *text, u32 high,
		     u64 seed, struct pl_error *error);

#endif /* _PL_GEN_RESIZE_H */
