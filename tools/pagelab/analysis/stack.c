// SPDX-License-Identifier: GPL-2.0
/*
 * Every request takes the next position in a window, and vacates the position
 * that its page had. A page's depth is then the number of later positions less
 * the vacated ones among them. Those are kept in a bitmap under a shallow tree
 * of counts, whose nodes are updated by one vector addition each, so a request
 * costs no branch that depends on its depth. When the window is used up, the
 * entries move to its start.
 */
#include "analysis/stack.h"
#include "util/memory.h"

#define WORD_SHIFT 6
#define FAN_SHIFT 4
#define FAN (1U << FAN_SHIFT)
#define MAX_LEVELS DIV_ROUND_UP(32 - WORD_SHIFT, FAN_SHIFT)

/* Positions a page: more make compaction rarer, fewer keep the tree cached. */
#define WINDOW_FACTOR 4
#define MIN_WINDOW (1U << 14)
#define MAX_WINDOW (U32_MAX - MIN_WINDOW + 1)

#define BATCH 1024
#define LOOKAHEAD 32

#define NOWHERE 0 /* position 0 is never taken */

/* The choice among clones is made before ThreadSanitizer is ready for it. */
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define __vectorized __attribute__((target_clones("avx2", "default")))
#else
#define __vectorized
#endif

#define LANES 8

typedef u32 lanes_t __attribute__((vector_size(LANES * sizeof(u32)), aligned(4), may_alias));

/* By child, the vacated positions under the children after it. */
struct node {
	u32 later[FAN];
};

/**
 * struct window - which positions are vacated
 * @size: the number of positions, a multiple of MIN_WINDOW
 * @nr_levels: of the tree
 * @levels: the nodes, lowest level first, in one allocation with @vacated
 * @vacated: a bit a position
 * @bytes: of that allocation
 */
struct window {
	u32 size;
	unsigned int nr_levels;
	struct node *levels[MAX_LEVELS];
	u64 *vacated;
	size_t bytes;
};

/**
 * struct pl_stack
 * @window: the positions
 * @next: the first position that was never taken
 * @position: by page, or NOWHERE; it is as long as @depths.count
 * @holes: positions of the holes, as a heap with the topmost first
 * @nr_holes: how many there are
 * @max_holes: length of @holes
 * @depths: the counts
 */
struct pl_stack {
	struct window window;
	u32 next;
	u32 *position;
	u32 *holes;
	size_t nr_holes;
	size_t max_holes;
	struct pl_depths depths;
};

static unsigned int child_shift(unsigned int level)
{
	return WORD_SHIFT + level * FAN_SHIFT;
}

static size_t nodes_at(u32 size, unsigned int level)
{
	return ((size - 1) >> child_shift(level)) / FAN + 1;
}

static void window_alloc(struct window *window, u32 size)
{
	unsigned int level, nr_levels = 0;
	size_t nr_nodes = 0;
	struct node *nodes;

	do {
		nr_nodes += nodes_at(size, nr_levels);
	} while (nodes_at(size, nr_levels++) > 1);

	window->bytes = nr_nodes * sizeof(*nodes) + size / 8;
	nodes = pl_big_alloc(window->bytes, 1);
	for (level = 0; level < nr_levels; level++) {
		window->levels[level] = nodes;
		nodes += nodes_at(size, level);
	}
	window->vacated = (u64 *)nodes;
	window->nr_levels = nr_levels;
	window->size = size;
}

static __always_inline u32 vacated_after(const struct window *window, u32 at)
{
	u32 child = at >> WORD_SHIFT;
	u32 sum = __builtin_popcountll(window->vacated[child] >> (at % 64));
	unsigned int level;

	for (level = 0; level < window->nr_levels; level++, child /= FAN)
		sum += window->levels[level][child / FAN].later[child % FAN];
	return sum;
}

/* The @n positions from @at lie in one word of the bitmap. */
static __always_inline void vacate(const struct window *window, u32 at, u32 n)
{
	static const u32 masks[2 * FAN] = { [0 ... FAN - 1] = U32_MAX };
	u32 child = at >> WORD_SHIFT;
	unsigned int level, i;

	window->vacated[child] |= U64_MAX >> (64 - n) << (at % 64);
	for (level = 0; level < window->nr_levels; level++, child /= FAN) {
		u32 *later = window->levels[level][child / FAN].later;
		const u32 *before = &masks[FAN - child % FAN];

#pragma GCC unroll 2
		for (i = 0; i < FAN; i += LANES)
			*(lanes_t *)&later[i] += *(const lanes_t *)&before[i] & n;
	}
}

/* Moves the entries to the start of an empty window, in the same order. */
static __vectorized void renumber(struct pl_stack *stack)
{
	const struct window window = stack->window;
	u32 vacated = vacated_after(&window, NOWHERE);
	u32 *position = stack->position;
	size_t i;

	/* NOWHERE has them all after it, so it stays as it is. */
	for (i = 0; i < stack->depths.len; i++)
		position[i] -= vacated - vacated_after(&window, position[i]);
	for (i = 0; i < stack->nr_holes; i++)
		stack->holes[i] -= vacated -
				   vacated_after(&window, stack->holes[i]);
	stack->next -= vacated;
}

struct pl_stack *pl_stack_create(void)
{
	struct pl_stack *stack = pl_alloc(1, sizeof(*stack));

	window_alloc(&stack->window, MIN_WINDOW);
	stack->next = NOWHERE + 1;
	return stack;
}

void pl_stack_destroy(struct pl_stack *stack)
{
	if (!stack)
		return;
	pl_big_free(stack->window.levels[0]);
	pl_big_free(stack->position);
	free(stack->holes);
	pl_big_free(stack->depths.count);
	free(stack);
}

/* A hole is only made from a page, so entries never outnumber the pages. */
void pl_stack_reserve(struct pl_stack *stack, u32 pages)
{
	u32 old = stack->depths.len;
	u64 len = max_t(u64, pages, min(old + old / 2, MAX_WINDOW / 2));
	u64 size = DIV_ROUND_UP(len * WINDOW_FACTOR, MIN_WINDOW) * MIN_WINDOW;

	if (pages <= old)
		return;
	if (len > MAX_WINDOW / 2)
		pl_out_of_memory();
	renumber(stack);
	pl_big_free(stack->window.levels[0]);
	window_alloc(&stack->window, min_t(u64, size, MAX_WINDOW));
	stack->position = pl_big_resize(stack->position, len, sizeof(u32));
	stack->depths.count = pl_big_resize(stack->depths.count, len, sizeof(u64));
	stack->depths.len = len;
}

void pl_stack_drop(struct pl_stack *stack, u32 page)
{
	size_t i = stack->nr_holes;
	u32 at;

	if (page >= stack->depths.len || stack->position[page] == NOWHERE)
		return;
	pl_make_room(stack->holes, stack->max_holes, i + 1);
	at = stack->position[page];
	stack->position[page] = NOWHERE;
	for (; i && stack->holes[(i - 1) / 2] < at; i = (i - 1) / 2)
		stack->holes[i] = stack->holes[(i - 1) / 2];
	stack->holes[i] = at;
	stack->nr_holes++;
}

/*
 * A page was taken from @at, below the topmost hole. The caches that missed
 * and reach down to that hole fill it rather than evict. Those that hit have
 * as many free frames as before, so the hole moves to where the page was.
 * Returns the position to vacate.
 */
static u32 fill_hole(struct pl_stack *stack, u32 at)
{
	u32 *holes = stack->holes, top = holes[0];
	size_t i, child;

	if (at == NOWHERE)
		at = holes[--stack->nr_holes];
	for (i = 0; (child = 2 * i + 1) < stack->nr_holes; i = child) {
		if (child + 1 < stack->nr_holes && holes[child + 1] > holes[child])
			child++;
		if (holes[child] < at)
			break;
		holes[i] = holes[child];
	}
	holes[i] = at;
	return top;
}

/* The higher levels are small enough to stay cached. */
static __always_inline void prefetch(const struct window *window, u32 at)
{
	__builtin_prefetch(&window->vacated[at >> WORD_SHIFT], 1);
	__builtin_prefetch(&window->levels[0][at >> child_shift(1)], 1);
}

/* The window has room for all @n. */
static __vectorized void measure(struct pl_stack *stack, const u32 *pages,
				 size_t n, u32 *depths)
{
	const struct window window = stack->window;
	u32 *position = stack->position, next = stack->next, run;
	size_t i;

	for (i = 0; i < n; i++) {
		if (i + LOOKAHEAD < n)
			__builtin_prefetch(&position[pages[i + LOOKAHEAD]], 1);
		depths[i] = position[pages[i]];
		position[pages[i]] = next + i;
	}
	for (i = 0; i < n; i += run, next += run) {
		u32 at = depths[i];

		run = 1;
		if (i + LOOKAHEAD < n)
			prefetch(&window, depths[i + LOOKAHEAD]);
		depths[i] = at == NOWHERE ? PL_COLD :
			    next - at - 1 - vacated_after(&window, at);
		if (unlikely(stack->nr_holes) && stack->holes[0] > at) {
			vacate(&window, fill_hole(stack, at), 1);
		} else if (at != NOWHERE) {
			/* Pages that come in the order of last time are equally deep. */
			while (i + run < n && depths[i + run] == at + run &&
			       (at + run) % 64)
				depths[i + run++] = depths[i];
			vacate(&window, at, run);
		}
	}
	stack->next = next;
}

void pl_stack_measure(struct pl_stack *stack, const u32 *pages, size_t n,
		      u32 *depths)
{
	size_t done, part;

	for (done = 0; done < n; done += part) {
		part = min_t(size_t, n - done, BATCH);
		if (part > stack->window.size - stack->next) {
			renumber(stack);
			memset(stack->window.levels[0], 0, stack->window.bytes);
		}
		measure(stack, pages + done, part, depths + done);
	}
}

static void count(struct pl_depths *counts, const u32 *depths, size_t n)
{
	size_t i, run;

	for (i = 0; i < n; i += run) {
		u32 depth = depths[i];

		if (i + LOOKAHEAD < n && depths[i + LOOKAHEAD] != PL_COLD)
			__builtin_prefetch(&counts->count[depths[i + LOOKAHEAD]], 1);
		for (run = 1; i + run < n && depths[i + run] == depth; run++)
			;
		if (depth == PL_COLD)
			counts->cold += run;
		else
			counts->count[depth] += run;
	}
}

static void serve(struct pl_stack *stack, const u32 *pages, size_t n,
		  bool counted)
{
	u32 depths[BATCH];
	size_t done, part;

	for (done = 0; done < n; done += part) {
		part = min_t(size_t, n - done, BATCH);
		pl_stack_measure(stack, pages + done, part, depths);
		if (counted)
			count(&stack->depths, depths, part);
	}
}

void pl_stack_serve(struct pl_stack *stack, const u32 *pages, size_t n)
{
	serve(stack, pages, n, true);
}

void pl_stack_preload(struct pl_stack *stack, const u32 *pages, size_t n)
{
	serve(stack, pages, n, false);
}

const struct pl_depths *pl_stack_depths(const struct pl_stack *stack)
{
	return &stack->depths;
}
