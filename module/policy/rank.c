// SPDX-License-Identifier: GPL-2.0
/* The rank tree of <pagelab/rank.h>. */
#include <pagelab/rank.h>

#define MAX_ENTRIES (1U << 30)

/* Closes the holes, and builds the tree anew. */
static void pack(struct pl_cache *cache, struct pl_ranks *ranks)
{
	u32 cell, block, node, len = 0;

	for (cell = 0; cell < ranks->end; cell++) {
		u32 entry = ranks->cells[cell];

		if (entry == PL_NONE)
			continue;
		ranks->cells[cell] = PL_NONE;
		ranks->cells[len] = entry;
		*pl_ranks_cell(cache, entry) = len++;
	}
	ranks->end = len;

	for (block = 0; block < ranks->blocks; block++) {
		u32 count = min(len, PL_RANK_BLOCK);

		ranks->counts[ranks->blocks + block] = count;
		len -= count;
		if (ranks->summarize)
			ranks->summarize(cache, block);
	}
	for (node = ranks->blocks - 1; node; node--)
		ranks->counts[node] = ranks->counts[2 * node] +
				      ranks->counts[2 * node + 1];
}

/* A third of the cells or more are holes, which pays for pack(). */
int pl_ranks_reserve(struct pl_cache *cache, struct pl_ranks *ranks,
		     u64 entries)
{
	size_t old = ranks->blocks, blocks = old ?: 1;

	if (entries > MAX_ENTRIES)
		return -ENOMEM;
	while (blocks * PL_RANK_BLOCK <= entries + entries / 2)
		blocks *= 2;
	if (blocks == old)
		return 0;

	if (pl_grow(&ranks->cells, old, blocks, PL_RANK_BLOCK * sizeof(u32)) ||
	    pl_grow(&ranks->counts, old, blocks, 2 * sizeof(u32)) ||
	    pl_grow(&ranks->summaries, old, blocks, 2 * ranks->summary_size))
		return -ENOMEM;
	ranks->blocks = blocks;
	pack(cache, ranks);
	return 0;
}
EXPORT_SYMBOL_GPL(pl_ranks_reserve);

void pl_ranks_exit(struct pl_cache *cache)
{
	struct pl_ranks *ranks = cache->state;

	pl_free(ranks->summaries);
	pl_free(ranks->counts);
	pl_free(ranks->cells);
}
EXPORT_SYMBOL_GPL(pl_ranks_exit);

static void set_cell(struct pl_cache *cache, struct pl_ranks *ranks, u32 cell,
		     u32 entry)
{
	int change = entry == PL_NONE ? -1 : 1;
	u32 node, block = cell / PL_RANK_BLOCK;

	ranks->cells[cell] = entry;
	ranks->len += change;
	for (node = ranks->blocks + block; node; node /= 2)
		ranks->counts[node] += change;
	if (ranks->summarize)
		ranks->summarize(cache, block);
}

void pl_ranks_push(struct pl_cache *cache, struct pl_ranks *ranks, u32 entry)
{
	if (unlikely(ranks->end == ranks->blocks * PL_RANK_BLOCK))
		pack(cache, ranks);
	*pl_ranks_cell(cache, entry) = ranks->end;
	set_cell(cache, ranks, ranks->end++, entry);
}
EXPORT_SYMBOL_GPL(pl_ranks_push);

void pl_ranks_remove(struct pl_cache *cache, struct pl_ranks *ranks, u32 entry)
{
	set_cell(cache, ranks, *pl_ranks_cell(cache, entry), PL_NONE);
}
EXPORT_SYMBOL_GPL(pl_ranks_remove);

u32 pl_ranks_at(const struct pl_ranks *ranks, u32 rank)
{
	const u32 *cell;
	u32 node = 1;

	while (node < ranks->blocks) {
		u32 left = ranks->counts[2 * node];
		bool right = rank >= left;

		node = 2 * node + right;
		rank -= right ? left : 0;
	}
	cell = &ranks->cells[(node - ranks->blocks) * PL_RANK_BLOCK];
	for (rank++; rank; cell++)
		rank -= *cell != PL_NONE;
	return cell[-1];
}
EXPORT_SYMBOL_GPL(pl_ranks_at);

u32 pl_ranks_before(const struct pl_ranks *ranks, u32 cell)
{
	u32 node = ranks->blocks + cell / PL_RANK_BLOCK, rank = 0;

	while (cell % PL_RANK_BLOCK)
		rank += ranks->cells[--cell] != PL_NONE;
	for (; node > 1; node /= 2)
		if (node % 2)
			rank += ranks->counts[node - 1];
	return rank;
}
EXPORT_SYMBOL_GPL(pl_ranks_before);
