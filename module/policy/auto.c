// SPDX-License-Identifier: GPL-2.0
/*
 * A policy that picks its own setting. Three candidates, from one that suits
 * loops to plain LRU, run as small shadows on a sample of the pages, and the
 * cache follows the one that has lately faulted least. auto-split.h has the
 * rule that they share, and auto-panel.c makes the choice.
 */
#include "auto-panel.h"

/* A node is the time of its page's last use. */
struct chooser {
	struct split split;
	u32 now;
	u8 joining; /* the list of the page being admitted, or SPLIT_NOWHERE */
	struct panel panel;
};

static struct split_pages auto_pages(const struct pl_cache *cache)
{
	const struct chooser *chooser = cache->state;

	return (struct split_pages){ cache->slots, cache->nodes, chooser->now };
}

/* Shows a request to the panel, and returns the list that the page joins. */
static u8 auto_use(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;
	struct panel *panel = &chooser->panel;
	u8 list;

	if (panel_samples(cache, panel, slot) &&
	    pl_panel_request(cache, panel, slot))
		split_set(&chooser->split, cache->capacity, pl_panel_trials(panel));
	chooser->now++;
	list = split_use(&chooser->split, auto_pages(cache), slot);
	*pl_node(cache, u32, slot) = chooser->now;
	return list;
}

static void auto_hit(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;
	u8 list = auto_use(cache, slot);

	split_link(&chooser->split, auto_pages(cache), slot, list);
}

static void auto_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	struct chooser *chooser = cache->state;

	chooser->joining = auto_use(cache, slot);
}

static void auto_expire(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;
	u32 slot;

	while ((slot = split_expire(&chooser->split, auto_pages(cache))))
		if (!panel_knows(cache, slot))
			pl_forget(cache, slot);
}

static u32 auto_evict(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;
	u32 victim = split_evict(&chooser->split, auto_pages(cache),
				 chooser->joining);

	pl_keep_ghost(cache, victim);
	auto_expire(cache);
	return victim;
}

/* A page taken over from another policy had no miss. */
static void auto_insert(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;

	if (unlikely(chooser->joining == SPLIT_NOWHERE))
		auto_miss(cache, slot, false);
	split_link(&chooser->split, auto_pages(cache), slot, chooser->joining);
	chooser->joining = SPLIT_NOWHERE;
}

static void auto_remove(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;

	split_unlink(&chooser->split, auto_pages(cache), slot);
	if (panel_knows(cache, slot))
		pl_panel_drop(cache, &chooser->panel, slot);
}

static void auto_resize(struct pl_cache *cache, u32 old_capacity)
{
	struct chooser *chooser = cache->state;

	pl_panel_resize(cache, &chooser->panel);
	split_set(&chooser->split, cache->capacity,
		  pl_panel_trials(&chooser->panel));
	auto_expire(cache);
}

static int auto_init(struct pl_cache *cache)
{
	auto_resize(cache, 0);
	return 0;
}

static int auto_reserve(struct pl_cache *cache, u32 slots)
{
	struct chooser *chooser = cache->state;

	return pl_panel_reserve(&chooser->panel, slots);
}

static void auto_exit(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;

	pl_panel_exit(&chooser->panel);
}

static void auto_describe(const struct pl_cache *cache, struct pl_view *view)
{
	static const char *const names[SPLIT_LISTS] = {
		[SPLIT_KEPT] = "kept",
		[SPLIT_TRIAL] = "on trial",
		[SPLIT_GHOST] = "ghosts",
	};
	const struct chooser *chooser = cache->state;
	u32 list, slot;

	for (list = SPLIT_KEPT; list < SPLIT_LISTS; list++) {
		view->group(view, names[list]);
		pl_list_for_each(slot, cache, &chooser->split.lists[list])
			view->page(view, slot, 0);
	}
	view->value(view, "percent for trials", pl_panel_trials(&chooser->panel));
}

PL_POLICY(auto,
	  .name = "auto",
	  .description = "follow whichever of three candidates lately faulted least",
	  .randomized = true,
	  .state_size = sizeof(struct chooser),
	  .node_size = sizeof(u32),
	  .init = auto_init,
	  .reserve = auto_reserve,
	  .exit = auto_exit,
	  .hit = auto_hit,
	  .miss = auto_miss,
	  .evict = auto_evict,
	  .insert = auto_insert,
	  .remove = auto_remove,
	  .resize = auto_resize,
	  .describe = auto_describe);
