// SPDX-License-Identifier: GPL-2.0
#include <pagelab/random.h>

#include "kselftest_harness.h"
#include "smooth/sequence.h"

#define MAX_LEN 14

/* Wagner and Fischer's table. */
static long naive_distance(const struct pl_sequence *a,
			   const struct pl_sequence *b)
{
	long table[MAX_LEN + 1][MAX_LEN + 1];
	size_t i, j;

	for (i = 0; i <= a->len; i++) {
		for (j = 0; j <= b->len; j++) {
			long gap, change;

			table[i][j] = i + j;
			if (!i || !j)
				continue;
			gap = min(table[i - 1][j], table[i][j - 1]) + 1;
			change = table[i - 1][j - 1] +
				 (a->pages[i - 1] != b->pages[j - 1]);
			table[i][j] = min(gap, change);
		}
	}
	return table[a->len][b->len];
}

static void draw(struct pl_sequence *sequence, u32 pages, struct pl_rng *rng)
{
	size_t i;

	sequence->len = pl_random_below(rng, MAX_LEN + 1);
	for (i = 0; i < sequence->len; i++)
		sequence->pages[i] = pl_random_below(rng, pages);
}

TEST(distance_is_levenshtein)
{
	u32 a_pages[MAX_LEN], b_pages[MAX_LEN];
	struct pl_sequence a = { .pages = a_pages }, b = { .pages = b_pages };
	struct pl_rng rng = { 1 };
	int round;

	for (round = 0; round < 100000; round++) {
		long distance, limit = pl_random_below(&rng, MAX_LEN + 2);

		draw(&a, 1 + round % 5, &rng);
		draw(&b, 1 + round % 4, &rng);
		distance = naive_distance(&a, &b);
		ASSERT_EQ(distance > limit ? -1 : distance,
			  pl_edit_distance(&a, &b, limit));
	}
}

TEST(edits_name_places_in_the_original)
{
	static const u32 expected[] = { 4, 0, 3, 3, 5 };
	u32 original[] = { 0, 1, 2, 3 }, edited[8];
	struct pl_sequence from = { original, 4, 4 }, to = { .pages = edited };
	struct pl_edit edits[] = {
		{ 4, PL_NO_PAGE, PL_INSERT },
		{ 1, 0, PL_DELETE },
		{ 2, 3, PL_SUBSTITUTE },
		{ 0, PL_NO_PAGE, PL_INSERT },
	};

	pl_edits_sort(edits, ARRAY_SIZE(edits));
	pl_sequence_edit(&to, &from, edits, ARRAY_SIZE(edits));
	ASSERT_EQ(ARRAY_SIZE(expected), to.len);
	EXPECT_EQ(6, to.nr_pages);
	EXPECT_EQ(0, memcmp(expected, to.pages, sizeof(expected)));
}

TEST_HARNESS_MAIN
