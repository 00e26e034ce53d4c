// SPDX-License-Identifier: GPL-2.0
/* Flush when full: whenever room is needed, every page goes. */
#include <pagelab/list.h>

static u32 fwf_evict(struct pl_cache *cache)
{
	struct pl_list *pages = cache->state;
	u32 victim = pl_list_pop(cache, pages);
	u32 slot, next;

	for (slot = pages->oldest; slot != PL_NONE; slot = next) {
		next = cache->slots[slot].link.newer;
		if (pl_protected(cache, slot))
			continue;
		pl_list_remove(cache, pages, slot);
		pl_evict(cache, slot);
	}
	return victim;
}

PL_POLICY(fwf,
	  .name = "fwf",
	  .description = "flush when full: evict every page when room is needed",
	  .competitive = "k",
	  .smoothness = "(1, 2dk)",
	  .state_size = sizeof(struct pl_list),
	  .evict = fwf_evict,
	  .insert = pl_queue_insert,
	  .remove = pl_queue_remove,
	  .describe = pl_queue_describe);
