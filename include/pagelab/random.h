/* SPDX-License-Identifier: GPL-2.0 */
/* SplitMix64 (Steele, Lea and Flood, 2014). Any state is a good seed. */
#ifndef _PAGELAB_RANDOM_H
#define _PAGELAB_RANDOM_H

#include <pagelab/port.h>

struct pl_rng {
	u64 state;
};

static inline u64 pl_random(struct pl_rng *rng)
{
	u64 z = rng->state += 0x9e3779b97f4a7c15ULL;

	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
	z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
	return z ^ (z >> 31);
}

/* Uniform in [0, bound): the top 32 bits of the 96-bit product. */
static inline u32 pl_random_below(struct pl_rng *rng, u32 bound)
{
	u64 r = pl_random(rng);

	return ((r >> 32) * bound + (((r & U32_MAX) * bound) >> 32)) >> 32;
}

#endif /* _PAGELAB_RANDOM_H */
