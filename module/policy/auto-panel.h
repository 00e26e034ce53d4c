/* SPDX-License-Identifier: GPL-2.0 */
/* The candidates of auto: small caches that see a sample of the pages. */
#ifndef _PL_POLICY_AUTO_PANEL_H
#define _PL_POLICY_AUTO_PANEL_H

#include "auto-rule.h"

/* lru needs no cache of its own, as every book knows what it would do. */
#define PANEL_SIZE RULE_LRU

/*
 * A slot's uses are the panel's. They are PANEL_MEMBER and the page's number in
 * the sample, or else its level, which is above a shift n with probability 2^-n.
 * Pages of a level above the panel's shift are sampled.
 */
#define PANEL_MEMBER 0x8000
#define PANEL_MIN_SHIFT 4 /* a denser sample costs more than it gains */
#define PANEL_RUN (1U << PANEL_MIN_SHIFT)

struct panel_page {
	u32 slot; /* or, if the number is free, the next free number */
	u8 level; /* 0 if the number is free */
};

/* A small cache. Its slots are the numbers in the sample. */
struct candidate {
	struct book book;
	struct book_pages pages;
	u32 resident;
};

/**
 * struct panel - zeroed, it needs pl_panel_init() and pl_panel_resize()
 * @shift: one page in 2^@shift is sampled
 * @skip: new pages until the next pick
 * @pick: its place in its run
 * @leader: the rule that auto is to follow
 * @frames: the capacity of each small cache
 * @behind: by rule, the faults that it has lately made beyond the best's
 * @candidates: by rule
 * @pages: by number in the sample
 * @room: length of the arrays by number
 * @nr_numbers: that were ever used, from 1
 * @free_number: head of the free list
 */
struct panel {
	u32 shift;
	u32 skip;
	u32 pick;
	enum rule leader;
	u32 frames;
	u32 behind[RULES];
	struct candidate candidates[PANEL_SIZE];
	struct panel_page *pages;
	u32 room;
	u32 nr_numbers;
	u32 free_number;
};

void pl_panel_init(struct panel *panel);
int pl_panel_reserve(struct panel *panel, u32 slots);
void pl_panel_exit(struct panel *panel);

/*
 * These three forget a ghost that was on none of auto's lists, once no small
 * cache has a use for it either.
 */
void pl_panel_resize(struct pl_cache *cache, struct panel *panel);
void pl_panel_drop(struct pl_cache *cache, struct panel *panel, u32 slot);

/* For a page of the sample. @novelty is the guard's. */
void pl_panel_request(struct pl_cache *cache, struct panel *panel, u32 slot,
		      u32 novelty);

/*
 * For a page that has just got its slot. One of each run of PANEL_RUN is picked:
 * with independent draws, a loop's share of a small sample would vary too much.
 */
static inline void panel_draw(struct pl_cache *cache, struct panel *panel,
			      u32 slot)
{
	u64 dice;

	if (likely(panel->skip--))
		return;
	dice = pl_random(&cache->rng);
	panel->skip = PANEL_RUN - 1 - panel->pick + dice % PANEL_RUN;
	panel->pick = dice % PANEL_RUN;
	cache->slots[slot].uses = PANEL_MIN_SHIFT + 1 +
				  __builtin_ctzll(dice / PANEL_RUN | 1ULL << 32);
}

static inline bool panel_samples(const struct pl_cache *cache,
				 const struct panel *panel, u32 slot)
{
	return cache->slots[slot].uses > panel->shift;
}

static inline bool panel_knows(const struct pl_cache *cache, u32 slot)
{
	return cache->slots[slot].uses & PANEL_MEMBER;
}

#endif /* _PL_POLICY_AUTO_PANEL_H */
