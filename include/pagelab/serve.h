/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine's request path. It is inline so that PL_POLICY() can compile it
 * once for each policy, with that policy's operations folded in.
 */
#ifndef _PAGELAB_SERVE_H
#define _PAGELAB_SERVE_H

#include <pagelab/type.h>

static __always_inline u32 pl_slot_take(struct pl_cache *cache, u32 page)
{
	u32 slot = cache->free_slot;

	if (likely(slot != PL_NONE))
		cache->free_slot = cache->slots[slot].page;
	else
		slot = cache->fresh_slot++;
	cache->used_slots++;
	cache->slots[slot].page = page;
	cache->slots[slot].tag = 0;
	cache->slots[slot].uses = 0;
	if (unlikely(cache->observer) && cache->observer->track)
		cache->observer->track(cache->observer, page);
	return slot;
}

static __always_inline void pl_slot_release(struct pl_cache *cache, u32 slot)
{
	u32 page = cache->slots[slot].page;

	cache->slot_of[page] = PL_NONE;
	cache->slots[slot].page = cache->free_slot;
	cache->slots[slot].status = 0;
	cache->free_slot = slot;
	cache->used_slots--;
	if (unlikely(cache->observer) && cache->observer->untrack)
		cache->observer->untrack(cache->observer, page);
}

/* Marks the cache broken and returns false if @slot may not be evicted. */
static __always_inline bool pl_slot_evict(struct pl_cache *cache, u32 slot)
{
	struct pl_slot *victim;

	if (unlikely(slot >= cache->fresh_slot || slot == cache->current_slot ||
		     (cache->slots[slot].status & ~PL_SLOT_GHOST) !=
			     PL_SLOT_RESIDENT)) {
		cache->broken = slot == PL_NONE ?
			"named no victim" :
			"named a victim that is not resident or is in use";
		return false;
	}

	victim = &cache->slots[slot];
	cache->resident--;
	cache->counts.evictions++;
	if (unlikely(cache->observer) && cache->observer->evict)
		cache->observer->evict(cache->observer, victim->page);
	if (unlikely(victim->status & PL_SLOT_GHOST)) {
		victim->status = PL_SLOT_GHOST;
		cache->slot_of[victim->page] = -(s32)slot;
	} else {
		pl_slot_release(cache, slot);
	}
	return true;
}

/* Makes room for one more page, unless the policy misbehaves. */
static __always_inline bool pl_make_way(struct pl_cache *cache,
					const struct pl_policy_type *type)
{
	/* One victim is the rule, which a plain loop cannot tell the compiler. */
	if (likely(cache->resident >= cache->capacity)) {
		do {
			if (unlikely(!pl_slot_evict(cache, type->evict(cache))))
				return false;
		} while (unlikely(cache->resident >= cache->capacity));
	}
	return true;
}

static __always_inline void pl_slot_admit(struct pl_cache *cache,
					  const struct pl_policy_type *type,
					  u32 slot)
{
	cache->slots[slot].status = PL_SLOT_RESIDENT;
	cache->slot_of[cache->slots[slot].page] = slot;
	cache->resident++;
	type->insert(cache, slot);
}

static __always_inline void pl_serve_hit(struct pl_cache *cache,
					 const struct pl_policy_type *type,
					 u32 slot)
{
	if (type->hit) {
		cache->current_slot = slot;
		type->hit(cache, slot);
	}
}

/* @ghost is the page's slot, or PL_NONE. */
static __always_inline void pl_serve_miss(struct pl_cache *cache,
					  const struct pl_policy_type *type,
					  u32 page, u32 ghost)
{
	u32 slot;

	cache->counts.faults++;

	/*
	 * Unless the policy has to meet the page first, the page inherits its
	 * victim's slot. A queue then stays in the order of memory.
	 */
	if (!type->miss && likely(!ghost)) {
		cache->current_slot = PL_NONE;
		if (likely(pl_make_way(cache, type))) {
			pl_slot_admit(cache, type, pl_slot_take(cache, page));
			return;
		}
	}
	slot = unlikely(ghost) ? ghost : pl_slot_take(cache, page);
	cache->slots[slot].status = PL_SLOT_INCOMING;
	cache->current_slot = slot;
	if (type->miss)
		type->miss(cache, slot, ghost);
	if (likely(!cache->broken && pl_make_way(cache, type)))
		pl_slot_admit(cache, type, slot);
}

/*
 * Requests between the two steps of pl_prefetch(), and after the second. The
 * kernel never knows so many in advance.
 */
#ifdef __KERNEL__
#define PL_LOOKAHEAD 0
#else
#define PL_LOOKAHEAD 48
#endif

/* A replay knows what comes, and need not wait for memory at every request. */
static __always_inline void pl_prefetch(const struct pl_cache *cache,
					const struct pl_policy_type *type,
					const u32 *pages)
{
	s32 known = cache->slot_of[pages[PL_LOOKAHEAD]];

	__builtin_prefetch(&cache->slot_of[pages[2 * PL_LOOKAHEAD]]);
	/* Ghosts are of use only to a policy that has ->miss(). */
	if (type->hit)
		__builtin_prefetch(cache->slots + (type->miss ? abs(known) : known));
}

/* Returns the requests served: @n, or fewer if the policy misbehaved. */
static __always_inline size_t pl_serve_pages(struct pl_cache *cache,
					     const struct pl_policy_type *type,
					     const u32 *pages, size_t n)
{
	const u32 *page = pages, *end = pages + n;
	const u32 *far = n > 2 * PL_LOOKAHEAD ? end - 2 * PL_LOOKAHEAD : pages;

	while (page < end && likely(!cache->broken)) {
		s32 known;

		/* In a loop of their own, hits keep the cache in registers. */
		for (;;) {
			if (PL_LOOKAHEAD && likely(page < far))
				pl_prefetch(cache, type, page);
			known = cache->slot_of[*page];
			if (known <= 0)
				break;
			pl_serve_hit(cache, type, known);
			if (unlikely(++page == end || cache->broken))
				return page - pages;
		}
		pl_serve_miss(cache, type, *page++, -known);
	}
	return page - pages;
}

/* Replaces a policy that misbehaved, and serves the @n requests that it left. */
void pl_cache_recover(struct pl_cache *cache, const u32 *pages, size_t n);

/* pl_cache_serve(), for where one more call would count. */
static inline void __pl_cache_serve(struct pl_cache *cache, const u32 *pages,
				    size_t n)
{
	size_t served;

	cache->counts.requests += n;
	served = cache->spec.type->serve(cache, pages, n);
	if (unlikely(cache->broken))
		pl_cache_recover(cache, pages + served, n - served);
	cache->current_slot = PL_NONE;
}

#endif /* _PAGELAB_SERVE_H */
