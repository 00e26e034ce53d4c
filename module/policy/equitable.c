// SPDX-License-Identifier: GPL-2.0
/*
 * Equitable, built as OnlineMin (Brodal, Moruz and Negoescu), which has the
 * same distribution.
 *
 * The pages that OPT might hold form layers L1 to Lk, of which L1 to Lj never
 * hold more than j resident pages; all other pages are L0. A page entering the
 * layers draws a priority. A miss in Li evicts the lowest priority in L1 to Lj,
 * for the least j >= i at which those hold j resident pages; a miss in L0, the
 * lowest of all. The requested page then becomes Lk, and the layer that it
 * left (Lk if it was in L0) joins the one below.
 *
 * Layers are runs of the pages in their order of last use, so a flag on the
 * first page of each describes them. There are always as many layers as
 * resident pages, which extends the rule to a cache that is not full.
 */
#include <pagelab/rank.h>

/* A slot's tag. Its member field is its priority, below U32_MAX. */
#define EQ_DRAWN 0x1 /* it has a priority */
#define EQ_CACHED 0x2
#define EQ_OPENS 0x4 /* the first page of a layer */
#define EQ_HIDDEN 0x8 /* protected, and set aside by eq_lowest() */

#define EQ_PAGES_PER_FRAME 3 /* the most that the layers hold */

/**
 * struct eq_span - what is known of consecutive cells; zeroed, of none
 * @excess: resident pages less layers opened; never positive from cell 0
 * @peak: the highest excess from the first cell up to any other, or 0
 * @opener: one past the last cell that opens a layer, or 0
 * @lowest: the slot of the resident page of the lowest priority, or PL_NONE,
 *	under the complement of that priority
 *
 * So spans join by sums and maxima, without a branch to mispredict.
 */
struct eq_span {
	s32 excess;
	s32 peak;
	u32 opener;
	u64 lowest;
};

static inline struct eq_span eq_join(struct eq_span a, struct eq_span b)
{
	return (struct eq_span){
		.excess = a.excess + b.excess,
		.peak = max(a.peak, a.excess + b.peak),
		.opener = max(a.opener, b.opener),
		.lowest = max(a.lowest, b.lowest),
	};
}

/* A hole reads as slot PL_NONE, whose tag is 0. */
static inline struct eq_span eq_cell(const struct pl_cache *cache, u32 cell)
{
	const struct pl_ranks *ranks = cache->state;
	u32 slot = ranks->cells[cell];
	u8 tag = cache->slots[slot].tag;
	u64 eligible = (tag & (EQ_CACHED | EQ_HIDDEN)) == EQ_CACHED;
	s32 opens = !!(tag & EQ_OPENS), excess = !!(tag & EQ_CACHED) - opens;

	return (struct eq_span){
		.excess = excess,
		.peak = excess > 0,
		.opener = -opens & (cell + 1),
		.lowest = -eligible & ((u64)~cache->slots[slot].member << 32 | slot),
	};
}

/* From the start of the block of @last up to that cell. */
static struct eq_span eq_scan(const struct pl_cache *cache, u32 last)
{
	struct eq_span span = {};
	u32 cell;

	for (cell = last - last % PL_RANK_BLOCK; cell <= last; cell++)
		span = eq_join(span, eq_cell(cache, cell));
	return span;
}

static void eq_summarize(struct pl_cache *cache, u32 block)
{
	struct pl_ranks *ranks = cache->state;
	struct eq_span *spans = ranks->summaries;
	u32 node = ranks->blocks + block;

	spans[node] = eq_scan(cache, (block + 1) * PL_RANK_BLOCK - 1);
	while (node /= 2)
		spans[node] = eq_join(spans[2 * node], spans[2 * node + 1]);
}

/* All pages up to and with @slot or, for PL_NONE, all pages. */
static struct eq_span eq_up_to(const struct pl_cache *cache, u32 slot)
{
	const struct pl_ranks *ranks = cache->state;
	const struct eq_span *spans = ranks->summaries;
	u32 node, cell = cache->slots[slot].position;
	struct eq_span span;

	if (slot == PL_NONE)
		return spans[1];
	span = eq_scan(cache, cell);
	for (node = ranks->blocks + cell / PL_RANK_BLOCK; node > 1; node /= 2)
		if (node % 2)
			span = eq_join(spans[node - 1], span);
	return span;
}

/* The first block after @block in which *@excess rises to 0. */
static u32 eq_tight_block(const struct pl_ranks *ranks, u32 block, s32 *excess)
{
	const struct eq_span *spans = ranks->summaries;
	u32 node = ranks->blocks + block;

	for (;;) {
		while (node % 2)
			node /= 2;
		if (*excess + spans[++node].peak >= 0)
			break;
		*excess += spans[node].excess;
	}
	while (node < ranks->blocks) {
		node *= 2;
		if (*excess + spans[node].peak < 0)
			*excess += spans[node++].excess;
	}
	return node - ranks->blocks;
}

/* The first page from @slot on up to which as many are resident as may be. */
static u32 eq_tight(const struct pl_cache *cache, u32 slot)
{
	const struct pl_ranks *ranks = cache->state;
	s32 excess = eq_up_to(cache, slot).excess;
	u32 cell = cache->slots[slot].position;

	while (excess < 0) {
		if (++cell % PL_RANK_BLOCK == 0)
			cell = PL_RANK_BLOCK *
			       eq_tight_block(ranks, cell / PL_RANK_BLOCK - 1,
					      &excess);
		excess += eq_cell(cache, cell).excess;
	}
	return ranks->cells[cell];
}

static void eq_toggle(struct pl_cache *cache, u32 slot, u8 flag)
{
	cache->slots[slot].tag ^= flag;
	eq_summarize(cache, cache->slots[slot].position / PL_RANK_BLOCK);
}

/*
 * The unprotected page of the lowest priority in eq_up_to(@last), or PL_NONE.
 * The nodes chain the protected pages that are hidden meanwhile.
 */
static u32 eq_lowest(struct pl_cache *cache, u32 last)
{
	u32 slot, hidden = PL_NONE;

	for (;;) {
		slot = eq_up_to(cache, last).lowest & U32_MAX;
		if (!pl_protected(cache, slot))
			break;
		eq_toggle(cache, slot, EQ_HIDDEN);
		*pl_node(cache, u32, slot) = hidden;
		hidden = slot;
	}
	for (; hidden != PL_NONE; hidden = *pl_node(cache, u32, hidden))
		eq_toggle(cache, hidden, EQ_HIDDEN);
	return slot;
}

/* The layer of @slot, or for PL_NONE the last layer, joins the one below. */
static void eq_merge(struct pl_cache *cache, u32 slot)
{
	const struct pl_ranks *ranks = cache->state;

	eq_toggle(cache, ranks->cells[eq_up_to(cache, slot).opener - 1], EQ_OPENS);
}

/* Pages before the first layer have joined L0. */
static void eq_prune(struct pl_cache *cache)
{
	struct pl_ranks *ranks = cache->state;

	while (ranks->len) {
		u32 slot = pl_ranks_at(ranks, 0);

		if (cache->slots[slot].tag & EQ_OPENS)
			break;
		pl_ranks_remove(cache, ranks, slot);
		pl_forget(cache, slot);
	}
}

static void eq_bury(struct pl_cache *cache, u32 slot)
{
	eq_toggle(cache, slot, EQ_CACHED);
	pl_keep_ghost(cache, slot);
}

/* A resident page takes its layer along; a ghost hands it to a later page. */
static void equitable_remove(struct pl_cache *cache, u32 slot)
{
	u8 tag = cache->slots[slot].tag & (EQ_CACHED | EQ_OPENS);

	if (tag == EQ_CACHED)
		eq_merge(cache, slot);
	else if (tag == EQ_OPENS)
		eq_toggle(cache, eq_tight(cache, slot), EQ_OPENS);
	pl_ranks_remove(cache, cache->state, slot);
	eq_prune(cache);
}

static void equitable_insert(struct pl_cache *cache, u32 slot)
{
	struct pl_slot *page = &cache->slots[slot];

	if (!page->tag)
		page->member = pl_random_below(&cache->rng, U32_MAX);
	page->tag = EQ_CACHED | EQ_OPENS | EQ_DRAWN;
	pl_ranks_push(cache, cache->state, slot);
}

static void equitable_hit(struct pl_cache *cache, u32 slot)
{
	equitable_remove(cache, slot);
	equitable_insert(cache, slot);
}

/*
 * Serves a miss in a layer. Once the layers are at their limit, one in L0
 * counts as one in L1. The rest are left to equitable_evict().
 */
static void equitable_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	struct pl_ranks *ranks = cache->state;
	u32 from = ghost ? slot : PL_NONE, victim = PL_NONE;

	if (!ghost && ranks->len >= EQ_PAGES_PER_FRAME * cache->capacity)
		from = pl_ranks_at(ranks, 0);
	if (from != PL_NONE && cache->resident == cache->capacity)
		victim = eq_lowest(cache, eq_tight(cache, from));

	if (victim != PL_NONE) {
		eq_bury(cache, victim);
		eq_merge(cache, from);
		pl_evict(cache, victim);
	}
	if (ghost)
		equitable_remove(cache, slot);
	else if (victim != PL_NONE)
		eq_prune(cache);
}

static u32 equitable_evict(struct pl_cache *cache)
{
	u32 victim = eq_lowest(cache, PL_NONE);

	eq_bury(cache, victim);
	eq_merge(cache, PL_NONE);
	eq_prune(cache);
	return victim;
}

static int equitable_reserve(struct pl_cache *cache, u32 slots)
{
	struct pl_ranks *ranks = cache->state;

	ranks->summary_size = sizeof(struct eq_span);
	ranks->summarize = eq_summarize;
	return pl_ranks_reserve(cache, ranks, slots);
}

static void equitable_describe(const struct pl_cache *cache,
			       struct pl_view *view)
{
	const struct pl_ranks *ranks = cache->state;
	u32 rank, layer = 0;

	view->group(view, "layers");
	for (rank = 0; rank < ranks->len; rank++) {
		u32 slot = pl_ranks_at(ranks, rank);

		layer += !!(cache->slots[slot].tag & EQ_OPENS);
		view->page(view, slot, layer);
	}
}

PL_POLICY(equitable,
	  .name = "equitable",
	  .description = "evict by random priority among the pages OPT might hold",
	  .competitive = "H_k",
	  .smoothness = "(H_k, 2d H_k); not smooth",
	  .randomized = true,
	  .state_size = sizeof(struct pl_ranks),
	  .node_size = sizeof(u32),
	  .reserve = equitable_reserve,
	  .exit = pl_ranks_exit,
	  .hit = equitable_hit,
	  .miss = equitable_miss,
	  .evict = equitable_evict,
	  .insert = equitable_insert,
	  .remove = equitable_remove,
	  .describe = equitable_describe);
