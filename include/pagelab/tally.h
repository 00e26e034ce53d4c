/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tally orders slots by a count, and equal counts by recency, in constant
 * time. It is one list, in the slots' own links, and each run of equal counts
 * knows its end. A policy's nodes must begin with a struct pl_tally_node.
 */
#ifndef _PAGELAB_TALLY_H
#define _PAGELAB_TALLY_H

#include <pagelab/list.h>

/* There are no more runs than slots, so node i also stores run i. */
struct pl_tally_node {
	u64 count; /* of run i */
	u32 last; /* run i's newest slot or, if it is free, the next free run */
	u32 run; /* that slot i is in */
};

/* A zeroed tally is empty. */
struct pl_tally {
	struct pl_list list; /* lowest count first */
	u32 free_run;
	u32 nr_runs; /* that were ever used, from 1 */
};

static inline struct pl_tally_node *pl_tally_node(const struct pl_cache *cache,
						  u32 index)
{
	return cache->nodes + index * cache->spec.type->node_size;
}

static inline struct pl_tally_node *pl_tally_run(const struct pl_cache *cache,
						 u32 slot)
{
	return pl_tally_node(cache, pl_tally_node(cache, slot)->run);
}

/* Adds @slot with @count. The slots up to @older are those with lower counts. */
static inline void pl_tally_place(struct pl_cache *cache,
				  struct pl_tally *tally, u32 slot, u64 count,
				  u32 older)
{
	u32 next = older ? cache->slots[older].link.newer : tally->list.oldest;
	u32 run;

	if (next != PL_NONE && pl_tally_run(cache, next)->count == count) {
		run = pl_tally_node(cache, next)->run;
		older = pl_tally_node(cache, run)->last;
	} else {
		run = tally->free_run ?: ++tally->nr_runs;
		if (tally->free_run)
			tally->free_run = pl_tally_node(cache, run)->last;
		pl_tally_node(cache, run)->count = count;
	}
	pl_tally_node(cache, run)->last = slot;
	pl_tally_node(cache, slot)->run = run;
	pl_chain_insert(PL_SLOT_CHAIN(cache), &tally->list, older, slot);
}

/* Adds @slot with a count of 1. */
static inline void pl_tally_add(struct pl_cache *cache, struct pl_tally *tally,
				u32 slot)
{
	pl_tally_place(cache, tally, slot, 1, PL_NONE);
}

static inline void pl_tally_remove(struct pl_cache *cache,
				   struct pl_tally *tally, u32 slot)
{
	struct pl_tally_node *run = pl_tally_run(cache, slot);
	u32 older = cache->slots[slot].link.older;

	pl_list_remove(cache, &tally->list, slot);
	if (run->last != slot)
		return;
	if (older != PL_NONE && pl_tally_run(cache, older) == run) {
		run->last = older;
	} else {
		run->last = tally->free_run;
		tally->free_run = pl_tally_node(cache, slot)->run;
	}
}

/* Adds 1 to the count of @slot. */
static inline void pl_tally_raise(struct pl_cache *cache,
				  struct pl_tally *tally, u32 slot)
{
	const struct pl_tally_node *run = pl_tally_run(cache, slot);
	u32 older = run->last == slot ? cache->slots[slot].link.older :
					run->last;
	u64 count = run->count + 1;

	pl_tally_remove(cache, tally, slot);
	pl_tally_place(cache, tally, slot, count, older);
}

/* The first slot that is not protected. */
static inline u32 pl_tally_victim(const struct pl_cache *cache,
				  const struct pl_tally *tally)
{
	return pl_chain_victim(cache, PL_SLOT_CHAIN(cache), &tally->list);
}

static inline void pl_tally_describe(const struct pl_cache *cache,
				     const struct pl_tally *tally,
				     struct pl_view *view)
{
	u32 slot;

	view->group(view, "by count");
	pl_list_for_each(slot, cache, &tally->list)
		view->page(view, slot,
			   min_t(u64, pl_tally_run(cache, slot)->count, U32_MAX));
}

#endif /* _PAGELAB_TALLY_H */
