// SPDX-License-Identifier: GPL-2.0
/* A uniformly chosen page is the victim. */
#include <pagelab/pool.h>

enum { RANDOM_EAGER };

static void random_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	if (pl_param(cache, RANDOM_EAGER))
		pl_pool_evict_frame(cache, cache->state, slot);
}

static u32 random_evict(struct pl_cache *cache)
{
	return pl_pool_pop(cache, cache->state);
}

static void random_insert(struct pl_cache *cache, u32 slot)
{
	pl_pool_add(cache, cache->state, slot);
}

static void random_remove(struct pl_cache *cache, u32 slot)
{
	pl_pool_remove(cache, cache->state, slot);
}

PL_POLICY(random,
	  .name = "random",
	  .description = "evict a uniformly chosen page",
	  .competitive = "k",
	  .randomized = true,
	  .params[RANDOM_EAGER] = {
		.name = "eager",
		.help = "choose among all frames, even while some are empty",
		.max = 1,
	  },
	  .state_size = sizeof(struct pl_pool),
	  .miss = random_miss,
	  .evict = random_evict,
	  .insert = random_insert,
	  .remove = random_remove);
