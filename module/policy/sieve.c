// SPDX-License-Identifier: GPL-2.0
/*
 * SIEVE (Zhang, Yang, Yue, Vigfusson and Rashmi, 2024). A hand moves through a
 * FIFO queue from old to new, clears reference bits and evicts the first page
 * without one. Unlike in CLOCK, survivors stay where they are.
 */
#include <pagelab/list.h>

struct sieve {
	struct pl_list queue;
	u32 hand; /* PL_NONE: it starts again at the oldest page */
};

static void sieve_hit(struct pl_cache *cache, u32 slot)
{
	cache->slots[slot].uses = 1;
}

static u32 sieve_evict(struct pl_cache *cache)
{
	struct sieve *sieve = cache->state;

	for (;;) {
		u32 slot = sieve->hand ?: sieve->queue.oldest;

		sieve->hand = cache->slots[slot].link.newer;
		if (unlikely(pl_protected(cache, slot)))
			continue;
		if (!cache->slots[slot].uses) {
			pl_list_remove(cache, &sieve->queue, slot);
			return slot;
		}
		cache->slots[slot].uses = 0;
	}
}

static void sieve_remove(struct pl_cache *cache, u32 slot)
{
	struct sieve *sieve = cache->state;

	if (sieve->hand == slot)
		sieve->hand = cache->slots[slot].link.newer;
	pl_list_remove(cache, &sieve->queue, slot);
}

static void sieve_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct sieve *sieve = cache->state;
	u32 slot, hand = sieve->hand ?: sieve->queue.oldest;

	view->group(view, "from the hand");
	for (slot = hand; slot != PL_NONE; slot = cache->slots[slot].link.newer)
		view->page(view, slot, cache->slots[slot].uses);
	view->group(view, "passed");
	pl_list_for_each(slot, cache, &sieve->queue) {
		if (slot == hand)
			break;
		view->page(view, slot, cache->slots[slot].uses);
	}
}

PL_POLICY(sieve,
	  .name = "sieve",
	  .description = "FIFO with a hand that passes over pages that were used",
	  .state_size = sizeof(struct sieve),
	  .hit = sieve_hit,
	  .evict = sieve_evict,
	  .insert = pl_queue_insert,
	  .remove = sieve_remove,
	  .describe = sieve_describe);
