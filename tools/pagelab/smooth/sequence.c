// SPDX-License-Identifier: GPL-2.0
#include <limits.h>

#include "smooth/sequence.h"
#include "util/memory.h"

const char *const pl_edit_names[PL_NR_EDIT_KINDS] = {
	[PL_INSERT] = "insert",
	[PL_DELETE] = "delete",
	[PL_SUBSTITUTE] = "substitute",
};

static int by_place(const void *left, const void *right)
{
	const struct pl_edit *a = left, *b = right;

	return (a->at > b->at) - (a->at < b->at);
}

void pl_edits_sort(struct pl_edit *edits, size_t n)
{
	qsort(edits, n, sizeof(*edits), by_place);
}

void pl_sequence_edit(struct pl_sequence *to, const struct pl_sequence *from,
		      const struct pl_edit *edits, size_t n)
{
	const struct pl_edit *edit;
	u32 *end = to->pages;
	size_t at = 0;

	to->nr_pages = from->nr_pages;
	for (edit = edits; edit < edits + n; edit++) {
		end = mempcpy(end, from->pages + at,
			      (edit->at - at) * sizeof(*end));
		if (edit->kind != PL_DELETE)
			*end++ = edit->page == PL_NO_PAGE ? to->nr_pages++ :
							    edit->page;
		at = edit->at + (edit->kind != PL_INSERT);
	}
	end = mempcpy(end, from->pages + at, (from->len - at) * sizeof(*end));
	to->len = end - to->pages;
}

static u32 renumber(struct pl_sequence *sequence, const struct pl_names *names,
		    struct pl_names *common)
{
	u32 *numbers = pl_alloc(sequence->nr_pages, sizeof(*numbers));
	u32 page, limit = 0;
	size_t i;

	for (page = 0; page < sequence->nr_pages; page++) {
		char *label = pl_page_label(names, page);

		numbers[page] = pl_names_word(common, label, strlen(label));
		limit = max(limit, numbers[page] + 1);
		free(label);
	}
	for (i = 0; i < sequence->len; i++)
		sequence->pages[i] = numbers[sequence->pages[i]];
	free(numbers);
	return limit;
}

void pl_sequences_match(struct pl_sequence *a, const struct pl_names *a_names,
			struct pl_sequence *b, const struct pl_names *b_names)
{
	struct pl_names common;

	pl_names_init(&common);
	a->nr_pages = renumber(a, a_names, &common);
	b->nr_pages = renumber(b, b_names, &common);
	pl_names_destroy(&common);
}

/* From request @i of @a and @i + @shift of @b, skips what they agree on. */
static long slide(const struct pl_sequence *a, const struct pl_sequence *b,
		  long i, long shift)
{
	long end = min((long)a->len, (long)b->len - shift);

	while (i < end && a->pages[i] == b->pages[i + shift])
		i++;
	return min(i, end);
}

/*
 * Ukkonen's method, in time for the distance times the length at worst.
 * reach[s] is the longest prefix of @a that the edits so far can turn into the
 * prefix of @b that is s longer.
 */
long pl_edit_distance(const struct pl_sequence *a, const struct pl_sequence *b,
		      long limit)
{
	long goal = (long)b->len - (long)a->len, edits, shift;
	long *table, *reach;

	if (labs(goal) > limit)
		return -1;
	table = pl_alloc(2 * limit + 3, sizeof(*table));
	reach = table + limit + 1;
	for (shift = -limit - 1; shift <= limit + 1; shift++)
		reach[shift] = LONG_MIN / 2;
	reach[0] = slide(a, b, 0, 0);

	for (edits = 0; reach[goal] < (long)a->len && edits < limit; edits++) {
		long below = LONG_MIN / 2;

		for (shift = -min(edits + 1, (long)a->len);
		     shift <= min(edits + 1, (long)b->len); shift++) {
			long i = max(reach[shift], reach[shift + 1]) + 1;

			i = max(i, below);
			below = reach[shift];
			reach[shift] = slide(a, b, i, shift);
		}
	}
	if (reach[goal] < (long)a->len)
		edits = -1;
	free(table);
	return edits;
}
