/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state that auto and each of its candidates keep: that of lru, and the
 * bets made against it.
 *
 * The recent list has exactly the pages that lru would hold. A bet evicts one
 * of them early, and leaves a hole in its place. The frame goes to a page that
 * has fallen off the list, which is then held. Time is counted in lru's faults.
 *
 *	newest [ recent: resident pages and holes ] oldest --> held --> ghosts
 *
 * Which list a page is on cannot be foreseen, and the tests for a list's ends
 * in <pagelab/list.h> would cost a fifth of the time. So these lists are rings.
 */
#ifndef _PL_POLICY_AUTO_BOOK_H
#define _PL_POLICY_AUTO_BOOK_H

#include <pagelab/policy.h>

/* A slot's tag is its place, and above that its uses. With one a page is new. */
enum { BOOK_NOWHERE, BOOK_GHOST, BOOK_HELD, BOOK_HOLE, BOOK_RECENT };

#define BOOK_USE 8
#define BOOK_MAX_USES 31
#define BOOK_RANKS 5 /* 1 use, 2 to 3, 4 to 7... */
#define BOOK_MEMORY(frames) ((frames) + (frames) / 2) /* holes and ghosts */

/* The rings' heads: slot 0, which is nobody's, and below that the book's own. */
#define RING_RECENT 0
#define RING_HELD (RING_RECENT - BOOK_RANKS) /* plus the rank */
#define RING_GHOSTS (RING_HELD - 2) /* plus 1 for those that are not new */
#define BOOK_HEADS (-RING_GHOSTS)

/* The pages of a book, and when each was last used. The clock may wrap. */
struct book_pages {
	struct pl_slot *slots;
	u32 *used_at;
};

/**
 * struct book - zeroed, it needs book_init() and rule_resize()
 * @heads: of the rings with negative numbers
 * @capacity: in pages
 * @now: lru's faults
 * @recent: the length of that list
 * @holes: how many of those are
 * @ghosts: on both of their lists
 * @old_ghosts: those that are not new
 * @passed: the hand is on the recent page after this
 * @stalest: the held page that is next to go, or PL_NONE until it is chosen
 * @horizon: see rule_settle()
 */
struct book {
	struct pl_slot heads[BOOK_HEADS];
	u32 capacity;
	u32 now;
	u32 recent;
	u32 holes;
	u32 ghosts;
	u32 old_ghosts;
	u32 passed;
	u32 stalest;
	u64 horizon;
};

static inline void book_init(struct book *book)
{
	s32 ring;

	for (ring = RING_GHOSTS; ring < RING_RECENT; ring++)
		book->heads[BOOK_HEADS + ring].link = (struct pl_link){ ring, ring };
}

/* The link of a slot or of a head. */
static inline struct pl_link *book_link(struct book *book,
					struct book_pages pages, s32 id)
{
	struct pl_slot *zero = id < 0 ? book->heads + BOOK_HEADS : pages.slots;

	return &zero[id].link;
}

static inline u8 book_place(struct book_pages pages, u32 slot)
{
	return pages.slots[slot].tag % BOOK_USE;
}

static inline u8 book_uses(struct book_pages pages, u32 slot)
{
	return pages.slots[slot].tag / BOOK_USE;
}

static inline u32 book_rank(struct book_pages pages, u32 slot)
{
	return 31 ^ __builtin_clz(book_uses(pages, slot));
}

static inline bool book_protected(struct book_pages pages, u32 slot)
{
	return unlikely(pages.slots[slot].status & PL_SLOT_PROTECTED);
}

static inline u32 book_age(const struct book *book, struct book_pages pages,
			   u32 slot)
{
	return book->now - pages.used_at[slot];
}

static inline bool book_lru_has(u8 place)
{
	return place >= BOOK_HOLE;
}

static inline bool book_has(u8 place)
{
	return place == BOOK_RECENT || place == BOOK_HELD;
}

/* The slot that is next newer than @id, or PL_NONE. */
static inline u32 book_next(struct book *book, struct book_pages pages, s32 id)
{
	return max_t(s32, book_link(book, pages, id)->newer, PL_NONE);
}

#define book_for_each(slot, book, pages, ring) \
	for (slot = book_next(book, pages, ring); slot != PL_NONE; \
	     slot = book_next(book, pages, slot))

/* The oldest page of @ring that is not protected, or PL_NONE. */
static inline u32 book_oldest(struct book *book, struct book_pages pages,
			      s32 ring)
{
	u32 slot = book_next(book, pages, ring);

	while (book_protected(pages, slot))
		slot = book_next(book, pages, slot);
	return slot;
}

/* Adds @slot to a ring of held pages or of ghosts, as its newest. */
static inline void book_push(struct book *book, struct book_pages pages,
			     s32 ring, u32 slot)
{
	struct pl_link *head = &book->heads[BOOK_HEADS + ring].link;
	u32 newest = head->older;

	pages.slots[slot].link = (struct pl_link){ newest, ring };
	book_link(book, pages, newest)->newer = slot;
	head->older = slot;
}

static inline void book_cut(struct book *book, struct book_pages pages, u32 slot)
{
	struct pl_link link = pages.slots[slot].link;

	book_link(book, pages, link.older)->newer = link.newer;
	book_link(book, pages, link.newer)->older = link.older;
}

static inline void book_cut_recent(struct book *book, struct book_pages pages,
				   u32 slot)
{
	struct pl_link link = pages.slots[slot].link;

	pages.slots[link.older].link.newer = link.newer;
	pages.slots[link.newer].link.older = link.older;
	if (book->passed == slot)
		book->passed = link.older;
	book->recent--;
}

/* Takes @slot from @place, where it is. Returns its uses. */
static __always_inline u8 book_unlink(struct book *book, struct book_pages pages,
				      u32 slot, u8 place)
{
	u8 uses = book_uses(pages, slot);

	if (place == BOOK_NOWHERE)
		return 0;
	if (book_lru_has(place)) {
		book_cut_recent(book, pages, slot);
		book->holes -= place == BOOK_HOLE;
	} else if (place == BOOK_HELD) {
		book_cut(book, pages, slot);
		book->stalest = book->stalest == slot ? PL_NONE : book->stalest;
	} else {
		book_cut(book, pages, slot);
		book->ghosts--;
		book->old_ghosts -= uses > 1;
	}
	pages.slots[slot].tag = 0;
	return uses;
}

static inline void book_add_recent(struct book *book, struct book_pages pages,
				   u32 slot, u8 uses)
{
	u32 newest = pages.slots[RING_RECENT].link.older;

	pages.slots[slot].link = (struct pl_link){ newest, RING_RECENT };
	pages.slots[newest].link.newer = slot;
	pages.slots[RING_RECENT].link.older = slot;
	book->recent++;
	pages.used_at[slot] = book->now;
	pages.slots[slot].tag = uses * BOOK_USE + BOOK_RECENT;
}

/* Evicts a recent page. A hole is always new. */
static inline void book_add_hole(struct book *book, struct book_pages pages,
				 u32 slot)
{
	book->holes++;
	pages.slots[slot].tag = BOOK_USE + BOOK_HOLE;
}

static inline void book_add_ghost(struct book *book, struct book_pages pages,
				  u32 slot, u8 uses)
{
	book_push(book, pages, RING_GHOSTS + (uses > 1), slot);
	book->ghosts++;
	book->old_ghosts += uses > 1;
	pages.slots[slot].tag = uses * BOOK_USE + BOOK_GHOST;
}

/* Does as lru does when it evicts: the page is then held, or a hole a ghost. */
static __always_inline void book_retire(struct book *book,
					struct book_pages pages)
{
	u32 slot = book_oldest(book, pages, RING_RECENT);
	s32 ring = RING_HELD + (s32)book_rank(pages, slot);
	bool hole = book_place(pages, slot) == BOOK_HOLE;

	book_cut_recent(book, pages, slot);
	book_push(book, pages, ring + hole * (RING_GHOSTS - RING_HELD), slot);
	book->holes -= hole;
	book->ghosts += hole;
	pages.slots[slot].tag -= BOOK_RECENT - BOOK_HELD; /* or HOLE - GHOST */
}

/* If there are too many ghosts, unlinks one from the longer list. Else PL_NONE. */
static inline u32 book_expire(struct book *book, struct book_pages pages)
{
	bool old = book->old_ghosts > book->ghosts / 2;
	u32 slot;

	if (book->ghosts + book->holes <= BOOK_MEMORY(book->capacity))
		return PL_NONE;
	slot = book->heads[BOOK_HEADS + RING_GHOSTS + old].link.newer;
	book_unlink(book, pages, slot, BOOK_GHOST);
	return slot;
}

#endif /* _PL_POLICY_AUTO_BOOK_H */
