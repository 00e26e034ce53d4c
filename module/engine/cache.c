// SPDX-License-Identifier: GPL-2.0
/* A cache's life, and every event but the plain request of <pagelab/serve.h>. */
#include <pagelab/serve.h>

int pl_cache_create(struct pl_cache **out, const char *policy, u32 capacity,
		    u64 seed, struct pl_error *error)
{
	struct pl_cache *cache = pl_calloc(1, sizeof(*cache));
	const struct pl_policy_type *type;
	int ret;

	if (!cache)
		return pl_fail(error, -ENOMEM, "out of memory");
	ret = pl_spec_parse(&cache->spec, policy, strlen(policy), error);
	if (ret)
		goto free_cache;
	ret = pl_spec_allows(&cache->spec, capacity, error);
	if (ret)
		goto put_spec;

	type = cache->spec.type;
	cache->capacity = capacity;
	cache->rng.state = seed;
	cache->fresh_slot = PL_NONE + 1;
	cache->state = pl_calloc(1, type->state_size);
	cache->deposed_state = pl_calloc(1, pl_lru_policy.state_size);
	ret = cache->state && cache->deposed_state ? 0 : -ENOMEM;
	if (!ret && type->init)
		ret = type->init(cache);
	if (!ret) {
		*out = cache;
		return 0;
	}

	pl_fail(error, ret, "policy %s cannot start: %s", cache->spec.text,
		ret == -ENOMEM ? "out of memory" : "it refuses its parameters");
	pl_free(cache->deposed_state);
	pl_free(cache->state);
put_spec:
	pl_spec_put(&cache->spec);
free_cache:
	pl_free(cache);
	return ret;
}

void pl_cache_destroy(struct pl_cache *cache)
{
	u32 slot;

	if (!cache)
		return;
	if (cache->deposed.type) {
		swap(cache->spec, cache->deposed);
		swap(cache->state, cache->deposed_state);
	}
	if (cache->spec.type->exit)
		cache->spec.type->exit(cache);
	if (cache->observer && cache->observer->untrack)
		for (slot = PL_NONE + 1; slot < cache->fresh_slot; slot++)
			if (cache->slots[slot].status)
				pl_slot_release(cache, slot);
	pl_spec_put(&cache->spec);
	pl_free(cache->slot_of);
	pl_free(cache->nodes);
	pl_free(cache->slots);
	pl_free(cache->deposed_state);
	pl_free(cache->state);
	pl_free(cache);
}

/* Slot numbers must fit a signed slot_of entry. */
#define MAX_SLOTS (U32_MAX / 2)

static int grow_slots(struct pl_cache *cache, u32 len)
{
	const struct pl_policy_type *type = cache->spec.type;
	u32 old = cache->nr_slots;

	if (pl_grow(&cache->slots, old, len, sizeof(*cache->slots)))
		return -ENOMEM;
	if (type->node_size && pl_grow(&cache->nodes, old, len, type->node_size))
		return -ENOMEM;
	if (type->reserve && type->reserve(cache, len))
		return -ENOMEM;
	cache->nr_slots = len;
	return 0;
}

int pl_cache_grow(struct pl_cache *cache, u32 pages, u32 requests)
{
	/* A page has at most one slot, and slot PL_NONE is nobody's. */
	u64 slots = min_t(u64, (u64)cache->used_slots + requests,
			  max(pages, cache->nr_pages)) + 1;

	if (pages > cache->nr_pages) {
		u32 len = pl_with_slack(pages, U32_MAX);

		if (pl_grow(&cache->slot_of, cache->nr_pages, len,
			    sizeof(*cache->slot_of)))
			return -ENOMEM;
		cache->nr_pages = len;
	}
	if (slots <= cache->nr_slots)
		return 0;
	if (slots > MAX_SLOTS)
		return -ENOMEM;
	return grow_slots(cache, pl_with_slack(slots, MAX_SLOTS));
}

size_t pl_cache_footprint(const struct pl_cache *cache)
{
	const struct pl_policy_type *type = cache->spec.type;

	return sizeof(*cache) + type->state_size +
	       cache->nr_pages * sizeof(*cache->slot_of) +
	       cache->nr_slots * (sizeof(*cache->slots) + type->node_size);
}

/*
 * Hands the resident pages of a policy that misbehaved to lru, and finishes
 * the request that it left open. The policy's ->exit() may sleep, so it has to
 * wait for pl_cache_destroy().
 */
static void depose_policy(struct pl_cache *cache)
{
	const struct pl_policy_type *lru = &pl_lru_policy;
	u32 slot;

	pr_warn("pagelab: policy %s %s; lru takes its place\n",
		cache->spec.text, cache->broken);
	cache->broken = NULL;
	if (!cache->deposed.type) {
		cache->deposed = cache->spec;
		cache->spec = (struct pl_spec){ .type = lru, .text = "lru" };
		swap(cache->state, cache->deposed_state);
	}
	memset(cache->state, 0, lru->state_size);

	for (slot = PL_NONE + 1; slot < cache->fresh_slot; slot++) {
		if (cache->slots[slot].status == PL_SLOT_GHOST)
			pl_slot_release(cache, slot);
		cache->slots[slot].status &= ~PL_SLOT_GHOST;
		if (cache->slots[slot].status & PL_SLOT_RESIDENT)
			lru->insert(cache, slot);
	}
	slot = cache->current_slot;
	if (slot != PL_NONE && cache->slots[slot].status == PL_SLOT_INCOMING &&
	    pl_make_way(cache, lru))
		pl_slot_admit(cache, lru, slot);
}

static void check_policy(struct pl_cache *cache)
{
	if (unlikely(cache->broken))
		depose_policy(cache);
	cache->current_slot = PL_NONE;
}

void pl_cache_recover(struct pl_cache *cache, const u32 *pages, size_t n)
{
	check_policy(cache);
	cache->spec.type->serve(cache, pages, n);
}

void pl_cache_serve(struct pl_cache *cache, const u32 *pages, size_t n)
{
	__pl_cache_serve(cache, pages, n);
}

static void protect(struct pl_cache *cache, const u32 *pages, size_t n, bool on)
{
	size_t i;

	for (i = 0; i < n; i++) {
		s32 slot = cache->slot_of[pages[i]];

		if (slot <= 0)
			continue;
		if (on)
			cache->slots[slot].status |= PL_SLOT_PROTECTED;
		else
			cache->slots[slot].status &= ~PL_SLOT_PROTECTED;
	}
	cache->in_set = on;
}

void pl_cache_serve_set(struct pl_cache *cache, const u32 *pages, size_t n)
{
	while (n) {
		size_t i, part = min_t(size_t, n, cache->capacity);

		protect(cache, pages, part, true);
		for (i = 0; i < part; i++) {
			pl_cache_serve(cache, &pages[i], 1);
			protect(cache, &pages[i], 1, true);
		}
		protect(cache, pages, part, false);
		pages += part;
		n -= part;
	}
}

void pl_cache_preload(struct pl_cache *cache, const u32 *pages, size_t n)
{
	size_t i;

	for (i = n - min_t(size_t, n, cache->capacity); i < n; i++) {
		pl_slot_admit(cache, cache->spec.type,
			      pl_slot_take(cache, pages[i]));
		check_policy(cache);
	}
}

void pl_cache_drop(struct pl_cache *cache, u32 page)
{
	u32 slot;

	if (page >= cache->nr_pages || cache->slot_of[page] == PL_NONE)
		return;
	slot = abs(cache->slot_of[page]);
	cache->spec.type->remove(cache, slot);

	/* The policy may have forgotten or evicted the slot itself. */
	if (cache->slot_of[page] > 0)
		cache->resident--;
	if (cache->slot_of[page] != PL_NONE)
		pl_slot_release(cache, slot);
	check_policy(cache);
}

void pl_cache_resize(struct pl_cache *cache, u32 capacity)
{
	u32 old = cache->capacity;

	if (capacity == old)
		return;
	cache->capacity = capacity;
	if (cache->spec.type->resize)
		cache->spec.type->resize(cache, old);
	check_policy(cache);
	while (cache->resident > capacity) {
		pl_slot_evict(cache, cache->spec.type->evict(cache));
		check_policy(cache);
	}
}
