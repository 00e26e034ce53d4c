// SPDX-License-Identifier: GPL-2.0
/*
 * ARC (Megiddo and Modha, 2003). T1 holds the pages that were used once and T2
 * those used again, each in LRU order; B1 and B2 are their ghosts. A request
 * for a ghost moves the target size of T1 in favour of the list it came from.
 */
#include <pagelab/ghost.h>

enum { ARC_T1, ARC_T2, ARC_B1, ARC_B2 }; /* tags */

#define ARC_ONE (1ULL << 32) /* a page, in fixed point */

struct arc {
	struct pl_list lists[4];
	u64 target; /* the paper's p, in fixed point */
	bool from_b2; /* the page being admitted was a ghost in B2 */
};

/* T1 with B1 has at most k pages, and all four lists have at most 2k. */
static void arc_trim(struct pl_cache *cache)
{
	struct pl_list *lists = cache->state;
	u32 k = cache->capacity, rest;

	pl_ghost_trim(cache, &lists[ARC_B1], k - min(lists[ARC_T1].len, k));
	rest = lists[ARC_T1].len + lists[ARC_T2].len + lists[ARC_B1].len;
	pl_ghost_trim(cache, &lists[ARC_B2], 2 * k - min(rest, 2 * k));
}

static void arc_hit(struct pl_cache *cache, u32 slot)
{
	struct arc *arc = cache->state;

	if (likely(cache->slots[slot].tag == ARC_T2))
		pl_list_renew(cache, &arc->lists[ARC_T2], slot);
	else
		pl_tagged_move(cache, slot, ARC_T2);
}

/* The rarer a ghost list's pages, the more a request for one of them tells. */
static u64 arc_step(const struct pl_list *own, const struct pl_list *other)
{
	if (own->len >= other->len)
		return ARC_ONE;
	return div64_u64(other->len * ARC_ONE, own->len);
}

static void arc_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	struct arc *arc = cache->state;
	const struct pl_list *b1 = &arc->lists[ARC_B1];
	const struct pl_list *b2 = &arc->lists[ARC_B2];

	if (!ghost)
		return;
	arc->from_b2 = cache->slots[slot].tag == ARC_B2;
	if (arc->from_b2)
		arc->target -= min(arc_step(b2, b1), arc->target);
	else
		arc->target = min(arc->target + arc_step(b1, b2),
				  cache->capacity * ARC_ONE);
	pl_tagged_remove(cache, slot);
	cache->slots[slot].tag = ARC_T2;
}

/* The paper's REPLACE. */
static u32 arc_evict(struct pl_cache *cache)
{
	struct arc *arc = cache->state;
	u64 t1 = arc->lists[ARC_T1].len * ARC_ONE;
	u8 first = t1 + arc->from_b2 > arc->target ? ARC_T1 : ARC_T2;
	u32 slot = pl_list_pop(cache, &arc->lists[first]) ?:
		   pl_list_pop(cache, &arc->lists[!first]);

	pl_ghost_add(cache, slot, cache->slots[slot].tag + ARC_B1);
	if (unlikely(cache->resident > cache->capacity))
		arc_trim(cache);
	return slot;
}

static void arc_insert(struct pl_cache *cache, u32 slot)
{
	struct arc *arc = cache->state;

	arc->from_b2 = false;
	pl_tagged_insert(cache, slot);
	arc_trim(cache);
}

static void arc_resize(struct pl_cache *cache, u32 old_capacity)
{
	struct arc *arc = cache->state;

	arc->target = min(arc->target, cache->capacity * ARC_ONE);
	arc_trim(cache);
}

static void arc_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct arc *arc = cache->state;

	pl_list_describe(cache, &arc->lists[ARC_T1], "T1", view);
	pl_list_describe(cache, &arc->lists[ARC_T2], "T2", view);
	pl_list_describe(cache, &arc->lists[ARC_B1], "B1", view);
	pl_list_describe(cache, &arc->lists[ARC_B2], "B2", view);
	view->value(view, "p", arc->target / ARC_ONE);
}

PL_POLICY(arc,
	  .name = "arc",
	  .description = "balance recency against frequency by the hits on ghosts",
	  .state_size = sizeof(struct arc),
	  .hit = arc_hit,
	  .miss = arc_miss,
	  .evict = arc_evict,
	  .insert = arc_insert,
	  .remove = pl_tagged_remove,
	  .resize = arc_resize,
	  .describe = arc_describe);
