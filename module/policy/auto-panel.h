/* SPDX-License-Identifier: GPL-2.0 */
/* The candidates of auto: small caches that see a sample of the pages. */
#ifndef _PL_POLICY_AUTO_PANEL_H
#define _PL_POLICY_AUTO_PANEL_H

#include "auto-split.h"

/* The mirror is no candidate: it makes the same changes of setting as auto. */
enum { PANEL_LOOPS, PANEL_MIXED, PANEL_LRU, PANEL_MIRROR, PANEL_SIZE };

#define PANEL_CANDIDATES PANEL_MIRROR

/*
 * A slot's uses are the panel's. They are PANEL_MEMBER and the page's number in
 * the sample, or else its level: n with probability 2^-n, and 0 until drawn.
 * Pages of a level above the panel's shift are sampled.
 */
#define PANEL_MEMBER 0x8000

struct panel_page {
	u32 slot; /* or, if the number is free, the next free number */
	u8 level; /* 0 if the number is free */
};

/**
 * struct panel - zeroed, it is ready for pl_panel_resize()
 * @shift: one page in 2^@shift is sampled
 * @setting: the candidate whose setting auto is to use
 * @leader: the candidate that has lately done best
 * @frames: the capacity of each small cache
 * @now: sampled requests; it may wrap
 * @behind: by candidate, the faults that it has lately made beyond the best's
 * @credit: the faults that the mirror may yet make beyond lru's, in 1/32s
 * @requests: recent ones
 * @lru_faults: on those
 * @caches: by PANEL_*
 * @slots: each cache's, by number in the sample
 * @used_at: by number
 * @pages: by number
 * @room: length of those arrays
 * @nr_numbers: that were ever used, from 1
 * @free_number: head of the free list
 */
struct panel {
	u8 shift;
	u8 setting;
	u8 leader;
	u32 frames;
	u32 now;
	u32 behind[PANEL_CANDIDATES];
	s64 credit;
	u32 requests;
	u32 lru_faults;
	struct split caches[PANEL_SIZE];
	struct pl_slot *slots[PANEL_SIZE];
	u32 *used_at;
	struct panel_page *pages;
	u32 room;
	u32 nr_numbers;
	u32 free_number;
};

int pl_panel_reserve(struct panel *panel, u32 slots);
void pl_panel_exit(struct panel *panel);

/* The percentage of the frames that auto is to use for trials. */
u32 pl_panel_trials(const struct panel *panel);

/*
 * These three forget a ghost that was on none of auto's lists, once no small
 * cache has a use for it either.
 */
void pl_panel_resize(struct pl_cache *cache, struct panel *panel);
void pl_panel_drop(struct pl_cache *cache, struct panel *panel, u32 slot);

/* For a page of the sample. Returns whether the setting has changed. */
bool pl_panel_request(struct pl_cache *cache, struct panel *panel, u32 slot);

static inline bool panel_samples(struct pl_cache *cache,
				 const struct panel *panel, u32 slot)
{
	u16 *level = &cache->slots[slot].uses;

	if (!*level)
		*level = 1 + __builtin_ctzll(pl_random(&cache->rng) | 1ULL << 63);
	return *level > panel->shift;
}

static inline bool panel_knows(const struct pl_cache *cache, u32 slot)
{
	return cache->slots[slot].uses & PANEL_MEMBER;
}

#endif /* _PL_POLICY_AUTO_PANEL_H */
