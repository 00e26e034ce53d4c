// SPDX-License-Identifier: GPL-2.0
/*
 * Second chance: FIFO, but a page whose reference bit is set loses the bit and
 * goes round again. The oldest end of the queue is the hand.
 */
#include <pagelab/list.h>

enum { CLOCK_INSERT };

static void clock_hit(struct pl_cache *cache, u32 slot)
{
	cache->slots[slot].uses = 1;
}

static u32 clock_evict(struct pl_cache *cache)
{
	struct pl_list *ring = cache->state;

	for (;;) {
		u32 slot = ring->oldest;

		if (!pl_protected(cache, slot)) {
			if (!cache->slots[slot].uses)
				return pl_list_pop(cache, ring);
			cache->slots[slot].uses = 0;
		}
		pl_list_renew(cache, ring, slot);
	}
}

static void clock_insert(struct pl_cache *cache, u32 slot)
{
	cache->slots[slot].uses = pl_param(cache, CLOCK_INSERT);
	pl_list_push(cache, cache->state, slot);
}

PL_POLICY(clock,
	  .name = "clock",
	  .description = "FIFO with a second chance for pages that were used",
	  .competitive = "k with insert=1",
	  .smoothness = "(k, 2dk) with insert=1",
	  .params[CLOCK_INSERT] = {
		.name = "insert",
		.help = "the reference bit of a page just loaded",
		.initial = 1,
		.max = 1,
	  },
	  .state_size = sizeof(struct pl_list),
	  .hit = clock_hit,
	  .evict = clock_evict,
	  .insert = clock_insert,
	  .remove = pl_queue_remove,
	  .describe = pl_queue_describe);
