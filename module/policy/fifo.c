// SPDX-License-Identifier: GPL-2.0
/* First in, first out: pages queue in the order of loading. */
#include <pagelab/list.h>

static u32 fifo_evict(struct pl_cache *cache)
{
	struct pl_list *queue = cache->state;

	return pl_list_pop(cache, queue);
}

PL_POLICY(fifo,
	  .name = "fifo",
	  .description = "evict the page that was loaded first",
	  .competitive = "k",
	  .smoothness = "(k, 2dk); not smooth",
	  .state_size = sizeof(struct pl_list),
	  .evict = fifo_evict,
	  .insert = pl_queue_insert,
	  .remove = pl_queue_remove,
	  .describe = pl_queue_describe);
