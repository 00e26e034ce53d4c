// SPDX-License-Identifier: GPL-2.0
/* Segmented LRU: a page must be used twice to join those that are kept. */
#include <pagelab/list.h>

enum { TRIAL, KEPT }; /* a slot's tag, and an index into the state's lists */

static void slru_hit(struct pl_cache *cache, u32 slot)
{
	struct pl_list *lists = cache->state;

	pl_tagged_move(cache, slot, KEPT);
	while (lists[KEPT].len > pl_percent(cache, pl_param(cache, 0)))
		pl_tagged_move(cache, lists[KEPT].oldest, TRIAL);
}

static u32 slru_evict(struct pl_cache *cache)
{
	struct pl_list *lists = cache->state;

	return pl_list_pop(cache, &lists[TRIAL]) ?:
	       pl_list_pop(cache, &lists[KEPT]);
}

PL_POLICY(slru,
	  .name = "slru",
	  .description = "segmented LRU: evict pages that were used once first",
	  .params[0] = { .name = "kept", .initial = 80, .max = 100,
			 .help = "percent of the cache for pages used twice" },
	  .state_size = 2 * sizeof(struct pl_list),
	  .hit = slru_hit,
	  .evict = slru_evict,
	  .insert = pl_tagged_insert, /* a new page's tag is 0, TRIAL */
	  .remove = pl_tagged_remove);
PL_PLUGIN(slru);

MODULE_DESCRIPTION("Segmented LRU for pagelab");
MODULE_LICENSE("GPL");
