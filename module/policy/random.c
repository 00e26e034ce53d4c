// SPDX-License-Identifier: GPL-2.0
/* A uniformly chosen page is the victim. */
#include <pagelab/pool.h>

enum { RANDOM_EAGER };

static void random_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	if (pl_param(cache, RANDOM_EAGER))
		pl_pool_evict_frame(cache, cache->state, slot);
}

PL_POLICY(random,
	  .name = "random",
	  .description = "evict a uniformly chosen page",
	  .competitive = "k",
	  .smoothness = "(1, d(k + 1)) with eager=1",
	  .randomized = true,
	  .params[RANDOM_EAGER] = {
		.name = "eager",
		.help = "choose among all frames, even while some are empty",
		.max = 1,
	  },
	  .state_size = sizeof(struct pl_pool),
	  .miss = random_miss,
	  .evict = pl_bag_evict,
	  .insert = pl_bag_insert,
	  .remove = pl_bag_remove,
	  .describe = pl_bag_describe);
