/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The rules that auto chooses from. Every eviction is either a bet on the new
 * page under the hand, or else takes a held page. The rules differ in when they
 * bet, and not in their state, so a change of rule moves no page.
 */
#ifndef _PL_POLICY_AUTO_RULE_H
#define _PL_POLICY_AUTO_RULE_H

#include "auto-book.h"

/**
 * enum rule - when to bet
 * @RULE_LOOPS: on nearly every new page, so that held ones last until they are
 *	due. As in LIRS, a ghost that was away for longer than those is new.
 * @RULE_FREQUENCY: if the new page is staler than the held one
 * @RULE_LRU: never
 * @RULES: their number
 */
enum rule { RULE_LOOPS, RULE_FREQUENCY, RULE_LRU, RULES };

#define RULE_BURST 32 /* uses within capacity / this count as one */
#define RULE_TRIAL 100 /* loops gives a new page capacity / this to come back */
#define RULE_HASTE 4 /* frequency ages a new page so much faster until held */
#define RULE_STEPS 16 /* that the hand may take for one request */
#define RULE_HORIZON 32 /* at first, in cachefuls */
#define RULE_FRACTION 24 /* bits of the horizon that are below one fault */

/* A page's age, halved for each rank: the reverse of uses per time. */
static inline u64 rule_staleness(u32 age, u32 rank)
{
	return (u64)age << (BOOK_RANKS - 1 - rank);
}

/* The held page that is next to go, or PL_NONE if a set protects them all. */
static __always_inline u32 rule_stalest(struct book *book,
					struct book_pages pages)
{
	u32 rank, stalest = PL_NONE;
	u64 most = 0;

	if (book->stalest != PL_NONE && !book_protected(pages, book->stalest))
		return book->stalest;
	for (rank = 0; rank < BOOK_RANKS; rank++) {
		u32 slot = book_oldest(book, pages, RING_HELD + (s32)rank);
		u64 its = rule_staleness(book_age(book, pages, slot), rank) + 1;

		its *= slot != PL_NONE;
		stalest = its > most ? slot : stalest;
		most = max(most, its);
	}
	book->stalest = stalest;
	return stalest;
}

/* A bet is always on a page that is new and resident. */
static inline bool rule_can_bet(struct book_pages pages, u32 slot)
{
	return pages.slots[slot].tag == BOOK_USE + BOOK_RECENT;
}

static inline void rule_move_hand(struct book *book, struct book_pages pages)
{
	u32 steps, passed = book->passed;

	for (steps = 0; steps < RULE_STEPS; steps++) {
		u32 slot = pages.slots[passed].link.newer;

		if (slot == PL_NONE || rule_can_bet(pages, slot))
			break;
		passed = slot;
	}
	book->passed = passed;
}

/* A cacheful of steps about doubles the horizon. */
static inline u64 rule_horizon_step(const struct book *book)
{
	return book->horizon >> (32 - __builtin_clz(book->capacity));
}

/*
 * The horizon is the age at which loops stops waiting for a held page. With each
 * bet that is won or lost it sinks towards twice that page's age. It rises with
 * each page given up, and so finds a loop that is too long for the ghosts.
 */
static inline void rule_settle(struct book *book, u32 age)
{
	book->horizon = max(book->horizon - rule_horizon_step(book) / 2,
			    2ULL * max(age, book->capacity) << RULE_FRACTION);
}

/* The evictions of a shrink are the caller's. */
static inline void rule_resize(struct book *book, struct book_pages pages,
			       u32 capacity)
{
	if (!book->horizon)
		book->horizon = (u64)RULE_HORIZON * capacity << RULE_FRACTION;
	book->capacity = capacity;
	while (book->recent > capacity)
		book_retire(book, pages);
}

/* Makes @slot, which is at @place, the newest. A miss then needs an eviction. */
static __always_inline void rule_request(struct book *book,
					 struct book_pages pages, enum rule rule,
					 u32 slot, u8 place)
{
	u32 age = book_age(book, pages, slot);
	u8 uses = book_unlink(book, pages, slot, place);

	if (place == BOOK_HOLE || place == BOOK_HELD)
		rule_settle(book, age);
	if (book_lru_has(place)) {
		uses += (uses < BOOK_MAX_USES) & (age >= book->capacity / RULE_BURST);
		book_add_recent(book, pages, slot, uses);
		return;
	}

	if (place == BOOK_HELD) {
		rule_move_hand(book, pages);
	} else if (place == BOOK_GHOST && rule == RULE_LOOPS) {
		u32 held = rule_stalest(book, pages);

		if (held == PL_NONE || age >= book_age(book, pages, held))
			uses = 0;
	}
	book->now++;
	if (likely(book->recent == book->capacity))
		book_retire(book, pages);
	book_add_recent(book, pages, slot, uses + (uses < BOOK_MAX_USES));
}

/* The pages that the hand passes over are the part of a loop that stays. */
static inline u32 rule_loops(struct book *book, struct book_pages pages,
			     u32 hand, u32 held, bool may_bet)
{
	u32 age = book_age(book, pages, hand), latest;
	bool overdue = book_age(book, pages, held) > book->horizon >> RULE_FRACTION;

	if (age <= book->capacity / RULE_TRIAL)
		return held;
	if (age > book->capacity / 2)
		book->passed = pages.slots[RING_RECENT].link.older;
	else if (overdue || !may_bet)
		book->passed = hand;
	if (overdue) {
		book->horizon += rule_horizon_step(book);
		return held;
	}
	if (may_bet)
		return hand;

	/* Of a loop's pages, the oldest are the next that are due. */
	latest = max_t(s32, book_link(book, pages, RING_HELD)->older, PL_NONE);
	return latest != PL_NONE && !book_protected(pages, latest) ? latest : held;
}

static inline u32 rule_frequency(const struct book *book, struct book_pages pages,
				 u32 hand, u32 held)
{
	u64 bar = rule_staleness(book_age(book, pages, held), book_rank(pages, held));

	return RULE_HASTE * rule_staleness(book_age(book, pages, hand), 0) > bar ?
	       hand : held;
}

/* For when a set has all the held pages, and nothing is left but a bet. */
static inline u32 rule_last_resort(struct book *book, struct book_pages pages)
{
	u32 slot;

	book_for_each(slot, book, pages, RING_RECENT)
		if (pages.slots[slot].status == PL_SLOT_RESIDENT)
			break;
	return slot;
}

/*
 * Returns the victim, now a hole or a ghost. More pages are in use than the
 * recent list has room for, so some page is held: only a set can force a bet.
 */
static __always_inline u32 rule_evict(struct book *book, struct book_pages pages,
				      enum rule rule, bool may_bet)
{
	u32 hand = pages.slots[book->passed].link.newer;
	u32 victim = rule_stalest(book, pages);
	u8 uses;

	if (unlikely(victim == PL_NONE)) {
		victim = rule_last_resort(book, pages);
		hand = victim;
	} else if (rule_can_bet(pages, hand) && !book_protected(pages, hand)) {
		if (rule == RULE_LOOPS)
			victim = rule_loops(book, pages, hand, victim, may_bet);
		else if (rule == RULE_FREQUENCY && may_bet)
			victim = rule_frequency(book, pages, hand, victim);
	}

	if (victim == hand) {
		book_add_hole(book, pages, victim);
	} else {
		uses = book_unlink(book, pages, victim, BOOK_HELD);
		book_add_ghost(book, pages, victim, (uses + 1) / 2);
	}
	rule_move_hand(book, pages);
	return victim;
}

#endif /* _PL_POLICY_AUTO_RULE_H */
