// SPDX-License-Identifier: GPL-2.0
/*
 * Deterministic marking. A request marks its page, and the victim is the
 * unmarked page that was loaded first. When none is left, a new phase unmarks
 * them all.
 */
#include <pagelab/list.h>

struct dmark {
	struct pl_list queue; /* in the order of loading */
	u32 hand; /* the pages before it are marked; PL_NONE is the end */
	u8 phase; /* 0 or 1; a page is marked if its tag is this */
};

static void dmark_mark(struct pl_cache *cache, u32 slot)
{
	struct dmark *dmark = cache->state;

	cache->slots[slot].tag = dmark->phase;
}

/* The pages of the set being served belong to the new phase. */
static void dmark_start_phase(struct pl_cache *cache)
{
	struct dmark *dmark = cache->state;
	u32 slot;

	dmark->phase ^= 1;
	dmark->hand = dmark->queue.oldest;
	if (!cache->in_set)
		return;
	pl_list_for_each(slot, cache, &dmark->queue)
		if (pl_protected(cache, slot))
			dmark_mark(cache, slot);
}

static void dmark_remove(struct pl_cache *cache, u32 slot)
{
	struct dmark *dmark = cache->state;

	if (dmark->hand == slot)
		dmark->hand = cache->slots[slot].link.newer;
	pl_list_remove(cache, &dmark->queue, slot);
}

static u32 dmark_evict(struct pl_cache *cache)
{
	struct dmark *dmark = cache->state;

	for (;;) {
		u32 slot;

		if (dmark->hand == PL_NONE)
			dmark_start_phase(cache);
		slot = dmark->hand;
		if (cache->slots[slot].tag != dmark->phase &&
		    !pl_protected(cache, slot)) {
			dmark_remove(cache, slot);
			return slot;
		}
		dmark_mark(cache, slot);
		dmark->hand = cache->slots[slot].link.newer;
	}
}

static void dmark_insert(struct pl_cache *cache, u32 slot)
{
	dmark_mark(cache, slot);
	pl_queue_insert(cache, slot);
}

static void dmark_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct dmark *dmark = cache->state;
	u32 slot, marked;

	for (marked = 0; marked <= 1; marked++) {
		view->group(view, marked ? "marked" : "unmarked");
		pl_list_for_each(slot, cache, &dmark->queue)
			if ((cache->slots[slot].tag == dmark->phase) == marked)
				view->page(view, slot, 0);
	}
}

PL_POLICY(dmark,
	  .name = "dmark",
	  .description = "evict the first-loaded page not used in this phase",
	  .competitive = "k",
	  .smoothness = "(k, 2dk)",
	  .state_size = sizeof(struct dmark),
	  .hit = dmark_mark,
	  .evict = dmark_evict,
	  .insert = dmark_insert,
	  .remove = dmark_remove,
	  .describe = dmark_describe);
