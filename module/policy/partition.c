// SPDX-License-Identifier: GPL-2.0
/*
 * Partition (McGeoch and Sleator, 1991).
 *
 * The pages that OPT might hold form sets, oldest first. A miss on any other
 * page closes the newest set and evicts a uniformly chosen page; every other
 * request moves its page to the newest set. A closed set j has k_j j-marks,
 * each on a page that is in the set or has the mark of the set before. Of
 * those candidates exactly one has no j-mark: the set's loser, a ghost. A miss
 * on a loser takes the marks, from its set's on, of a uniformly chosen marked
 * page, and again from the next set that it then loses in, until a resident
 * page has given way. Sets up to one whose label k_j is 0 are forgotten.
 *
 * All this is one sequence, in which each set's pages are followed by a second
 * entry of its loser. A page has the marks of the sets that end between its
 * two entries, and k_j is the pages less the ends up to the end of set j.
 */
#include <pagelab/rank.h>

/* Finding a marked page takes O(k) draws when k_j is small, hence a limit. */
#define PARTITION_MAX_CAPACITY 65536

/* The paper's sets pile up without bound. Beyond this the oldest two merge. */
static u32 partition_max_sets(const struct pl_cache *cache)
{
	return max(2 * cache->capacity, 64U);
}

/**
 * struct partition_span - what is known of consecutive cells
 * @balance: pages less ends of sets
 * @lowest: the least balance from the first cell up to an end, or NO_END
 */
struct partition_span {
	s32 balance;
	s32 lowest;
};

#define NO_END (1 << 30) /* stays large when a balance is added */

struct partition {
	struct pl_ranks ranks;
	u32 sets; /* closed ones */
};

static u32 end_of(u32 loser)
{
	return loser | PL_RANK_SECOND;
}

static bool is_end(u32 entry)
{
	return entry & PL_RANK_SECOND;
}

static void partition_summarize(struct pl_cache *cache, u32 block)
{
	struct pl_ranks *ranks = cache->state;
	struct partition_span *spans = ranks->summaries, span = { 0, NO_END };
	const u32 *cells = &ranks->cells[block * PL_RANK_BLOCK];
	u32 i, node = ranks->blocks + block;

	for (i = 0; i < PL_RANK_BLOCK; i++) {
		span.balance += (cells[i] != PL_NONE) - 2 * is_end(cells[i]);
		span.lowest = min(span.lowest,
				  is_end(cells[i]) ? span.balance : NO_END);
	}
	spans[node] = span;
	while (node /= 2) {
		const struct partition_span *pair = &spans[2 * node];

		spans[node].balance = pair[0].balance + pair[1].balance;
		spans[node].lowest = min(pair[0].lowest,
					 pair[0].balance + pair[1].lowest);
	}
}

/* The loser of the oldest set. */
static u32 partition_first_loser(const struct pl_ranks *ranks)
{
	const struct partition_span *spans = ranks->summaries;
	const u32 *cell;
	u32 node = 1;

	while (node < ranks->blocks)
		node = 2 * node + (spans[2 * node].lowest > NO_END / 2);
	cell = &ranks->cells[(node - ranks->blocks) * PL_RANK_BLOCK];
	while (!is_end(*cell))
		cell++;
	return *cell & ~PL_RANK_SECOND;
}

/* Takes a loser out. The rest of its set joins the next. */
static void partition_dissolve(struct pl_cache *cache, u32 loser)
{
	struct partition *partition = cache->state;

	pl_ranks_remove(cache, &partition->ranks, end_of(loser));
	pl_ranks_remove(cache, &partition->ranks, loser);
	partition->sets--;
}

/* Dissolving the oldest set changes no other label. */
static void partition_prune(struct pl_cache *cache)
{
	struct partition *partition = cache->state;
	const struct partition_span *spans = partition->ranks.summaries;

	while (spans[1].lowest <= 0 ||
	       partition->sets > partition_max_sets(cache)) {
		u32 loser = partition_first_loser(&partition->ranks);

		partition_dissolve(cache, loser);
		pl_forget(cache, loser);
	}
}

/* A uniform choice among the pages that have the mark of @loser's set. */
static u32 partition_draw_marked(struct pl_cache *cache, u32 loser)
{
	const struct pl_ranks *ranks = cache->state;
	u32 end = *pl_ranks_cell(cache, end_of(loser));
	u32 entry, before = pl_ranks_before(ranks, end);

	do {
		entry = pl_ranks_at(ranks, pl_random_below(&cache->rng, before));
	} while (is_end(entry) || (!pl_resident(cache, entry) &&
				   *pl_ranks_cell(cache, end_of(entry)) <= end));
	return entry;
}

static void partition_set_loser(struct pl_cache *cache, u32 end, u32 loser)
{
	struct pl_ranks *ranks = cache->state;

	ranks->cells[end] = end_of(loser);
	*pl_ranks_cell(cache, end_of(loser)) = end;
}

/* Returns the page that gave @slot its frame, or PL_NONE if it is protected. */
static u32 partition_take_marks(struct pl_cache *cache, u32 slot)
{
	for (;;) {
		u32 end = *pl_ranks_cell(cache, end_of(slot));
		u32 donor = partition_draw_marked(cache, slot);
		u32 next_end = *pl_ranks_cell(cache, end_of(donor));

		if (pl_protected(cache, donor))
			return PL_NONE;
		partition_set_loser(cache, end, donor);
		if (pl_resident(cache, donor))
			return donor;
		partition_set_loser(cache, next_end, slot);
	}
}

static void partition_remove(struct pl_cache *cache, u32 slot)
{
	if (pl_resident(cache, slot))
		pl_ranks_remove(cache, cache->state, slot);
	else
		partition_dissolve(cache, slot);
	partition_prune(cache);
}

static void partition_insert(struct pl_cache *cache, u32 slot)
{
	pl_ranks_push(cache, cache->state, slot);
}

static void partition_hit(struct pl_cache *cache, u32 slot)
{
	partition_remove(cache, slot);
	partition_insert(cache, slot);
}

/* A loser that takes no frame from another page starts anew. */
static void partition_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	u32 victim = PL_NONE;

	if (!ghost)
		return;
	if (cache->resident == cache->capacity)
		victim = partition_take_marks(cache, slot);
	if (victim == PL_NONE) {
		partition_remove(cache, slot);
		return;
	}
	pl_keep_ghost(cache, victim);
	pl_evict(cache, victim);
	pl_ranks_remove(cache, cache->state, slot);
	partition_prune(cache);
}

static u32 partition_evict(struct pl_cache *cache)
{
	struct partition *partition = cache->state;
	struct pl_ranks *ranks = &partition->ranks;
	u32 entry;

	do {
		entry = pl_ranks_at(ranks,
				    pl_random_below(&cache->rng, ranks->len));
	} while (is_end(entry) || !pl_resident(cache, entry) ||
		 pl_protected(cache, entry));
	pl_keep_ghost(cache, entry);
	pl_ranks_push(cache, ranks, end_of(entry));
	partition->sets++;
	partition_prune(cache);
	return entry;
}

static int partition_reserve(struct pl_cache *cache, u32 slots)
{
	struct pl_ranks *ranks = cache->state;

	ranks->summary_size = sizeof(struct partition_span);
	ranks->summarize = partition_summarize;
	return pl_ranks_reserve(cache, ranks, 2ULL * slots);
}

static void partition_describe(const struct pl_cache *cache,
			       struct pl_view *view)
{
	const struct pl_ranks *ranks = cache->state;
	u32 rank, set = 1;

	view->group(view, "sets");
	for (rank = 0; rank < ranks->len; rank++) {
		u32 entry = pl_ranks_at(ranks, rank);

		if (is_end(entry))
			set++;
		else
			view->page(view, entry, set);
	}
}

PL_POLICY(partition,
	  .name = "partition",
	  .description = "evict by random marks on the pages OPT might hold",
	  .competitive = "H_k, until it has max(2k, 64) sets",
	  .smoothness = "(H_k, 2d H_k), likewise; not smooth",
	  .randomized = true,
	  .max_capacity = PARTITION_MAX_CAPACITY,
	  .state_size = sizeof(struct partition),
	  .reserve = partition_reserve,
	  .exit = pl_ranks_exit,
	  .hit = partition_hit,
	  .miss = partition_miss,
	  .evict = partition_evict,
	  .insert = partition_insert,
	  .remove = partition_remove,
	  .describe = partition_describe);
