/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one rule that auto and its candidates all follow, each with its own
 * setting. A cache is split into kept pages and pages on trial, both in LRU
 * order. As in LIRS, a page is kept if it comes back sooner than the oldest
 * kept page will have. The setting is the share of the frames for trials: with
 * few the rule holds on to part of a loop, and with all of them it is LRU.
 *
 * No setting needs state of its own, so a change of setting costs nothing.
 */
#ifndef _PL_POLICY_AUTO_SPLIT_H
#define _PL_POLICY_AUTO_SPLIT_H

#include <pagelab/list.h>

/* A slot's tag is its list, and above that a count of its uses. */
enum { SPLIT_NOWHERE, SPLIT_KEPT, SPLIT_TRIAL, SPLIT_GHOST, SPLIT_LISTS };

#define SPLIT_USE SPLIT_LISTS
#define SPLIT_MAX_USES 15
#define SPLIT_FREQUENT 3 /* uses that buy a kept page another round */
#define SPLIT_GHOSTS_PER_FRAME 2
#define SPLIT_BURST 8 /* uses within capacity / this requests count as one */

/* The pages of a split, and when each was last used. The clock may wrap. */
struct split_pages {
	struct pl_slot *slots;
	const u32 *used_at;
	u32 now;
};

/**
 * struct split - zeroed, it is empty and needs split_set()
 * @lists: by tag; that of SPLIT_NOWHERE stays empty
 * @capacity: in pages
 * @max_kept: kept pages beyond this are the next victims
 * @lru: the victim is simply the oldest page
 */
struct split {
	struct pl_list lists[SPLIT_LISTS];
	u32 capacity;
	u32 max_kept;
	bool lru;
};

static inline void split_set(struct split *split, u32 capacity, u32 percent)
{
	u32 trials = div64_u64((u64)capacity * percent, 100);

	split->capacity = capacity;
	split->max_kept = capacity - max(trials, 1U);
	split->lru = percent == 100;
}

static inline u32 split_resident(const struct split *split)
{
	return split->lists[SPLIT_KEPT].len + split->lists[SPLIT_TRIAL].len;
}

static inline u8 split_list(struct split_pages pages, u32 slot)
{
	return pages.slots[slot].tag % SPLIT_USE;
}

static inline u32 split_age(struct split_pages pages, u32 slot)
{
	return pages.now - pages.used_at[slot];
}

static inline struct pl_chain split_chain(struct split_pages pages)
{
	return PL_CHAIN(pages.slots, struct pl_slot, link);
}

/* Puts @slot, which is on no list, on @list. */
static inline void split_link(struct split *split, struct split_pages pages,
			      u32 slot, u8 list)
{
	pages.slots[slot].tag += list;
	pl_chain_push(split_chain(pages), &split->lists[list], slot);
}

static inline void split_unlink(struct split *split, struct split_pages pages,
				u32 slot)
{
	u8 list = split_list(pages, slot);

	pages.slots[slot].tag -= list;
	if (list != SPLIT_NOWHERE)
		pl_chain_remove(split_chain(pages), &split->lists[list], slot);
}

/* Counts a use of @slot, unlinks it and returns the list that it has earned. */
static inline u8 split_use(struct split *split, struct split_pages pages,
			   u32 slot)
{
	const struct pl_list *kept = &split->lists[SPLIT_KEPT];
	u8 list = split_list(pages, slot), *tag = &pages.slots[slot].tag;
	bool again = list != SPLIT_NOWHERE, burst = false, keep = true;

	if (list != SPLIT_KEPT) {
		u32 age = split_age(pages, slot);

		burst = list == SPLIT_TRIAL && age < split->capacity / SPLIT_BURST;
		keep = kept->len < split->max_kept ||
		       (again && !burst &&
			(!kept->len || age < split_age(pages, kept->oldest)));
	}
	split_unlink(split, pages, slot);
	if (!again)
		*tag = 0;
	*tag += !burst && *tag < SPLIT_MAX_USES * SPLIT_USE ? SPLIT_USE : 0;
	return keep ? SPLIT_KEPT : SPLIT_TRIAL;
}

/* The oldest page of @list that is not protected, or PL_NONE. */
static inline u32 split_oldest(const struct split *split,
			       struct split_pages pages, u8 list)
{
	u32 slot;

	pl_chain_for_each(slot, split_chain(pages), &split->lists[list])
		if (likely(!(pages.slots[slot].status & PL_SLOT_PROTECTED)))
			break;
	return slot;
}

/*
 * If the oldest kept page, @slot, is frequent, it gets another round and the
 * next one goes. Sparing more would let pages that were once popular outlast
 * all those that are now.
 */
static inline u32 split_kept_victim(struct split *split,
				    struct split_pages pages, u32 slot)
{
	u8 uses = pages.slots[slot].tag / SPLIT_USE;

	if (uses < SPLIT_FREQUENT)
		return slot;
	split_unlink(split, pages, slot);
	pages.slots[slot].tag = uses / 2 * SPLIT_USE;
	split_link(split, pages, slot, SPLIT_KEPT);
	return split_oldest(split, pages, SPLIT_KEPT);
}

/* Makes room for a page that will join @list. Returns the victim, a ghost. */
static inline u32 split_evict(struct split *split, struct split_pages pages,
			      u8 list)
{
	u32 nr_kept = split->lists[SPLIT_KEPT].len + (list == SPLIT_KEPT);
	u32 victim = split_oldest(split, pages, SPLIT_TRIAL);

	if (victim == PL_NONE || split->lru || nr_kept > split->max_kept) {
		u32 kept = split_oldest(split, pages, SPLIT_KEPT);

		if (kept != PL_NONE && !split->lru)
			victim = split_kept_victim(split, pages, kept);
		else if (kept != PL_NONE &&
			 (victim == PL_NONE ||
			  split_age(pages, kept) > split_age(pages, victim)))
			victim = kept;
	}
	split_unlink(split, pages, victim);
	split_link(split, pages, victim, SPLIT_GHOST);
	return victim;
}

/* Unlinks and returns the oldest ghost if there are too many, else PL_NONE. */
static inline u32 split_expire(struct split *split, struct split_pages pages)
{
	const struct pl_list *ghosts = &split->lists[SPLIT_GHOST];
	u32 slot = ghosts->oldest;

	if (ghosts->len <= SPLIT_GHOSTS_PER_FRAME * split->capacity)
		return PL_NONE;
	split_unlink(split, pages, slot);
	return slot;
}

#endif /* _PL_POLICY_AUTO_SPLIT_H */
