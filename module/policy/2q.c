// SPDX-License-Identifier: GPL-2.0
/*
 * 2Q (Johnson and Shasha, 1994), the full version. A new page passes through
 * the FIFO queue A1in, where hits do not count, and becomes a ghost in A1out.
 * Only a request for such a ghost admits a page to the LRU queue Am.
 */
#include <pagelab/ghost.h>

enum { TWOQ_A1IN, TWOQ_AM, TWOQ_A1OUT }; /* tags */
enum { TWOQ_IN_PERCENT, TWOQ_OUT_PERCENT };

static void twoq_trim(struct pl_cache *cache)
{
	struct pl_list *lists = cache->state;

	pl_ghost_trim(cache, &lists[TWOQ_A1OUT],
		      pl_percent(cache, pl_param(cache, TWOQ_OUT_PERCENT)));
}

static void twoq_resize(struct pl_cache *cache, u32 old_capacity)
{
	twoq_trim(cache);
}

static void twoq_hit(struct pl_cache *cache, u32 slot)
{
	if (cache->slots[slot].tag == TWOQ_AM)
		pl_tagged_move(cache, slot, TWOQ_AM);
}

static void twoq_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	if (!ghost)
		return;
	pl_tagged_remove(cache, slot);
	cache->slots[slot].tag = TWOQ_AM;
}

static u32 twoq_evict(struct pl_cache *cache)
{
	u32 slot, kin = pl_percent(cache, pl_param(cache, TWOQ_IN_PERCENT));
	struct pl_list *lists = cache->state;
	u8 first = lists[TWOQ_A1IN].len > kin ? TWOQ_A1IN : TWOQ_AM;

	slot = pl_list_pop(cache, &lists[first]) ?:
	       pl_list_pop(cache, &lists[!first]);
	if (cache->slots[slot].tag == TWOQ_A1IN) {
		pl_ghost_add(cache, slot, TWOQ_A1OUT);
		twoq_trim(cache);
	}
	return slot;
}

static void twoq_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct pl_list *lists = cache->state;

	pl_list_describe(cache, &lists[TWOQ_A1IN], "A1in", view);
	pl_list_describe(cache, &lists[TWOQ_AM], "Am", view);
	pl_list_describe(cache, &lists[TWOQ_A1OUT], "A1out", view);
}

PL_POLICY(twoq,
	  .name = "2q",
	  .description = "LRU for pages that return soon after leaving a FIFO queue",
	  .params[TWOQ_IN_PERCENT] = {
		.name = "in",
		.help = "the FIFO queue, in percent of the capacity",
		.initial = 25,
		.max = 100,
	  },
	  .params[TWOQ_OUT_PERCENT] = {
		.name = "out",
		.help = "ghosts, in percent of the capacity",
		.initial = 50,
		.max = 100,
	  },
	  .state_size = 3 * sizeof(struct pl_list),
	  .hit = twoq_hit,
	  .miss = twoq_miss,
	  .evict = twoq_evict,
	  .insert = pl_tagged_insert,
	  .remove = pl_tagged_remove,
	  .resize = twoq_resize,
	  .describe = twoq_describe);
