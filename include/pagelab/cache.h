/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A cache: one policy instance and the set of pages that it keeps.
 *
 * Callers name pages by small dense numbers. Policies never see those: the
 * cache gives each page that is resident, or remembered as a ghost, a slot.
 * Slots are handed out in an order that depends on the events alone, so a
 * renaming of the pages cannot change a decision.
 *
 * The caller serializes all calls on one cache.
 */
#ifndef _PAGELAB_CACHE_H
#define _PAGELAB_CACHE_H

#include <pagelab/random.h>
#include <pagelab/spec.h>

#define PL_MAX_CAPACITY (1U << 30)
#define PL_DEFAULT_SEED 1

/* No slot. It is zero so that zeroed lists are empty. */
#define PL_NONE 0U

#define PL_SLOT_RESIDENT 0x1
#define PL_SLOT_GHOST 0x2 /* with RESIDENT: a ghost once evicted */
#define PL_SLOT_PROTECTED 0x4 /* part of the set being served */
#define PL_SLOT_INCOMING 0x8 /* missed, and waiting for room */

struct pl_link {
	u32 older;
	u32 newer;
};

/**
 * struct pl_slot - what is known of one page
 * @link: the policy's, for <pagelab/list.h>
 * @position: the policy's, for <pagelab/pool.h>
 * @member: likewise
 * @page: the engine's: the page, or in a free slot the next free slot
 * @status: the engine's: PL_SLOT_*
 * @tag: the policy's, zero for a page new to it; say, the list it is on
 * @uses: the policy's, zero for a page new to it; say, a reference bit
 */
struct pl_slot {
	union {
		struct pl_link link;
		struct {
			u32 position;
			u32 member;
		};
	};
	u32 page;
	u8 status;
	u8 tag;
	u16 uses;
};

/**
 * struct pl_observer - hears of a cache's decisions; any hook may be NULL
 * @track: the cache now has a slot for the page
 * @untrack: it no longer has one
 * @evict: the policy evicted the page; comes before any @untrack
 */
struct pl_observer {
	void (*track)(struct pl_observer *observer, u32 page);
	void (*untrack)(struct pl_observer *observer, u32 page);
	void (*evict)(struct pl_observer *observer, u32 page);
};

struct pl_counts {
	u64 requests;
	u64 faults;
	u64 evictions;
};

static inline struct pl_counts pl_counts_add(struct pl_counts a,
					     struct pl_counts b)
{
	return (struct pl_counts){
		.requests = a.requests + b.requests,
		.faults = a.faults + b.faults,
		.evictions = a.evictions + b.evictions,
	};
}

struct pl_cache {
	/* A policy may read these, and write to what they point at. */
	struct pl_slot *slots;
	void *state; /* state_size bytes, zeroed at first */
	void *nodes; /* node_size bytes a slot; see pl_node() */
	u32 capacity; /* in pages, at least 1 */
	u32 resident; /* pages, at most capacity between requests */
	u32 nr_slots; /* every slot number is below this */
	bool in_set; /* a set is being served: some slots are protected */
	struct pl_rng rng; /* the only source of chance */

	/* The rest is the engine's. */
	s32 *slot_of; /* by page: its slot, negated for a ghost, or PL_NONE */
	u32 nr_pages; /* length of slot_of */
	u32 current_slot; /* of the page being requested */
	u32 free_slot; /* head of the free list */
	u32 fresh_slot; /* this slot and all above were never used */
	u32 used_slots;
	const char *broken; /* how the policy misbehaved, until it is mended */
	struct pl_observer *observer;
	struct pl_counts counts;
	struct pl_spec spec; /* lru, if the policy misbehaved */
	struct pl_spec deposed; /* that policy; else its type is NULL */
	void *deposed_state; /* its state; until then, state for lru */
};

/* These may sleep. */
int pl_cache_create(struct pl_cache **cache, const char *policy, u32 capacity,
		    u64 seed, struct pl_error *error);
void pl_cache_destroy(struct pl_cache *cache);
int pl_cache_grow(struct pl_cache *cache, u32 pages, u32 requests);

/*
 * pl_cache_reserve - prepare for @requests requests for pages below @pages
 *
 * Serving and preloading never allocate, so this comes first. Memory follows
 * the pages seen, not the capacity. Returns 0 or -ENOMEM. May sleep.
 */
static inline int pl_cache_reserve(struct pl_cache *cache, u32 pages,
				   u32 requests)
{
	if (likely(pages <= cache->nr_pages &&
		   requests < cache->nr_slots - cache->used_slots))
		return 0;
	return pl_cache_grow(cache, pages, requests);
}

/* The rest neither sleeps nor fails. */
void pl_cache_serve(struct pl_cache *cache, const u32 *pages, size_t n);

/* All @n pages become resident together; a set over capacity is split. */
void pl_cache_serve_set(struct pl_cache *cache, const u32 *pages, size_t n);

/*
 * Fills an empty cache with distinct @pages, least recently used first, at no
 * cost in requests or faults. If they do not all fit, the last ones stay.
 */
void pl_cache_preload(struct pl_cache *cache, const u32 *pages, size_t n);

/* The page is gone, and so is its ghost. That is no eviction. */
void pl_cache_drop(struct pl_cache *cache, u32 page);

/* Evicts until the pages fit. pl_spec_allows() must allow @capacity. */
void pl_cache_resize(struct pl_cache *cache, u32 capacity);

static inline bool pl_cache_holds(const struct pl_cache *cache, u32 page)
{
	return page < cache->nr_pages && cache->slot_of[page] > 0;
}

/* Bytes held by the cache itself, without what its policy allocated. */
size_t pl_cache_footprint(const struct pl_cache *cache);

#endif /* _PAGELAB_CACHE_H */
