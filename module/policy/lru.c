// SPDX-License-Identifier: GPL-2.0
/* Least recently used: a request sends its page to the back of the queue. */
#include <pagelab/list.h>

static void lru_hit(struct pl_cache *cache, u32 slot)
{
	pl_list_renew(cache, cache->state, slot);
}

static u32 lru_evict(struct pl_cache *cache)
{
	return pl_list_pop(cache, cache->state);
}

PL_POLICY(lru,
	  .name = "lru",
	  .description = "evict the page that was used least recently",
	  .competitive = "k",
	  .smoothness = "(1, d(k + 1))",
	  .state_size = sizeof(struct pl_list),
	  .hit = lru_hit,
	  .evict = lru_evict,
	  .insert = pl_queue_insert,
	  .remove = pl_queue_remove,
	  .describe = pl_queue_describe);
