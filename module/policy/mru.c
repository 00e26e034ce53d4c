// SPDX-License-Identifier: GPL-2.0
/* Most recently used: LRU's queue, but the victim comes from the other end. */
#include <pagelab/list.h>

static u32 mru_evict(struct pl_cache *cache)
{
	struct pl_list *queue = cache->state;
	u32 slot = queue->newest;

	while (unlikely(pl_protected(cache, slot)))
		slot = cache->slots[slot].link.older;
	pl_list_remove(cache, queue, slot);
	return slot;
}

static void mru_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct pl_list *queue = cache->state;
	u32 slot;

	view->group(view, "stack");
	for (slot = queue->newest; slot; slot = cache->slots[slot].link.older)
		view->page(view, slot, 0);
}

PL_POLICY(mru,
	  .name = "mru",
	  .description = "evict the page that was used most recently",
	  .competitive = "not competitive",
	  .smoothness = "not smooth",
	  .state_size = sizeof(struct pl_list),
	  .hit = pl_queue_renew,
	  .evict = mru_evict,
	  .insert = pl_queue_insert,
	  .remove = pl_queue_remove,
	  .describe = mru_describe);
