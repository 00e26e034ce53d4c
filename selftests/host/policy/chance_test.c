// SPDX-License-Identifier: GPL-2.0
/*
 * The randomized policies' distributions, from Reineke and Salinger, "On the
 * Smoothness of Paging Algorithms". Every tolerance is SIGMAS standard errors
 * of the runs made.
 */
#include <kselftest_harness.h>
#include <math.h>

#include "drive.h"

#define RUNS 4000
#define K 6

/* In how many runs page 0 is resident at each age, after @prefix. */
static void count_hits(const char *policy, const struct sequence *prefix,
		       u32 hits[2 * K + 1])
{
	memset(hits, 0, (2 * K + 1) * sizeof(*hits));
	for (u32 seed = 0; seed < RUNS; seed++) {
		struct pl_cache *cache = new_cache(policy, K, 3 * K, seed);

		pl_cache_serve(cache, prefix->pages, prefix->len);
		for (u32 age = 0; age <= 2 * K; age++) {
			request(cache, age);
			hits[age] += pl_cache_holds(cache, 0);
		}
		pl_cache_destroy(cache);
	}
}

FIXTURE(ages) {
	struct sequence prefix;
};

FIXTURE_VARIANT(ages) {
	size_t requests;
};

FIXTURE_VARIANT_ADD(ages, cold) { 0 };
FIXTURE_VARIANT_ADD(ages, filling) { 5 };
FIXTURE_VARIANT_ADD(ages, warm) { 100 };

FIXTURE_SETUP(ages)
{
	self->prefix = mixture(2, variant->requests, 3 * K);
}

FIXTURE_TEARDOWN(ages)
{
	pl_free(self->prefix.pages);
}

TEST_F(ages, step_and_smoothed_lru)
{
	u32 step[2 * K + 1], smoothed[2 * K + 1];
	char policy[PL_SPEC_LEN];

	for (int i = 0; i < K; i++) {
		sprintf(policy, "step-lru:i=%d", i);
		count_hits(policy, &self->prefix, step);
		sprintf(policy, "smoothed-lru:i=%d", i);
		count_hits(policy, &self->prefix, smoothed);
		for (int age = 0; age <= 2 * K; age++) {
			double slope = (K + i - age) / (2.0 * i + 1);

			EXPECT_TRUE(rate_fits(step[age], RUNS,
					      ((age < K - i) + (age < K + i)) / 2.0))
				TH_LOG("i = %d, age %d", i, age);
			EXPECT_TRUE(rate_fits(smoothed[age], RUNS,
					      fmin(fmax(slope, 0), 1)))
				TH_LOG("i = %d, age %d", i, age);
		}
	}
}

TEST_F(ages, eoa)
{
	u32 hits[2 * K + 1];

	count_hits("eoa", &self->prefix, hits);
	for (int d = 0; d <= 2 * K; d++)
		EXPECT_TRUE(rate_fits(hits[d], RUNS, pow(1 - 1.0 / K, d)));
}

TEST(eager_random_evicts_while_frames_are_empty)
{
	struct sequence none = {};
	u32 hits[2 * K + 1];

	count_hits("random:eager=1", &none, hits);
	for (int d = 0; d <= 2 * K; d++)
		EXPECT_TRUE(rate_fits(hits[d], RUNS, pow(1 - 1.0 / K, d)));
	count_hits("random", &none, hits);
	for (int d = 0; d <= 2 * K; d++)
		EXPECT_TRUE(rate_fits(hits[d], RUNS,
				      pow(1 - 1.0 / K, max(d - K + 1, 0))));
}

/* The cache holds @held of 40 frames, and the pages' order has been reversed. */
static void check_lru_random(struct __test_metadata *_metadata, u32 held)
{
	const u32 k = 40, runs = 5 * RUNS;
	struct sequence up = {}, down = {};
	u32 evicted[40] = {};

	add_run(&up, 0, held - 1);
	add_run(&down, held - 1, 0);
	for (u32 seed = 0; seed < runs; seed++) {
		struct pl_cache *cache = new_cache("lru-random", k, k + 1, seed);

		pl_cache_preload(cache, down.pages, held);
		pl_cache_serve(cache, up.pages, held);
		request(cache, k);
		for (u32 page = 0; page < held; page++)
			evicted[page] += !pl_cache_holds(cache, page);
		pl_cache_destroy(cache);
	}
	for (u32 page = 0; page < held; page++)
		EXPECT_TRUE(rate_fits(evicted[page], runs,
				      1 / ((k - held + page + 1) * harmonic(k))));
}

TEST(lru_random_evicts_the_ith_oldest_frame_with_weight_1_over_i)
{
	check_lru_random(_metadata, 40);
	check_lru_random(_metadata, 25);
}

/* Theorem 11. The runs are enough to tell 115/12 from 86/9. */
TEST(equitable_and_partition)
{
	struct sequence revealed = spell("y x 2 1 0 2 1 0 x 0 y 2 0");
	struct sequence hidden = spell("y x 2 1 0 1 0 x 0 y 2 0");
	struct sample got;

	got = sample_faults("equitable", 3, &revealed, 200000);
	EXPECT_TRUE(sample_fits(&got, 115.0 / 12));
	EXPECT_TRUE(2 * SIGMAS * sample_error(&got) < 115.0 / 12 - 86.0 / 9);
	got = sample_faults("partition", 3, &revealed, 200000);
	EXPECT_TRUE(sample_fits(&got, 86.0 / 9));
	got = sample_faults("equitable", 3, &hidden, 200000);
	EXPECT_TRUE(sample_fits(&got, 26.0 / 3));
}

/* On a loop of k + 1 pages a phase costs these three H_k faults on average. */
TEST(a_phase_costs_h_k)
{
	static const char *const policies[] = { "mark", "equitable", "partition" };
	const u32 k = 50, phases = 10;
	struct sequence sequence = {};

	for (u32 i = 0; i < k + phases * k; i++)
		add(&sequence, i % (k + 1));
	for (size_t i = 0; i < ARRAY_SIZE(policies); i++) {
		struct sample got = sample_faults(policies[i], k, &sequence, 500);

		EXPECT_TRUE(sample_fits(&got, k + phases * harmonic(k)))
			TH_LOG("%s", policies[i]);
	}
}

TEST_HARNESS_MAIN
