// SPDX-License-Identifier: GPL-2.0
/*
 * LRU-Random (Reineke and Salinger, "On the Smoothness of Paging Algorithms").
 * A miss empties the i-th oldest of the k frames with probability 1/(i H_k).
 * Empty frames are the oldest.
 */
#include <pagelab/rank.h>

/*
 * Draws i from 1 to @n with weight 1/i, in integers: a uniform power of two b,
 * then a uniform i from b to 2b - 1, which is accepted with probability b/i.
 */
static u32 harmonic_draw(struct pl_rng *rng, u32 n)
{
	for (;;) {
		u32 base = 1U << pl_random_below(rng, 32 - __builtin_clz(n));
		u32 i = base + pl_random_below(rng, base);

		if (i <= n && pl_random_below(rng, i) < base)
			return i;
	}
}

static int lru_random_reserve(struct pl_cache *cache, u32 slots)
{
	return pl_ranks_reserve(cache, cache->state, slots);
}

static void lru_random_insert(struct pl_cache *cache, u32 slot)
{
	pl_ranks_push(cache, cache->state, slot);
}

static void lru_random_remove(struct pl_cache *cache, u32 slot)
{
	pl_ranks_remove(cache, cache->state, slot);
}

static void lru_random_hit(struct pl_cache *cache, u32 slot)
{
	lru_random_remove(cache, slot);
	lru_random_insert(cache, slot);
}

/* Empties one of @frames. Returns its page, or PL_NONE if that must stay. */
static u32 lru_random_take(struct pl_cache *cache, u32 frames)
{
	struct pl_ranks *ranks = cache->state;
	u32 slot, empty = frames - ranks->len;
	u32 i = harmonic_draw(&cache->rng, frames);

	if (i <= empty)
		return PL_NONE;
	slot = pl_ranks_at(ranks, i - empty - 1);
	if (pl_protected(cache, slot))
		return PL_NONE;
	lru_random_remove(cache, slot);
	return slot;
}

static void lru_random_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	u32 victim = lru_random_take(cache, cache->capacity);

	if (victim != PL_NONE)
		pl_evict(cache, victim);
}

static u32 lru_random_evict(struct pl_cache *cache)
{
	u32 victim;

	do {
		victim = lru_random_take(cache, cache->resident);
	} while (victim == PL_NONE);
	return victim;
}

static void lru_random_describe(const struct pl_cache *cache,
				struct pl_view *view)
{
	u32 rank;

	view->group(view, "queue");
	for (rank = 0; rank < cache->resident; rank++)
		view->page(view, pl_ranks_at(cache->state, rank), 0);
}

PL_POLICY(lru_random,
	  .name = "lru-random",
	  .description = "evict the i-th oldest page with probability 1/(i H_k)",
	  .competitive = "k",
	  .smoothness = "(k, 2dk); (1, 17d/6) for k = 2",
	  .randomized = true,
	  .state_size = sizeof(struct pl_ranks),
	  .reserve = lru_random_reserve,
	  .exit = pl_ranks_exit,
	  .hit = lru_random_hit,
	  .miss = lru_random_miss,
	  .evict = lru_random_evict,
	  .insert = lru_random_insert,
	  .remove = lru_random_remove,
	  .describe = lru_random_describe);
