// SPDX-License-Identifier: GPL-2.0
/*
 * Evict on access (Reineke and Salinger, "On the Smoothness of Paging
 * Algorithms"). Every request, hit or miss, empties a uniformly chosen frame,
 * unless that holds the page requested.
 */
#include <pagelab/pool.h>

static void eoa_hit(struct pl_cache *cache, u32 slot)
{
	pl_pool_evict_frame(cache, cache->state, slot);
}

static void eoa_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	pl_pool_evict_frame(cache, cache->state, slot);
}

PL_POLICY(eoa,
	  .name = "eoa",
	  .description = "evict on access: every request empties a random frame",
	  .competitive = "not competitive",
	  .smoothness = "(1, d(1 + k/(2k - 1)))",
	  .randomized = true,
	  .state_size = sizeof(struct pl_pool),
	  .hit = eoa_hit,
	  .miss = eoa_miss,
	  .evict = pl_bag_evict,
	  .insert = pl_bag_insert,
	  .remove = pl_bag_remove,
	  .describe = pl_bag_describe);
