// SPDX-License-Identifier: GPL-2.0
/*
 * Running the candidates of auto, and choosing between them.
 *
 * A policy never learns a page's name, so the sample cannot come from a hash.
 * A page draws its level when it gets a slot, and a sampled page keeps the slot
 * for as long as any small cache remembers it.
 */
#include "auto-guard.h"
#include "auto-panel.h"

/* The sampling rate is chosen for FRAMES or fewer, and kept within the rest. */
#define FRAMES 512
#define MIN_FRAMES 192
#define MAX_FRAMES 768

/* Every cache's pages and ghosts, the page requested, and number 0. */
#define MAX_NUMBERS (PANEL_SIZE * (MAX_FRAMES + BOOK_MEMORY(MAX_FRAMES)) + 2)

void pl_panel_init(struct panel *panel)
{
	u32 i;

	for (i = 0; i < PANEL_SIZE; i++)
		book_init(&panel->candidates[i].book);
}

int pl_panel_reserve(struct panel *panel, u32 slots)
{
	u32 i, old = panel->room, room = min_t(u32, slots, MAX_NUMBERS);

	if (room <= old)
		return 0;
	for (i = 0; i < PANEL_SIZE; i++) {
		struct book_pages *pages = &panel->candidates[i].pages;

		if (pl_grow(&pages->slots, old, room, sizeof(*pages->slots)) ||
		    pl_grow(&pages->used_at, old, room, sizeof(*pages->used_at)))
			return -ENOMEM;
	}
	if (pl_grow(&panel->pages, old, room, sizeof(*panel->pages)))
		return -ENOMEM;
	panel->room = room;
	return 0;
}

void pl_panel_exit(struct panel *panel)
{
	u32 i;

	pl_free(panel->pages);
	for (i = 0; i < PANEL_SIZE; i++) {
		pl_free(panel->candidates[i].pages.used_at);
		pl_free(panel->candidates[i].pages.slots);
	}
}

static u32 enrol(struct pl_cache *cache, struct panel *panel, u32 slot)
{
	u16 *uses = &cache->slots[slot].uses;
	u32 number;

	if (*uses & PANEL_MEMBER)
		return *uses - PANEL_MEMBER;
	number = panel->free_number ?: ++panel->nr_numbers;
	if (panel->free_number)
		panel->free_number = panel->pages[number].slot;
	panel->pages[number] = (struct panel_page){ slot, *uses };
	*uses = PANEL_MEMBER + number;
	return number;
}

/* Takes a page out of the sample, unless a small cache still remembers it. */
static void release(struct pl_cache *cache, struct panel *panel, u32 number)
{
	struct panel_page *page = &panel->pages[number];
	u32 i, slot = page->slot;

	for (i = 0; i < PANEL_SIZE; i++)
		if (book_place(panel->candidates[i].pages, number) != BOOK_NOWHERE)
			return;

	cache->slots[slot].uses = page->level;
	*page = (struct panel_page){ .slot = panel->free_number };
	panel->free_number = number;
	if (cache->slots[slot].tag % BOOK_USE == BOOK_NOWHERE)
		pl_forget(cache, slot);
}

void pl_panel_drop(struct pl_cache *cache, struct panel *panel, u32 slot)
{
	u32 i, number = cache->slots[slot].uses - PANEL_MEMBER;

	for (i = 0; i < PANEL_SIZE; i++) {
		struct candidate *its = &panel->candidates[i];
		u8 place = book_place(its->pages, number);

		its->resident -= book_has(place);
		book_unlink(&its->book, its->pages, number, place);
	}
	release(cache, panel, number);
}

/* A candidate bets freely: it is to show what its rule would be worth. */
static __always_inline void trim(struct pl_cache *cache, struct panel *panel,
				 enum rule rule)
{
	struct candidate *its = &panel->candidates[rule];
	u32 gone;

	for (; its->resident > panel->frames; its->resident--)
		rule_evict(&its->book, its->pages, rule, true);
	while ((gone = book_expire(&its->book, its->pages)))
		release(cache, panel, gone);
}

/* Returns whether @rule faults. */
static __always_inline bool serve(struct pl_cache *cache, struct panel *panel,
				  enum rule rule, u32 number)
{
	struct candidate *its = &panel->candidates[rule];
	u8 place = book_place(its->pages, number);

	rule_request(&its->book, its->pages, rule, number, place);
	if (book_has(place))
		return false;
	its->resident++;
	trim(cache, panel, rule);
	return true;
}

/* No rule falls further behind than it can make up in part of a turnover. */
static void score(struct panel *panel, const bool *faults)
{
	u32 i, least = U32_MAX;

	for (i = 0; i < RULES; i++)
		least = min(least, panel->behind[i] + faults[i]);
	for (i = 0; i < RULES; i++)
		panel->behind[i] = min(panel->behind[i] + faults[i] - least,
				       panel->frames / 4 + 8);
}

/*
 * Held pages that are given up cannot be had back, and they pay late. So lru,
 * which gives up all of them, needs a clear lead, and loops has a head start
 * for as long as the requests look like a first lap.
 */
static void choose(struct panel *panel, u32 novelty)
{
	s32 loops = panel->behind[RULE_LOOPS] * GUARD_NOVEL;
	s32 frequency = panel->behind[RULE_FREQUENCY] * GUARD_NOVEL;
	s32 lru = panel->behind[RULE_LRU] * GUARD_NOVEL;

	loops -= panel->frames * novelty / 4;
	lru += panel->frames * GUARD_NOVEL / 16;
	if (lru < min(loops, frequency))
		panel->leader = RULE_LRU;
	else
		panel->leader = loops < frequency ? RULE_LOOPS : RULE_FREQUENCY;
}

void pl_panel_request(struct pl_cache *cache, struct panel *panel, u32 slot,
		      u32 novelty)
{
	u32 number = enrol(cache, panel, slot);
	u8 place = book_place(panel->candidates[0].pages, number);
	bool faults[RULES];

	faults[RULE_LRU] = !book_lru_has(place);
	faults[RULE_LOOPS] = serve(cache, panel, RULE_LOOPS, number);
	faults[RULE_FREQUENCY] = serve(cache, panel, RULE_FREQUENCY, number);
	if (faults[RULE_LRU] | faults[RULE_LOOPS] | faults[RULE_FREQUENCY]) {
		score(panel, faults);
		choose(panel, novelty);
	}
}

static void choose_rate(struct pl_cache *cache, struct panel *panel)
{
	u32 number;

	panel->shift = PANEL_MIN_SHIFT;
	while (cache->capacity >> panel->shift > FRAMES)
		panel->shift++;
	for (number = 1; number <= panel->nr_numbers; number++) {
		struct panel_page page = panel->pages[number];

		if (page.level && page.level <= panel->shift)
			pl_panel_drop(cache, panel, page.slot);
	}
}

void pl_panel_resize(struct pl_cache *cache, struct panel *panel)
{
	u32 i, frames = cache->capacity >> panel->shift;

	if (!panel->frames || frames > MAX_FRAMES ||
	    (frames < MIN_FRAMES && panel->shift > PANEL_MIN_SHIFT))
		choose_rate(cache, panel);
	panel->frames = max(cache->capacity >> panel->shift, 1U);

	for (i = 0; i < PANEL_SIZE; i++) {
		struct candidate *its = &panel->candidates[i];

		rule_resize(&its->book, its->pages, panel->frames);
		trim(cache, panel, i);
	}
}
