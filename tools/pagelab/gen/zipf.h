/* SPDX-License-Identifier: GPL-2.0 */
/* Zipf's distribution, drawn in constant time by Walker's alias method. */
#ifndef _PL_GEN_ZIPF_H
#define _PL_GEN_ZIPF_H

#include <pagelab/random.h>

/* A column yields its own rank with probability @keep / 2^32, else @alias. */
struct pl_zipf_column {
	u32 keep;
	u32 alias;
};

/*
 * Returns a table, for free(), in which rank r of 0 to @ranks - 1 has the
 * weight 1 / (r + 1)^@alpha; or NULL if there is no memory.
 */
struct pl_zipf_column *pl_zipf_create(u32 ranks, double alpha);

static inline u32 pl_zipf_draw(const struct pl_zipf_column *table, u32 ranks,
			       struct pl_rng *rng)
{
	u32 rank = pl_random_below(rng, ranks);
	struct pl_zipf_column column = table[rank];
	u32 mask = -(u32)((u32)pl_random(rng) < column.keep);

	/* A branch here would be a coin toss that waits for a cache miss. */
	return (rank & mask) | (column.alias & ~mask);
}

#endif /* _PL_GEN_ZIPF_H */
