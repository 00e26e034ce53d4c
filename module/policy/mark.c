// SPDX-License-Identifier: GPL-2.0
/*
 * Random marking. A request marks its page, and the victim is a uniformly
 * chosen unmarked page. When none is left, a new phase unmarks them all.
 */
#include <pagelab/pool.h>

struct mark {
	struct pl_pool pool;
	u32 unmarked; /* they come first in the pool */
};

static void mark_page(struct pl_cache *cache, u32 slot)
{
	struct mark *mark = cache->state;

	if (cache->slots[slot].position < mark->unmarked)
		pl_pool_swap(cache, slot, --mark->unmarked);
}

/* The pages of the set being served belong to the new phase. */
static void mark_start_phase(struct pl_cache *cache)
{
	struct mark *mark = cache->state;
	u32 position;

	mark->unmarked = mark->pool.len;
	if (!cache->in_set)
		return;
	for (position = mark->pool.len; position--;)
		if (pl_protected(cache, pl_pool_at(cache, position)))
			mark_page(cache, pl_pool_at(cache, position));
}

static void mark_remove(struct pl_cache *cache, u32 slot)
{
	struct mark *mark = cache->state;

	mark_page(cache, slot);
	pl_pool_remove(cache, &mark->pool, slot);
}

static u32 mark_evict(struct pl_cache *cache)
{
	struct mark *mark = cache->state;

	for (;;) {
		u32 slot;

		if (!mark->unmarked)
			mark_start_phase(cache);
		slot = pl_pool_pick(cache, mark->unmarked);
		if (!pl_protected(cache, slot)) {
			mark_remove(cache, slot);
			return slot;
		}
		mark_page(cache, slot);
	}
}

static void mark_insert(struct pl_cache *cache, u32 slot)
{
	struct mark *mark = cache->state;

	pl_pool_add(cache, &mark->pool, slot);
}

static void mark_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct mark *mark = cache->state;

	pl_pool_describe(cache, 0, mark->unmarked, "unmarked", view);
	pl_pool_describe(cache, mark->unmarked, mark->pool.len, "marked", view);
}

PL_POLICY(mark,
	  .name = "mark",
	  .description = "evict a uniformly chosen page not used in this phase",
	  .competitive = "2 H_k - 1",
	  .smoothness = "(2 H_k - 1, d(4 H_k - 2)); not smooth",
	  .randomized = true,
	  .state_size = sizeof(struct mark),
	  .hit = mark_page,
	  .evict = mark_evict,
	  .insert = mark_insert,
	  .remove = mark_remove,
	  .describe = mark_describe);
