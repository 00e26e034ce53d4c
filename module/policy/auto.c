// SPDX-License-Identifier: GPL-2.0
/*
 * A policy that picks its own rule. Three candidates, for loops, for skewed
 * popularity and plain LRU, run as small shadows on a sample of the pages, and
 * the cache follows the one that has lately faulted least, as far as it can
 * afford to be wrong. auto-rule.h has the rules, auto-panel.c makes the choice,
 * and auto-guard.h bounds the loss against lru.
 */
#include <pagelab/list.h>

#include "auto-guard.h"
#include "auto-panel.h"

enum { AUTO_RISK, AUTO_LIMIT };

/* A node is the time of its page's last use. */
struct chooser {
	struct book book;
	struct guard guard;
	struct panel panel;
};

static struct book_pages auto_pages(const struct pl_cache *cache)
{
	return (struct book_pages){ cache->slots, cache->nodes };
}

static __always_inline void auto_request(struct pl_cache *cache, u32 slot,
					 u8 place)
{
	struct chooser *chooser = cache->state;
	struct panel *panel = &chooser->panel;

	if (unlikely(panel_samples(cache, panel, slot)))
		pl_panel_request(cache, panel, slot, chooser->guard.novelty);
	rule_request(&chooser->book, auto_pages(cache), panel->leader, slot, place);
}

/* Tells the guard what lru makes of the request, and serves it. */
static __always_inline void auto_use(struct pl_cache *cache, u32 slot, u8 place)
{
	struct chooser *chooser = cache->state;
	struct book_pages pages = auto_pages(cache);

	/* Requests with no fault between them are no sign of a return. */
	if (book_lru_has(place))
		chooser->guard.returns += (book_uses(pages, slot) == 1) &
					  (book_age(&chooser->book, pages, slot) > 0);
	else
		guard_lru_fault(&chooser->guard, cache->capacity);
	auto_request(cache, slot, place);
}

static void auto_hit(struct pl_cache *cache, u32 slot)
{
	if (likely(book_place(auto_pages(cache), slot) == BOOK_RECENT))
		auto_use(cache, slot, BOOK_RECENT);
	else
		auto_use(cache, slot, BOOK_HELD);
}

static void auto_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	struct chooser *chooser = cache->state;

	guard_fault(&chooser->guard);
	if (ghost) {
		auto_use(cache, slot, book_place(auto_pages(cache), slot));
	} else {
		panel_draw(cache, &chooser->panel, slot);
		auto_use(cache, slot, BOOK_NOWHERE);
	}
}

static void auto_expire(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;
	u32 slot;

	while ((slot = book_expire(&chooser->book, auto_pages(cache))))
		if (!panel_knows(cache, slot))
			pl_forget(cache, slot);
}

static u32 auto_evict(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;
	struct book *book = &chooser->book;
	u32 victim = rule_evict(book, auto_pages(cache), chooser->panel.leader,
				guard_allows(&chooser->guard, book->holes));

	pl_keep_ghost(cache, victim);
	auto_expire(cache);
	return victim;
}

/* A page taken over from another policy had no miss, and earns no credit. */
static void auto_insert(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;

	if (likely(book_place(auto_pages(cache), slot) != BOOK_NOWHERE))
		return;
	panel_draw(cache, &chooser->panel, slot);
	auto_request(cache, slot, BOOK_NOWHERE);
}

static void auto_remove(struct pl_cache *cache, u32 slot)
{
	struct chooser *chooser = cache->state;

	book_unlink(&chooser->book, auto_pages(cache), slot,
		    book_place(auto_pages(cache), slot));
	if (panel_knows(cache, slot))
		pl_panel_drop(cache, &chooser->panel, slot);
}

static void auto_resize(struct pl_cache *cache, u32 old_capacity)
{
	struct chooser *chooser = cache->state;

	pl_panel_resize(cache, &chooser->panel);
	chooser->guard.risk = min(pl_percent(cache, pl_param(cache, AUTO_RISK)),
				  pl_param(cache, AUTO_LIMIT));
	rule_resize(&chooser->book, auto_pages(cache), cache->capacity);
	auto_expire(cache);
}

static int auto_init(struct pl_cache *cache)
{
	struct chooser *chooser = cache->state;

	book_init(&chooser->book);
	pl_panel_init(&chooser->panel);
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

/* Shows the pages of @ring that are at @place, with their uses. */
static void auto_show(const struct pl_cache *cache, struct pl_view *view,
		      s32 ring, u8 place)
{
	struct chooser *chooser = cache->state;
	struct book_pages pages = auto_pages(cache);
	u32 slot;

	if (!pages.slots)
		return;
	book_for_each(slot, &chooser->book, pages, ring)
		if (book_place(pages, slot) == place)
			view->page(view, slot, book_uses(pages, slot));
}

static void auto_describe(const struct pl_cache *cache, struct pl_view *view)
{
	static const char *const follows[RULES] = {
		[RULE_LOOPS] = "recent (following loops)",
		[RULE_FREQUENCY] = "recent (following frequency)",
		[RULE_LRU] = "recent (following lru)",
	};
	const struct chooser *chooser = cache->state;
	s32 rank;

	view->group(view, "held");
	for (rank = 0; rank < BOOK_RANKS; rank++)
		auto_show(cache, view, RING_HELD + rank, BOOK_HELD);
	view->group(view, follows[chooser->panel.leader]);
	auto_show(cache, view, RING_RECENT, BOOK_RECENT);
	view->group(view, "holes");
	auto_show(cache, view, RING_RECENT, BOOK_HOLE);
	view->group(view, "ghosts");
	auto_show(cache, view, RING_GHOSTS, BOOK_GHOST);
	auto_show(cache, view, RING_GHOSTS + 1, BOOK_GHOST);
}

PL_POLICY(auto,
	  .name = "auto",
	  .description = "follow whichever of three candidates lately faulted least",
	  .randomized = true,
	  .params[AUTO_RISK] = {
		.name = "risk",
		.help = "what a bet on a loop may lose, in percent of the capacity",
		.initial = 75,
		.max = 100,
	  },
	  .params[AUTO_LIMIT] = {
		.name = "limit",
		.help = "the most that this risk may be, in faults",
		.initial = 1024,
		.max = PL_MAX_CAPACITY,
	  },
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
