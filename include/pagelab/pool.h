/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An array of slots, for uniform choice in constant time. It lives in the
 * slots themselves, where a list's links would be: slot i + 1 stores the
 * member at position i. So a cache has one pool or some lists, not both.
 */
#ifndef _PAGELAB_POOL_H
#define _PAGELAB_POOL_H

#include <pagelab/policy.h>

struct pl_pool {
	u32 len;
};

static inline u32 pl_pool_at(const struct pl_cache *cache, u32 position)
{
	return cache->slots[position + 1].member;
}

static inline void pl_pool_place(struct pl_cache *cache, u32 position, u32 slot)
{
	cache->slots[position + 1].member = slot;
	cache->slots[slot].position = position;
}

/* Moves @slot to @position, and the member there to where @slot was. */
static inline void pl_pool_swap(struct pl_cache *cache, u32 slot, u32 position)
{
	pl_pool_place(cache, cache->slots[slot].position,
		      pl_pool_at(cache, position));
	pl_pool_place(cache, position, slot);
}

static inline void pl_pool_add(struct pl_cache *cache, struct pl_pool *pool,
			       u32 slot)
{
	pl_pool_place(cache, pool->len++, slot);
}

/* The last member fills the gap. */
static inline void pl_pool_remove(struct pl_cache *cache, struct pl_pool *pool,
				  u32 slot)
{
	pl_pool_place(cache, cache->slots[slot].position,
		      pl_pool_at(cache, --pool->len));
}

/* A uniform choice among the first @len members. */
static inline u32 pl_pool_pick(struct pl_cache *cache, u32 len)
{
	return pl_pool_at(cache, pl_random_below(&cache->rng, len));
}

/* Removes and returns a uniform choice among the unprotected members. */
static inline u32 pl_pool_pop(struct pl_cache *cache, struct pl_pool *pool)
{
	u32 slot;

	do {
		slot = pl_pool_pick(cache, pool->len);
	} while (unlikely(pl_protected(cache, slot)));
	pl_pool_remove(cache, pool, slot);
	return slot;
}

/*
 * Picks one of the cache's frames, empty ones included, and evicts its page
 * unless that is @spare or protected.
 */
static inline void pl_pool_evict_frame(struct pl_cache *cache,
				       struct pl_pool *pool, u32 spare)
{
	u32 slot, frame = pl_random_below(&cache->rng, cache->capacity);

	if (frame >= pool->len)
		return;
	slot = pl_pool_at(cache, frame);
	if (slot == spare || pl_protected(cache, slot))
		return;
	pl_pool_remove(cache, pool, slot);
	pl_evict(cache, slot);
}

/* Shows the members from position @from up to, but without, @to. */
static inline void pl_pool_describe(const struct pl_cache *cache, u32 from,
				    u32 to, const char *name,
				    struct pl_view *view)
{
	view->group(view, name);
	while (from < to)
		view->page(view, pl_pool_at(cache, from++), 0);
}

/* Ready-made operations for a policy whose state is one pool. */

static inline u32 pl_bag_evict(struct pl_cache *cache)
{
	return pl_pool_pop(cache, cache->state);
}

static inline void pl_bag_insert(struct pl_cache *cache, u32 slot)
{
	pl_pool_add(cache, cache->state, slot);
}

static inline void pl_bag_remove(struct pl_cache *cache, u32 slot)
{
	pl_pool_remove(cache, cache->state, slot);
}

static inline void pl_bag_describe(const struct pl_cache *cache,
				   struct pl_view *view)
{
	const struct pl_pool *pool = cache->state;

	pl_pool_describe(cache, 0, pool->len, "pages", view);
}

#endif /* _PAGELAB_POOL_H */
