// SPDX-License-Identifier: GPL-2.0
/*
 * Least frequently used: the victim had the fewest requests since it was
 * loaded. Of several such pages it is the least recently used.
 */
#include <pagelab/tally.h>

static void lfu_hit(struct pl_cache *cache, u32 slot)
{
	pl_tally_raise(cache, cache->state, slot);
}

static u32 lfu_evict(struct pl_cache *cache)
{
	u32 slot = pl_tally_victim(cache, cache->state);

	pl_tally_remove(cache, cache->state, slot);
	return slot;
}

static void lfu_insert(struct pl_cache *cache, u32 slot)
{
	pl_tally_add(cache, cache->state, slot);
}

static void lfu_remove(struct pl_cache *cache, u32 slot)
{
	pl_tally_remove(cache, cache->state, slot);
}

static void lfu_describe(const struct pl_cache *cache, struct pl_view *view)
{
	pl_tally_describe(cache, cache->state, view);
}

PL_POLICY(lfu,
	  .name = "lfu",
	  .description = "evict the page with the fewest requests since loading",
	  .competitive = "not competitive",
	  .smoothness = "not smooth",
	  .state_size = sizeof(struct pl_tally),
	  .node_size = sizeof(struct pl_tally_node),
	  .hit = lfu_hit,
	  .evict = lfu_evict,
	  .insert = lfu_insert,
	  .remove = lfu_remove,
	  .describe = lfu_describe);
