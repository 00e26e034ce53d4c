// SPDX-License-Identifier: GPL-2.0
/* FIFO, but for the sin that it is told to commit in choosing a victim. */
#include <pagelab/list.h>

enum { NO_SIN, NO_VICTIM, WILD_SLOT, INCOMING_PAGE, EVICTED_PAGE, WILD_GHOST };

static void rogue_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	*pl_node(cache, u32, PL_NONE) = slot;
}

static u32 rogue_evict(struct pl_cache *cache)
{
	u32 slot = pl_list_pop(cache, cache->state);

	switch (pl_param(cache, 0)) {
	case NO_VICTIM:
		return PL_NONE;
	case WILD_SLOT:
		return U32_MAX;
	case INCOMING_PAGE:
		return *pl_node(cache, u32, PL_NONE);
	case EVICTED_PAGE:
		pl_evict(cache, slot);
		break;
	case WILD_GHOST:
		pl_forget(cache, U32_MAX);
		break;
	}
	return slot;
}

PL_POLICY(rogue,
	  .name = "rogue",
	  .params[0] = { .name = "sin", .max = WILD_GHOST },
	  .state_size = sizeof(struct pl_list),
	  .node_size = sizeof(u32),
	  .miss = rogue_miss,
	  .evict = rogue_evict,
	  .insert = pl_queue_insert,
	  .remove = pl_queue_remove);
PL_PLUGIN(rogue);

MODULE_DESCRIPTION("A pagelab policy that misbehaves, for tests");
MODULE_LICENSE("GPL");
