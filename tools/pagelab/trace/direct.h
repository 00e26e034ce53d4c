/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An array by index, of which only the leaves in use take memory. The blocks of
 * a disk are small numbers, but they come in clusters that lie far apart.
 */
#ifndef _PL_TRACE_DIRECT_H
#define _PL_TRACE_DIRECT_H

#include <pagelab/port.h>

/**
 * struct pl_direct - zeroed, it is empty
 * @leaves: where each starts in @entries; 0, where all are 0, if it is not in use
 * @nr_leaves: length of @leaves
 * @entries: the leaves in use, zero at first
 * @last: where the last of them starts
 */
struct pl_direct {
	u32 *leaves;
	u32 nr_leaves;
	u32 *entries;
	u32 last;
};

/*
 * Finds the @places in @direct->entries of @n @indexes, and has them fetched.
 * Returns false if an index is too large for an array of about @nr_names.
 */
bool pl_direct_place(struct pl_direct *direct, const u64 *indexes, size_t n,
		     u64 nr_names, u32 *places);

/* The entry of @index, or 0 if it has none. */
u32 pl_direct_find(const struct pl_direct *direct, u64 index);

/* Moves @index up to the first that has an entry. Returns that, or 0 at the end. */
u32 pl_direct_next(const struct pl_direct *direct, u64 *index);

/* Leaves it empty. */
void pl_direct_destroy(struct pl_direct *direct);

#endif /* _PL_TRACE_DIRECT_H */
