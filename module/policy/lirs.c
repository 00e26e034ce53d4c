// SPDX-License-Identifier: GPL-2.0
/*
 * LIRS (Jiang and Zhang, 2002). Most frames go to the LIR pages, those of low
 * inter-reference recency. The others, HIR pages, share a short queue, from
 * which the victims come. A stack has all pages in order of last use, back to
 * the oldest LIR page. An HIR page that is requested while still on the stack
 * came back sooner than that page will, so the two change roles.
 */
#include <pagelab/list.h>

enum { LIRS_HIR_PERCENT };

/* A slot's tag. */
#define LIRS_LIR 0x1
#define LIRS_STACKED 0x2

#define LIRS_STACK_PER_FRAME 2 /* beyond this the oldest ghosts go */

/* The stack uses the slots' links, and the other two lists the nodes. */
struct lirs {
	struct pl_list stack;
	struct pl_list queue; /* resident HIR pages */
	struct pl_list ghosts; /* the other HIR pages, all on the stack */
	u32 nr_lir;
	u32 max_lir;
};

static struct pl_chain lirs_chain(const struct pl_cache *cache)
{
	return (struct pl_chain){ cache->nodes, sizeof(struct pl_link) };
}

static void lirs_unstack(struct pl_cache *cache, u32 slot)
{
	struct lirs *lirs = cache->state;

	pl_list_remove(cache, &lirs->stack, slot);
	cache->slots[slot].tag = 0;
}

static void lirs_forget(struct pl_cache *cache, u32 slot)
{
	struct lirs *lirs = cache->state;

	lirs_unstack(cache, slot);
	pl_chain_remove(lirs_chain(cache), &lirs->ghosts, slot);
	pl_forget(cache, slot);
}

/* Leaves an LIR page at the bottom of the stack. */
static void lirs_prune(struct pl_cache *cache)
{
	struct lirs *lirs = cache->state;
	u32 slot;

	while ((slot = lirs->stack.oldest) &&
	       !(cache->slots[slot].tag & LIRS_LIR)) {
		if (pl_resident(cache, slot))
			lirs_unstack(cache, slot);
		else
			lirs_forget(cache, slot);
	}
}

/* The oldest LIR page becomes an HIR page. */
static void lirs_demote(struct pl_cache *cache)
{
	struct lirs *lirs = cache->state;
	u32 slot = lirs->stack.oldest;

	lirs_unstack(cache, slot);
	lirs->nr_lir--;
	pl_chain_push(lirs_chain(cache), &lirs->queue, slot);
	lirs_prune(cache);
}

static void lirs_enforce_limits(struct pl_cache *cache)
{
	struct lirs *lirs = cache->state;

	lirs_prune(cache);
	while (lirs->nr_lir > lirs->max_lir)
		lirs_demote(cache);
	while (lirs->stack.len > LIRS_STACK_PER_FRAME * cache->capacity &&
	       lirs->ghosts.len)
		lirs_forget(cache, lirs->ghosts.oldest);
}

/* Takes @slot off the lists, but leaves its tag. */
static void lirs_unlink(struct pl_cache *cache, u32 slot)
{
	struct lirs *lirs = cache->state;
	u8 tag = cache->slots[slot].tag;

	if (tag & LIRS_STACKED)
		pl_list_remove(cache, &lirs->stack, slot);
	if (tag & LIRS_LIR)
		lirs->nr_lir--;
	else if (pl_resident(cache, slot))
		pl_chain_remove(lirs_chain(cache), &lirs->queue, slot);
	else
		pl_chain_remove(lirs_chain(cache), &lirs->ghosts, slot);
}

/* A page that was on the stack becomes an LIR page, as any does while few are. */
static void lirs_insert(struct pl_cache *cache, u32 slot)
{
	struct lirs *lirs = cache->state;

	if (cache->slots[slot].tag || lirs->nr_lir < lirs->max_lir) {
		cache->slots[slot].tag = LIRS_STACKED | LIRS_LIR;
		lirs->nr_lir++;
	} else {
		cache->slots[slot].tag = LIRS_STACKED;
		pl_chain_push(lirs_chain(cache), &lirs->queue, slot);
	}
	pl_list_push(cache, &lirs->stack, slot);
	lirs_enforce_limits(cache);
}

static void lirs_hit(struct pl_cache *cache, u32 slot)
{
	lirs_unlink(cache, slot);
	lirs_insert(cache, slot);
}

static void lirs_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	if (ghost)
		lirs_unlink(cache, slot);
}

static u32 lirs_evict(struct pl_cache *cache)
{
	struct lirs *lirs = cache->state;
	u32 slot = pl_chain_victim(cache, lirs_chain(cache), &lirs->queue);

	/* A set may protect the whole queue. */
	while (unlikely(slot == PL_NONE || pl_protected(cache, slot))) {
		lirs_demote(cache);
		slot = lirs->queue.newest;
	}
	pl_chain_remove(lirs_chain(cache), &lirs->queue, slot);
	if (cache->slots[slot].tag & LIRS_STACKED) {
		pl_keep_ghost(cache, slot);
		pl_chain_push(lirs_chain(cache), &lirs->ghosts, slot);
	}
	return slot;
}

static void lirs_remove(struct pl_cache *cache, u32 slot)
{
	lirs_unlink(cache, slot);
	lirs_prune(cache);
}

static void lirs_resize(struct pl_cache *cache, u32 old_capacity)
{
	u32 hir = pl_percent(cache, pl_param(cache, LIRS_HIR_PERCENT));
	struct lirs *lirs = cache->state;

	lirs->max_lir = cache->capacity - max(hir, 1U);
	lirs_enforce_limits(cache);
}

static int lirs_init(struct pl_cache *cache)
{
	lirs_resize(cache, 0);
	return 0;
}

static void lirs_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct lirs *lirs = cache->state;
	u32 slot;

	pl_chain_describe(cache, lirs_chain(cache), &lirs->queue, "HIR", view);
	view->group(view, "LIR");
	pl_list_for_each(slot, cache, &lirs->stack)
		if (cache->slots[slot].tag & LIRS_LIR)
			view->page(view, slot, 0);
	pl_chain_describe(cache, lirs_chain(cache), &lirs->ghosts, "ghosts",
			  view);
}

PL_POLICY(lirs,
	  .name = "lirs",
	  .description = "keep the pages whose last two requests were closest",
	  .params[LIRS_HIR_PERCENT] = {
		.name = "hir",
		.help = "the queue of other pages, in percent of the capacity",
		.initial = 1,
		.max = 100,
	  },
	  .state_size = sizeof(struct lirs),
	  .node_size = sizeof(struct pl_link),
	  .init = lirs_init,
	  .hit = lirs_hit,
	  .miss = lirs_miss,
	  .evict = lirs_evict,
	  .insert = lirs_insert,
	  .remove = lirs_remove,
	  .resize = lirs_resize,
	  .describe = lirs_describe);
