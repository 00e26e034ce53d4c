// SPDX-License-Identifier: GPL-2.0
#include "play/layout.h"
#include "util/memory.h"

/* A page in a chain of pages that are to be adjacent. */
struct bead {
	u32 next; /* or PL_NO_PAGE */
	u32 far_end; /* of the chain; valid only at its ends */
	bool follows;
};

static void try_to_join(struct bead *beads, u32 left, u32 right)
{
	u32 head = beads[left].far_end, tail = beads[right].far_end;

	if (beads[left].next != PL_NO_PAGE || beads[right].follows ||
	    head == right)
		return;
	beads[left].next = right;
	beads[right].follows = true;
	beads[head].far_end = tail;
	beads[tail].far_end = head;
}

u32 *pl_lay_out(const struct pl_span *whole)
{
	struct bead *beads = pl_alloc(whole->nr_pages, sizeof(*beads));
	u32 *places = pl_alloc(whole->nr_pages, sizeof(*places));
	u32 head, page, place = 0;
	size_t i;

	for (page = 0; page < whole->nr_pages; page++)
		beads[page] = (struct bead){ PL_NO_PAGE, page, false };
	for (i = 1; whole->flags && i < whole->len; i++)
		if (whole->flags[i] & PL_REF_JOINED)
			try_to_join(beads, whole->pages[i - 1], whole->pages[i]);

	for (head = 0; head < whole->nr_pages; head++) {
		if (beads[head].follows)
			continue;
		for (page = head; page != PL_NO_PAGE; page = beads[page].next)
			places[page] = place++;
	}
	free(beads);
	return places;
}
