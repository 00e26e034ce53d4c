// SPDX-License-Identifier: GPL-2.0
#include "trace/direct.h"
#include "util/headroom.h"
#include "util/memory.h"

#define LEAF 64

/* How far indexes may reach; in the end, a few times what a table would take. */
#define FEW_NAMES_LEN (1U << 18)
#define MANY_NAMES 1024
#define MANY_NAMES_LEN (1U << 24)
#define LEN_PER_NAME 16
#define MAX_LEN (1U << 31)

static bool lengthen(struct pl_direct *direct, u64 index, u64 nr_names)
{
	u64 len = nr_names < MANY_NAMES ? FEW_NAMES_LEN :
		  max_t(u64, MANY_NAMES_LEN, LEN_PER_NAME * nr_names);

	if (index >= min_t(u64, len, MAX_LEN))
		return false;
	len = min(len, 2 * index);
	if (len > FEW_NAMES_LEN && 4 * len * sizeof(u32) > pl_headroom())
		return false;
	direct->nr_leaves = min_t(u64, len, MAX_LEN) / LEAF + 1;
	direct->leaves = pl_big_resize(direct->leaves, direct->nr_leaves,
				       sizeof(*direct->leaves));
	return true;
}

static u32 add_leaf(struct pl_direct *direct, u64 leaf)
{
	direct->last += LEAF;
	direct->entries = pl_big_resize(direct->entries, direct->last + LEAF,
					sizeof(*direct->entries));
	direct->leaves[leaf] = direct->last;
	return direct->last;
}

bool pl_direct_place(struct pl_direct *direct, const u64 *indexes, size_t n,
		     u64 nr_names, u32 *places)
{
	size_t i;

	for (i = 0; i < n; i++) {
		u64 index = indexes[i], leaf = index / LEAF;
		u32 start;

		if (unlikely(leaf >= direct->nr_leaves) &&
		    !lengthen(direct, index, nr_names))
			return false;
		start = direct->leaves[leaf];
		if (unlikely(!start))
			start = add_leaf(direct, leaf);
		places[i] = start + index % LEAF;
		__builtin_prefetch(&direct->entries[places[i]]);
	}
	return true;
}

u32 pl_direct_find(const struct pl_direct *direct, u64 index)
{
	if (index / LEAF >= direct->nr_leaves)
		return 0;
	return direct->entries[direct->leaves[index / LEAF] + index % LEAF];
}

u32 pl_direct_next(const struct pl_direct *direct, u64 *index)
{
	while (*index / LEAF < direct->nr_leaves) {
		u32 entry = pl_direct_find(direct, *index);

		if (entry)
			return entry;
		*index += direct->leaves[*index / LEAF] ? 1 : LEAF - *index % LEAF;
	}
	return 0;
}

void pl_direct_destroy(struct pl_direct *direct)
{
	pl_big_free(direct->leaves);
	pl_big_free(direct->entries);
	*direct = (struct pl_direct){};
}
