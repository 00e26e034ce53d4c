/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of slots, from oldest to newest. A zeroed list is empty. */
#ifndef _PAGELAB_LIST_H
#define _PAGELAB_LIST_H

#include <pagelab/policy.h>

struct pl_list {
	u32 oldest;
	u32 newest;
	u32 len;
};

/*
 * Where a list's links are. pl_list_*() use the one in every slot; a page that
 * is on two lists at once has the second link in its node, and pl_chain_*()
 * take PL_NODE_CHAIN() of it.
 */
struct pl_chain {
	char *links;
	size_t stride;
};

#define PL_CHAIN(array, type, member) \
	((struct pl_chain){ (char *)(array) + offsetof(type, member), \
			    sizeof(type) })
#define PL_SLOT_CHAIN(cache) PL_CHAIN((cache)->slots, struct pl_slot, link)
#define PL_NODE_CHAIN(cache, type, member) PL_CHAIN((cache)->nodes, type, member)

static inline struct pl_link *pl_chain_link(struct pl_chain chain, u32 slot)
{
	return (struct pl_link *)(chain.links + slot * chain.stride);
}

static inline void pl_chain_push(struct pl_chain chain, struct pl_list *list,
				 u32 slot)
{
	*pl_chain_link(chain, slot) = (struct pl_link){ list->newest, PL_NONE };
	if (likely(list->newest != PL_NONE))
		pl_chain_link(chain, list->newest)->newer = slot;
	else
		list->oldest = slot;
	list->newest = slot;
	list->len++;
}

/* Adds @slot just after @older or, if that is PL_NONE, as the oldest. */
static inline void pl_chain_insert(struct pl_chain chain, struct pl_list *list,
				   u32 older, u32 slot)
{
	u32 *next = older ? &pl_chain_link(chain, older)->newer : &list->oldest;

	*pl_chain_link(chain, slot) = (struct pl_link){ older, *next };
	if (*next != PL_NONE)
		pl_chain_link(chain, *next)->older = slot;
	else
		list->newest = slot;
	*next = slot;
	list->len++;
}

static inline void pl_chain_remove(struct pl_chain chain, struct pl_list *list,
				   u32 slot)
{
	struct pl_link link = *pl_chain_link(chain, slot);

	if (link.older != PL_NONE)
		pl_chain_link(chain, link.older)->newer = link.newer;
	else
		list->oldest = link.newer;
	if (link.newer != PL_NONE)
		pl_chain_link(chain, link.newer)->older = link.older;
	else
		list->newest = link.older;
	list->len--;
}

#define pl_chain_for_each(slot, chain, list) \
	for (slot = (list)->oldest; slot != PL_NONE; \
	     slot = pl_chain_link(chain, slot)->newer)

/* The oldest slot that is not protected, or PL_NONE. */
static inline u32 pl_chain_victim(const struct pl_cache *cache,
				  struct pl_chain chain,
				  const struct pl_list *list)
{
	u32 slot;

	pl_chain_for_each(slot, chain, list)
		if (likely(!pl_protected(cache, slot)))
			break;
	return slot;
}

static inline void pl_chain_describe(const struct pl_cache *cache,
				     struct pl_chain chain,
				     const struct pl_list *list,
				     const char *name, struct pl_view *view)
{
	u32 slot;

	view->group(view, name);
	pl_chain_for_each(slot, chain, list)
		view->page(view, slot, cache->slots[slot].uses);
}

#define pl_list_for_each(slot, cache, list) \
	pl_chain_for_each(slot, PL_SLOT_CHAIN(cache), list)

/* Adds @slot as the newest. */
static inline void pl_list_push(struct pl_cache *cache, struct pl_list *list,
				u32 slot)
{
	pl_chain_push(PL_SLOT_CHAIN(cache), list, slot);
}

static inline void pl_list_remove(struct pl_cache *cache, struct pl_list *list,
				  u32 slot)
{
	pl_chain_remove(PL_SLOT_CHAIN(cache), list, slot);
}

/* Makes @slot, which is on @list, the newest. */
static inline void pl_list_renew(struct pl_cache *cache, struct pl_list *list,
				 u32 slot)
{
	struct pl_slot *slots = cache->slots;
	struct pl_link link = slots[slot].link;
	u32 newest = list->newest;

	if (unlikely(slot == newest))
		return;
	if (likely(link.older != PL_NONE))
		slots[link.older].link.newer = link.newer;
	else
		list->oldest = link.newer;
	slots[link.newer].link.older = link.older;
	slots[slot].link = (struct pl_link){ newest, PL_NONE };
	slots[newest].link.newer = slot;
	list->newest = slot;
}

/*
 * For a list that is about to lose its oldest slots, which have long lain unused.
 * Unless it is inlined early, gcc takes it for a function without effect.
 */
static __always_inline void pl_list_prefetch(const struct pl_cache *cache,
					     const struct pl_list *list)
{
	const struct pl_slot *next = &cache->slots[list->oldest];

	__builtin_prefetch(&cache->slots[next->link.newer], 1);
	__builtin_prefetch(&cache->slot_of[next->page], 1);
}

/* Removes and returns the oldest slot that is not protected, or PL_NONE. */
static inline u32 pl_list_pop(struct pl_cache *cache, struct pl_list *list)
{
	u32 slot = pl_chain_victim(cache, PL_SLOT_CHAIN(cache), list);

	if (unlikely(slot == PL_NONE))
		return PL_NONE;
	pl_list_remove(cache, list, slot);
	pl_list_prefetch(cache, list);
	return slot;
}

static inline void pl_list_describe(const struct pl_cache *cache,
				    const struct pl_list *list,
				    const char *name, struct pl_view *view)
{
	pl_chain_describe(cache, PL_SLOT_CHAIN(cache), list, name, view);
}

/* @percent of the capacity, rounded down: the usual limit of a list. */
static inline u32 pl_percent(const struct pl_cache *cache, u32 percent)
{
	return div64_u64((u64)cache->capacity * percent, 100);
}

/* Ready-made operations for a policy whose state begins with one list. */

static inline void pl_queue_insert(struct pl_cache *cache, u32 slot)
{
	pl_list_push(cache, cache->state, slot);
}

static inline void pl_queue_renew(struct pl_cache *cache, u32 slot)
{
	pl_list_renew(cache, cache->state, slot);
}

static inline void pl_queue_remove(struct pl_cache *cache, u32 slot)
{
	pl_list_remove(cache, cache->state, slot);
}

static inline void pl_queue_describe(const struct pl_cache *cache,
				     struct pl_view *view)
{
	pl_list_describe(cache, cache->state, "queue", view);
}

/*
 * Ready-made operations for a policy whose state begins with an array of
 * lists, and whose slots are each tagged with the index of their list.
 */

static inline void pl_tagged_insert(struct pl_cache *cache, u32 slot)
{
	struct pl_list *lists = cache->state;

	pl_list_push(cache, &lists[cache->slots[slot].tag], slot);
}

static inline void pl_tagged_remove(struct pl_cache *cache, u32 slot)
{
	struct pl_list *lists = cache->state;

	pl_list_remove(cache, &lists[cache->slots[slot].tag], slot);
}

/* Makes @slot the newest of the list @tag. */
static inline void pl_tagged_move(struct pl_cache *cache, u32 slot, u8 tag)
{
	pl_tagged_remove(cache, slot);
	cache->slots[slot].tag = tag;
	pl_tagged_insert(cache, slot);
}

#endif /* _PAGELAB_LIST_H */
