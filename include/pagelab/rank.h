/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A rank tree: a sequence that grows at its end, loses entries anywhere and
 * finds the n-th of them, each in O(log n) amortized.
 *
 * Entries lie in an array of cells, with holes, which is packed whenever its
 * end is reached. A complete binary tree counts them: node 1 is the root, and
 * node @blocks + b covers block b of the cells. When the array is packed
 * depends on ->reserve(), so a decision may rest on the order of two cells but
 * never on a cell's number.
 *
 * An entry is a slot, whose position field holds its cell. A slot can have a
 * second entry, slot | PL_RANK_SECOND, which uses its member field.
 */
#ifndef _PAGELAB_RANK_H
#define _PAGELAB_RANK_H

#include <pagelab/policy.h>

#define PL_RANK_BLOCK 16U /* cells */
#define PL_RANK_SECOND 0x80000000U

/**
 * struct pl_ranks - zeroed, it is empty
 * @cells: entries, oldest first, and PL_NONE for holes
 * @counts: by node, the entries below it
 * @summaries: by node, @summary_size bytes for the policy
 * @blocks: a power of two
 * @end: this cell and those after it are holes
 * @len: entries
 * @summary_size: optional; set before pl_ranks_reserve()
 * @summarize: with @summary_size. An entry in @block changed: recompute the
 *	summary of its node and of those above.
 */
struct pl_ranks {
	u32 *cells;
	u32 *counts;
	void *summaries;
	u32 blocks;
	u32 end;
	u32 len;
	size_t summary_size;
	void (*summarize)(struct pl_cache *cache, u32 block);
};

static inline u32 *pl_ranks_cell(const struct pl_cache *cache, u32 entry)
{
	struct pl_slot *slot = &cache->slots[entry & ~PL_RANK_SECOND];

	return entry & PL_RANK_SECOND ? &slot->member : &slot->position;
}

/* Makes room for @entries. Returns 0 or -ENOMEM. May sleep. */
int pl_ranks_reserve(struct pl_cache *cache, struct pl_ranks *ranks,
		     u64 entries);

/* The ->exit() of a policy whose state begins with a rank tree. */
void pl_ranks_exit(struct pl_cache *cache);

void pl_ranks_push(struct pl_cache *cache, struct pl_ranks *ranks, u32 entry);
void pl_ranks_remove(struct pl_cache *cache, struct pl_ranks *ranks, u32 entry);

/* The entry that has @rank entries before it. @rank is below ranks->len. */
u32 pl_ranks_at(const struct pl_ranks *ranks, u32 rank);

/* The number of entries before @cell. */
u32 pl_ranks_before(const struct pl_ranks *ranks, u32 cell);

#endif /* _PAGELAB_RANK_H */
