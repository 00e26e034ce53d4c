/* SPDX-License-Identifier: GPL-2.0 */
/*
 * LRU at every capacity at once (Mattson and others, 1970).
 *
 * The stack orders the pages by their last use, and lru at capacity k holds
 * its top k entries. So a request hits exactly if k is above its depth. A
 * dropped page leaves a hole, which stands for a free frame; without drops, a
 * page's depth is its age. Memory follows the pages, not the requests.
 */
#ifndef _PL_ANALYSIS_STACK_H
#define _PL_ANALYSIS_STACK_H

#include <pagelab/port.h>

/* The depth of a page that is not in the stack: no capacity would hold it. */
#define PL_COLD U32_MAX

/**
 * struct pl_depths - requests by depth; without drops, the characteristic vector
 * @count: by depth, the requests that found their page there
 * @len: length of @count; its last entries may be zero
 * @cold: first requests for a page, and first ones after it was dropped
 */
struct pl_depths {
	u64 *count;
	u32 len;
	u64 cold;
};

struct pl_stack;

struct pl_stack *pl_stack_create(void);
void pl_stack_destroy(struct pl_stack *stack);

/* Makes room for the pages below @pages. */
void pl_stack_reserve(struct pl_stack *stack, u32 pages);
void pl_stack_drop(struct pl_stack *stack, u32 page);

/* Serves @n requests for reserved pages, and counts them. */
void pl_stack_serve(struct pl_stack *stack, const u32 *pages, size_t n);

/* Serves them without counting: a warm start. */
void pl_stack_preload(struct pl_stack *stack, const u32 *pages, size_t n);

/* Serves them without counting, and gives each one's depth or PL_COLD. */
void pl_stack_measure(struct pl_stack *stack, const u32 *pages, size_t n,
		      u32 *depths);

/* What was counted so far. It changes with the stack and ends with it. */
const struct pl_depths *pl_stack_depths(const struct pl_stack *stack);

#endif /* _PL_ANALYSIS_STACK_H */
