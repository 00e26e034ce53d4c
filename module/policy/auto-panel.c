// SPDX-License-Identifier: GPL-2.0
/*
 * Running the candidates of auto, and choosing between them.
 *
 * A policy never learns a page's name, so the sample cannot come from a hash.
 * A page draws its level when it gets a slot, and a sampled page keeps the slot
 * for as long as any small cache remembers it.
 */
#include "auto-panel.h"

/* The sampling rate is chosen for FRAMES or fewer, and kept within the rest. */
#define FRAMES 512
#define MIN_FRAMES 192
#define MAX_FRAMES 768

/* Every cache's pages and ghosts, the page requested, and number 0. */
#define MAX_NUMBERS \
	(MAX_FRAMES * (PANEL_SIZE + (PANEL_SIZE - 1) * SPLIT_GHOSTS_PER_FRAME) + 2)

#define RECENT 32 /* requests for each frame, over which lru's faults count */
#define CALM 4 /* lru faults little if on under one request in this many */
#define FAULT 32 /* in credit, of which each of lru's faults earns 1 more */
#define OVERDRAFT 250 /* permille of the frames; see stake() */

static const u8 trials[PANEL_CANDIDATES] = {
	[PANEL_LOOPS] = 1, [PANEL_MIXED] = 25, [PANEL_LRU] = 100,
};

u32 pl_panel_trials(const struct panel *panel)
{
	return trials[panel->setting];
}

int pl_panel_reserve(struct panel *panel, u32 slots)
{
	u32 i, old = panel->room, room = min_t(u32, slots, MAX_NUMBERS);

	if (room <= old)
		return 0;
	for (i = 0; i < PANEL_SIZE; i++)
		if (pl_grow(&panel->slots[i], old, room, sizeof(struct pl_slot)))
			return -ENOMEM;
	if (pl_grow(&panel->used_at, old, room, sizeof(*panel->used_at)) ||
	    pl_grow(&panel->pages, old, room, sizeof(*panel->pages)))
		return -ENOMEM;
	panel->room = room;
	return 0;
}

void pl_panel_exit(struct panel *panel)
{
	u32 i;

	pl_free(panel->pages);
	pl_free(panel->used_at);
	for (i = 0; i < PANEL_SIZE; i++)
		pl_free(panel->slots[i]);
}

static struct split_pages pages_of(const struct panel *panel, u32 i)
{
	return (struct split_pages){ panel->slots[i], panel->used_at, panel->now };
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
	u8 tags = 0;

	for (i = 0; i < PANEL_SIZE; i++)
		tags |= panel->slots[i][number].tag;
	if (tags % SPLIT_USE != SPLIT_NOWHERE)
		return;

	cache->slots[slot].uses = page->level;
	*page = (struct panel_page){ .slot = panel->free_number };
	panel->free_number = number;
	if (cache->slots[slot].tag % SPLIT_USE == SPLIT_NOWHERE)
		pl_forget(cache, slot);
}

void pl_panel_drop(struct pl_cache *cache, struct panel *panel, u32 slot)
{
	u32 i, number = cache->slots[slot].uses - PANEL_MEMBER;

	for (i = 0; i < PANEL_SIZE; i++)
		split_unlink(&panel->caches[i], pages_of(panel, i), number);
	release(cache, panel, number);
}

/* Cache @i evicts a page. That for lru has only its trials, and no ghosts. */
static __always_inline void evict(struct pl_cache *cache, struct panel *panel,
				  u32 i, u8 joining)
{
	struct split_pages pages = pages_of(panel, i);
	struct split *split = &panel->caches[i];
	u32 gone = split->lists[SPLIT_TRIAL].oldest;

	if (i == PANEL_LRU) {
		split_unlink(split, pages, gone);
	} else {
		split_evict(split, pages, joining);
		gone = split_expire(split, pages);
	}
	if (gone != PL_NONE)
		release(cache, panel, gone);
}

/* Returns whether cache @i faults. */
static __always_inline bool serve(struct pl_cache *cache, struct panel *panel,
				  u32 i, u32 number)
{
	struct split_pages pages = pages_of(panel, i);
	struct split *split = &panel->caches[i];
	u8 was = split_list(pages, number), list = SPLIT_TRIAL;

	if (i == PANEL_LRU)
		split_unlink(split, pages, number);
	else
		list = split_use(split, pages, number);
	if (split_resident(split) == split->capacity)
		evict(cache, panel, i, list);
	split_link(split, pages, number, list);
	return was == SPLIT_NOWHERE || was == SPLIT_GHOST;
}

/*
 * What @permille of the frames are worth as kept pages, in faults. Once given
 * up they cannot be had back, but they are likely to pay off only while lru
 * faults a lot, as on loops. Hence the square of its recent miss ratio.
 */
static u32 stake(const struct panel *panel, u32 permille)
{
	u64 faults = panel->lru_faults, requests = panel->requests;

	return div64_u64(faults * faults * panel->frames * permille,
			 1000 * requests * requests);
}

/* The lead that candidate @i needs: half of the kept pages that it gives up. */
static u32 price(const struct panel *panel, u32 i)
{
	return 1 + stake(panel, 5 * max(trials[i] - trials[panel->leader], 0));
}

/* No candidate falls further behind than it can make up in one turnover. */
static void rank(struct panel *panel, const bool *faults)
{
	u32 i, least = U32_MAX, best = panel->leader, lowest;

	for (i = 0; i < PANEL_CANDIDATES; i++)
		least = min(least, panel->behind[i] + faults[i]);
	for (i = 0; i < PANEL_CANDIDATES; i++)
		panel->behind[i] = min(panel->behind[i] + faults[i] - least,
				       panel->frames / 2 + 8);

	lowest = panel->behind[best];
	for (i = 0; i < PANEL_CANDIDATES; i++) {
		if (panel->behind[i] < lowest &&
		    panel->behind[i] + price(panel, i) < lowest) {
			lowest = panel->behind[i] + price(panel, i);
			best = i;
		}
	}
	panel->leader = best;
}

/*
 * auto is lru while the mirror has no credit. And where lru faults little, the
 * leader must be ahead of it: there is too little to win by a bet.
 */
static bool may_lead(const struct panel *panel)
{
	if (panel->credit < 0 && -panel->credit > stake(panel, OVERDRAFT) * FAULT)
		return false;
	return panel->behind[panel->leader] < panel->behind[PANEL_LRU] ||
	       panel->lru_faults >= panel->requests / CALM;
}

static bool choose(struct panel *panel, const bool *faults)
{
	u8 old = panel->setting;

	if (faults[PANEL_LOOPS] != faults[PANEL_LRU] ||
	    faults[PANEL_MIXED] != faults[PANEL_LRU])
		rank(panel, faults);
	panel->credit += faults[PANEL_LRU] * (FAULT + 1) -
			 faults[PANEL_MIRROR] * FAULT;
	panel->credit = min_t(s64, panel->credit, panel->frames * FAULT);
	panel->setting = may_lead(panel) ? panel->leader : PANEL_LRU;
	if (panel->setting == old)
		return false;
	split_set(&panel->caches[PANEL_MIRROR], panel->frames,
		  pl_panel_trials(panel));
	return true;
}

bool pl_panel_request(struct pl_cache *cache, struct panel *panel, u32 slot)
{
	u32 number = enrol(cache, panel, slot);
	bool faults[PANEL_SIZE];

	panel->now++;
	faults[PANEL_LOOPS] = serve(cache, panel, PANEL_LOOPS, number);
	faults[PANEL_MIXED] = serve(cache, panel, PANEL_MIXED, number);
	faults[PANEL_LRU] = serve(cache, panel, PANEL_LRU, number);
	faults[PANEL_MIRROR] = serve(cache, panel, PANEL_MIRROR, number);
	panel->used_at[number] = panel->now;

	panel->lru_faults += faults[PANEL_LRU];
	if (++panel->requests >= RECENT * panel->frames) {
		panel->requests /= 2;
		panel->lru_faults /= 2;
	}
	return choose(panel, faults);
}

static void choose_rate(struct pl_cache *cache, struct panel *panel)
{
	u32 number;

	panel->shift = 0;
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
	u32 i, gone, frames = cache->capacity >> panel->shift;

	if (!panel->frames || frames > MAX_FRAMES ||
	    (frames < MIN_FRAMES && panel->shift))
		choose_rate(cache, panel);
	panel->frames = cache->capacity >> panel->shift;

	for (i = 0; i < PANEL_SIZE; i++) {
		struct split *split = &panel->caches[i];

		split_set(split, panel->frames,
			  trials[i == PANEL_MIRROR ? panel->setting : i]);
		while ((gone = split_expire(split, pages_of(panel, i))))
			release(cache, panel, gone);
		while (split_resident(split) > panel->frames)
			evict(cache, panel, i, SPLIT_NOWHERE);
	}
}
