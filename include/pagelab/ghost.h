/* SPDX-License-Identifier: GPL-2.0 */
/* Ghost queues: lists of pages that were evicted but are still remembered. */
#ifndef _PAGELAB_GHOST_H
#define _PAGELAB_GHOST_H

#include <pagelab/list.h>

/* Makes a ghost of a victim, on the list @tag; see pl_tagged_insert(). */
static inline void pl_ghost_add(struct pl_cache *cache, u32 slot, u8 tag)
{
	pl_keep_ghost(cache, slot);
	cache->slots[slot].tag = tag;
	pl_tagged_insert(cache, slot);
}

/* Forgets the oldest ghosts until at most @limit are left. */
static inline void pl_ghost_trim(struct pl_cache *cache, struct pl_list *ghosts,
				 u32 limit)
{
	while (ghosts->len > limit) {
		u32 slot = ghosts->oldest;

		pl_list_remove(cache, ghosts, slot);
		pl_list_prefetch(cache, ghosts);
		pl_forget(cache, slot);
	}
}

#endif /* _PAGELAB_GHOST_H */
