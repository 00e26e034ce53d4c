// SPDX-License-Identifier: GPL-2.0
/* Generated sequences have the vector asked for, and are easy for OPT. */
#include "analysis/bounds.h"
#include "gen/construct.h"
#include "kselftest_harness.h"

#define MAX_PAGES 24
#define MAX_COUNT 40
#define MAX_LEN (MAX_PAGES * (MAX_COUNT + 1))

static size_t generate(const u64 *ages, u32 pages, u32 k, u32 *sequence)
{
	static struct pl_script script;
	u64 copy[MAX_PAGES];
	struct pl_plan plan = { .capacity = k, .ages = copy, .pages = pages };
	char *text, *at, *end;
	struct pl_error error;
	size_t size, len = 0;

	memcpy(copy, ages, sizeof(copy));
	script.out = open_memstream(&text, &size);
	pl_gen_vector(&script, &plan, &error);
	pl_script_flush(&script);
	fclose(script.out);
	for (at = text; *at && len < MAX_LEN; at = end + 1)
		sequence[len++] = strtoul(at, &end, 10);
	free(text);
	return len;
}

/* By the definition. Returns the distinct pages. */
static u32 count_ages(const u32 *sequence, size_t len, u64 *ages)
{
	u32 pages = 0;
	size_t i, j;

	for (i = 0; i < len; i++) {
		u32 between = 0;

		for (j = i; j && sequence[j - 1] != sequence[i]; j--)
			between |= 1U << sequence[j - 1];
		if (j)
			ages[__builtin_popcount(between)]++;
		else
			pages++;
	}
	return pages;
}

/* On a fault in a full cache, OPT keeps the k - 1 pages that are needed first. */
static u64 opt_faults(const u32 *sequence, size_t len, u32 k)
{
	u64 faults = 0;
	u32 held = 0;
	size_t i, j;

	for (i = 0; i < len; i++) {
		u32 kept = 0;

		if (held & 1U << sequence[i])
			continue;
		for (j = i; j < len && __builtin_popcount(kept) + 1U < k; j++)
			kept |= held & 1U << sequence[j];
		held = kept | 1U << sequence[i];
		faults++;
	}
	return faults;
}

TEST(random_vectors)
{
	struct pl_rng rng = { 1 };
	int round;

	for (round = 0; round < 10000; round++) {
		u32 age, pages = 1 + pl_random_below(&rng, MAX_PAGES);
		u32 k = 2 + pl_random_below(&rng, pages);
		u32 most = 1 + pl_random_below(&rng, round % 2 ? MAX_COUNT : 3);
		u32 sparseness = 1 + pl_random_below(&rng, 5);
		u64 ages[MAX_PAGES] = {}, found[MAX_PAGES] = {}, opt;
		struct pl_locality_bounds bounds;
		u32 sequence[MAX_LEN];
		size_t len;

		for (age = 0; age < pages; age++)
			if (!pl_random_below(&rng, sparseness))
				ages[age] = pl_random_below(&rng, most + 1);
		len = generate(ages, pages, k, sequence);
		ASSERT_EQ(pages, count_ages(sequence, len, found));
		ASSERT_EQ(0, memcmp(ages, found, sizeof(ages)));

		bounds = pl_locality_bounds(ages, pages, k);
		opt = opt_faults(sequence, len, k);
		ASSERT_TRUE(bounds.opt_lower - 1e-6 <= opt &&
			    opt <= bounds.opt_upper + 1e-6)
			TH_LOG("round %d: %llu is not from %f to %f", round, opt,
			       bounds.opt_lower, bounds.opt_upper);
	}
}

TEST_HARNESS_MAIN
