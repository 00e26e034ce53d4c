// SPDX-License-Identifier: GPL-2.0
/* Names get their numbers in the order of arrival, by whatever path. */
#include <kselftest_harness.h>
#include <pagelab/random.h>

#include "trace/bucket.h"
#include "trace/numbering.h"

#define NR_NAMES 100000

/* The place of the name among the first @len, to which it is added if new. */
static u32 look_through(struct pl_page_name *names, u32 *len, u32 file, u64 index)
{
	u32 i;

	for (i = 0; i < *len; i++)
		if (names[i].file == file && names[i].index == index)
			return i;
	names[*len] = (struct pl_page_name){ index, file };
	return (*len)++;
}

/* Each key is shared by more files than a bucket has room for. */
TEST(names_that_share_a_key_stay_apart)
{
	static struct pl_page_name names[20 * 100];
	struct pl_numbering numbering = {};
	struct pl_rng rng = { .state = 1 };
	u32 files[500], numbers[500];
	u32 round, i, len = 0;
	u64 indexes[500];

	for (round = 0; round < 60; round++) {
		u32 n = 1 + pl_random_below(&rng, ARRAY_SIZE(files));

		for (i = 0; i < n; i++) {
			files[i] = round % 3 ? pl_random_below(&rng, 20) : 0;
			indexes[i] = ((u64)pl_random_below(&rng, 100) << 40) -
				     files[i] * PL_FILE_STRIDE;
		}
		if (!round)
			indexes[0] = 0;
		pl_number_all(&numbering, round % 3 ? files : NULL, indexes, n,
			      numbers);
		for (i = 0; i < n; i++) {
			u32 expected = look_through(names, &len, files[i], indexes[i]);

			ASSERT_EQ(expected, numbers[i]);
			ASSERT_EQ(expected,
				  pl_number_find(&numbering, files[i], indexes[i]));
		}
		ASSERT_EQ(PL_NO_PAGE,
			  pl_number_find(&numbering, 20, -20 * PL_FILE_STRIDE));
	}
	pl_numbering_destroy(&numbering);
}

TEST(small_names_keep_their_numbers_when_a_large_one_comes)
{
	struct pl_numbering numbering = {};
	u32 i;

	EXPECT_EQ(PL_NO_PAGE, pl_number_find(&numbering, 0, 0));
	for (i = 0; i < NR_NAMES; i++)
		ASSERT_EQ(i, pl_number(&numbering, 0, i * 7919 % NR_NAMES));
	EXPECT_EQ(NULL, numbering.buckets);
	EXPECT_EQ(PL_NO_PAGE, pl_number_find(&numbering, 0, NR_NAMES));
	EXPECT_EQ(PL_NO_PAGE, pl_number_find(&numbering, 1, 0));
	EXPECT_EQ(1, pl_number_find(&numbering, 0, 7919));
	EXPECT_EQ(NR_NAMES, pl_number(&numbering, 0, U64_MAX));
	for (i = 0; i < NR_NAMES; i++)
		ASSERT_EQ(i, pl_number(&numbering, 0, i * 7919 % NR_NAMES));
	pl_numbering_destroy(&numbering);
}

/* Small or scattered, in runs that cross the array's leaves, in any batches. */
TEST(batches_of_any_length_agree_with_a_search)
{
	static const u64 factors[] = { 1, 0x2545f4914f6cdd1d };
	static struct pl_page_name names[30 * 100];
	static u64 indexes[5000];
	static u32 numbers[5000];
	struct pl_rng rng = { .state = 2 };
	u32 kind, round, i;

	for (kind = 0; kind < ARRAY_SIZE(factors); kind++) {
		struct pl_numbering numbering = {};
		u32 len = 0;

		for (round = 0; round < 24; round++) {
			u32 n = round % 4 ? 60 + round : 2040 + 123 * round;

			for (i = 0; i < n; i++)
				indexes[i] = (pl_random_below(&rng, round + 1) * 7001 +
					      pl_random_below(&rng, 100)) * factors[kind];
			pl_number_all(&numbering, NULL, indexes, n, numbers);
			for (i = 0; i < n; i++)
				ASSERT_EQ(look_through(names, &len, 0, indexes[i]),
					  numbers[i]);
		}
		EXPECT_EQ(kind, !!numbering.buckets);
		for (i = 0; i < len; i++)
			ASSERT_EQ(i, pl_number_find(&numbering, 0, names[i].index));
		for (i = 100; i < 7001; i++)
			ASSERT_EQ(PL_NO_PAGE,
				  pl_number_find(&numbering, 0, i * factors[kind]));
		pl_numbering_destroy(&numbering);
	}
}

/* From the array or the table, when asked for or when a file comes. */
TEST(a_nameless_numbering_recalls_its_names)
{
	static const u64 steps[] = { 3, 131, 0x2545f4914f6cdd1d };
	u32 round, i;

	for (round = 0; round < 3 * ARRAY_SIZE(steps); round++) {
		struct pl_numbering numbering = { .nameless = true };
		u64 index, step = steps[round / 3];
		u32 number, file = 1;

		for (i = 0; i < 2 * NR_NAMES; i++)
			ASSERT_EQ(i % NR_NAMES,
				  pl_number(&numbering, 0, i % NR_NAMES * step));
		ASSERT_EQ(NULL, numbering.names);
		if (round % 3 == 0)
			pl_numbering_keep_names(&numbering);
		else if (round % 3 == 1)
			pl_number(&numbering, file, step);
		else
			pl_number_all(&numbering, &file, &step, 1, &number);
		ASSERT_EQ(NR_NAMES + !!(round % 3), numbering.len);

		number = pl_number(&numbering, 0, 1);
		index = numbering.names[number].index;
		ASSERT_EQ(1, index);
		for (i = 0; i < NR_NAMES; i++) {
			index = numbering.names[i].index;
			file = numbering.names[i].file;
			ASSERT_EQ(i * step, index);
			ASSERT_EQ(0, file);
		}
		pl_numbering_destroy(&numbering);
	}
}

/* Keys repeat, as those of different files may, and 0 is also an empty way's. */
TEST(both_searches_of_a_bucket_find_the_first_way)
{
	struct pl_rng rng = { .state = 3 };
	u32 round, way;

	for (round = 0; round < 2000; round++) {
		u64 key = (u64)pl_random_below(&rng, 4) << round % 63;
		struct pl_bucket bucket = {};
		u32 expected = 0;

		for (way = 0; way < round % (PL_WAYS + 1); way++) {
			u64 its = (u64)pl_random_below(&rng, 4) << round % 63;

			pl_bucket_add(&bucket, its, way + 1);
			if (its == key && !expected)
				expected = way + 1;
		}
		ASSERT_EQ(way == PL_WAYS, pl_bucket_full(&bucket));
		ASSERT_EQ(expected, pl_bucket_match(&bucket, key));
		if (pl_cpu_is_wide())
			ASSERT_EQ(expected, pl_bucket_match_wide(&bucket, key));
	}
}

TEST_HARNESS_MAIN
