// SPDX-License-Identifier: GPL-2.0
/* auto follows the better candidate, and keeps its bound against lru. */
#include <kselftest_harness.h>

#include "drive.h"

/*
 * This may hold a loop's whole first lap in the large cache, which no policy can
 * do and stay within 5% of lru. In the small cache it is the same as auto.
 */
#define UNLIMITED "auto:limit=10000"

FIXTURE(follows) {
	struct sequence sequence;
	struct pl_rng rng;
	u32 k;
};

FIXTURE_VARIANT(follows) {
	u32 k;
};

FIXTURE_VARIANT_ADD(follows, small) { .k = 200 };
FIXTURE_VARIANT_ADD(follows, large) { .k = 10000 };

FIXTURE_SETUP(follows)
{
	self->k = variant->k;
}

FIXTURE_TEARDOWN(follows)
{
	pl_free(self->sequence.pages);
	pl_free(self->sequence.capacities);
}

/* Laps over new pages, half as many again as fit: the worst case for lru. */
static void add_loop(FIXTURE_DATA(follows) * self, u32 laps)
{
	u32 first = self->sequence.nr_pages;

	while (laps--)
		add_run(&self->sequence, first, first + self->k * 3 / 2);
}

/* Uniform choices from a window that fits and slides: the best case for lru. */
static void add_drift(FIXTURE_DATA(follows) * self, u32 turnovers)
{
	u32 i, first = self->sequence.nr_pages;

	for (i = 0; i < 4 * turnovers * self->k; i++)
		add(&self->sequence,
		    first + i / 4 + pl_random_below(&self->rng, self->k * 2 / 3));
}

/* The faults of @policy, in percent of those of @other. */
static u64 percent(FIXTURE_DATA(follows) * self, const char *policy,
		   const char *other)
{
	return DIV_ROUND_UP(100 * faults(policy, self->k, &self->sequence, 1),
			    faults(other, self->k, &self->sequence, 1));
}

TEST_F(follows, lirs_on_a_loop)
{
	add_loop(self, 20);
	EXPECT_LE(percent(self, UNLIMITED, "lirs"), 102);
	EXPECT_LE(percent(self, UNLIMITED, "lru"), 40);
	EXPECT_LE(percent(self, "auto", UNLIMITED), 108);
}

TEST_F(follows, lru_on_a_drifting_set)
{
	add_drift(self, 20);
	EXPECT_LE(percent(self, "auto", "lru"), 105);
	EXPECT_GE(percent(self, "lirs", "lru"), 130);
}

TEST_F(follows, both_when_the_pattern_changes)
{
	for (int round = 0; round < 2; round++) {
		add_drift(self, 30);
		add_loop(self, 30);
	}
	EXPECT_LE(percent(self, "auto", "lru"), 80);
	EXPECT_LE(percent(self, "auto", "lirs"), 90);
}

/* Roughly Zipf: a uniform choice among the first 1/8 to 16 cachefuls. */
static void add_skewed(FIXTURE_DATA(follows) * self, u32 turnovers)
{
	u32 i, first = self->sequence.nr_pages;

	for (i = 0; i < turnovers * self->k; i++) {
		u32 pages = 16 * self->k >> pl_random_below(&self->rng, 8);

		add(&self->sequence, first + pl_random_below(&self->rng, pages));
	}
}

TEST_F(follows, frequency_on_skewed_requests)
{
	add_skewed(self, 60);
	EXPECT_LE(percent(self, "auto", "lru"), 88);
	EXPECT_LE(percent(self, "auto", "arc"), 100);
}

/* No ghost lasts for a lap, so the pages of the first loop must time out. */
TEST_F(follows, a_long_loop_after_a_short_one)
{
	u32 first;

	add_loop(self, 4);
	first = self->sequence.nr_pages;
	for (u32 lap = 0; lap < 20; lap++)
		add_run(&self->sequence, first, first + 4 * self->k);
	EXPECT_LE(percent(self, UNLIMITED, "lru"), 82);
	EXPECT_LE(percent(self, "auto", UNLIMITED), 103);
}

/* The scan fills the cache with pages that are held for a lap that never comes. */
TEST_F(follows, a_loop_after_a_scan)
{
	add_run(&self->sequence, 0, 4 * self->k);
	for (u32 lap = 0; lap < 40; lap++)
		add_run(&self->sequence, 5 * self->k, 8 * self->k);
	EXPECT_LE(percent(self, "auto", "lru"), 82);
}

TEST_F(follows, a_loop_at_no_risk)
{
	add_loop(self, 20);
	EXPECT_LE(percent(self, "auto:risk=0", "lru"), 45);
}

/* The first lap over a new set looks like a scan, but the last set came back. */
TEST_F(follows, lru_when_one_set_that_fits_replaces_another)
{
	u32 size = self->k * 3 / 4;

	for (u32 lap = 0; lap < 4; lap++)
		add_run(&self->sequence, lap / 2 * size, (lap / 2 + 1) * size - 1);
	EXPECT_LE(percent(self, "auto", "lru"), 105);
	EXPECT_GE(percent(self, "lirs", "lru"), 130);
}

/* The worst case, in a cache that turns over only twice. */
TEST(a_scan_and_then_a_set_that_fits_cost_a_large_cache_little)
{
	struct sequence sequence = {};
	const u32 k = 20000;
	u64 lru;

	add_run(&sequence, 0, k);
	add_run(&sequence, 2 * k, 2 * k + k * 9 / 10);
	add_run(&sequence, 2 * k, 2 * k + k * 9 / 10);
	lru = faults("lru", k, &sequence, 1);
	EXPECT_LE(faults("auto", k, &sequence, 1), lru + lru / 20);
	EXPECT_GE(faults("auto:limit=20000", k, &sequence, 1), lru + lru / 3);
	pl_free(sequence.pages);
}

/* The capacity swings by a factor of 32, so the sampling rate changes too. */
TEST_F(follows, lru_under_resizes)
{
	u32 *capacities;

	add_drift(self, 40);
	capacities = pl_calloc(self->sequence.len, sizeof(*capacities));
	ASSERT_NE(NULL, capacities);
	for (size_t i = 0; i < self->sequence.len; i++)
		capacities[i] = self->k >> (i / (8 * self->k) % 4 == 3 ? 5 : 0);
	self->sequence.capacities = capacities;
	EXPECT_LE(percent(self, "auto", "lru"), 105);
}

/* auto and a real lru, given the same events. */
struct duel {
	struct pl_cache *ours;
	struct pl_cache *lru;
	struct pl_rng rng;
	u32 nr_pages;
	u32 risk; /* in faults, at the greatest capacity */
	double closest; /* the greatest share of its bound that auto has lost */
};

static void duel_request(struct duel *duel, u32 page)
{
	double lru, lost;

	request(duel->ours, page);
	request(duel->lru, page);
	lru = duel->lru->counts.faults;
	lost = duel->ours->counts.faults - lru;
	if (lost > 0)
		duel->closest = max(duel->closest,
				    lost / max_t(double, lru / 20, duel->risk));
}

/* Makes every bet lose: each of these requests is a fault for auto alone. */
static void duel_punish(struct duel *duel)
{
	for (u32 page = 0; page < duel->nr_pages; page++)
		if (pl_cache_holds(duel->lru, page) &&
		    !pl_cache_holds(duel->ours, page))
			duel_request(duel, page);
}

/* A scan, a loop or uniform choices, with a drop now and then. */
static void duel_lure(struct duel *duel, u32 k, bool scans_only)
{
	u32 kind = scans_only ? 0 : pl_random_below(&duel->rng, 3);
	u32 first = pl_random_below(&duel->rng, duel->nr_pages);
	u32 size = 1 + pl_random_below(&duel->rng, 2 * k);

	for (u32 i = 0; i < (kind ? 3 * size : size); i++) {
		u32 step = kind == 2 ? pl_random_below(&duel->rng, size) : i % size;
		u32 page = (first + step) % duel->nr_pages;

		if (pl_random_below(&duel->rng, 64)) {
			duel_request(duel, page);
		} else {
			pl_cache_drop(duel->ours, page);
			pl_cache_drop(duel->lru, page);
		}
	}
}

static double run_duel(u32 k, u32 risk, u32 limit, u64 seed)
{
	struct duel duel = {
		.rng = { seed }, .nr_pages = 40 * k,
		.risk = min(k * risk / 100, limit),
	};
	char policy[32];

	snprintf(policy, sizeof(policy), "auto:risk=%u:limit=%u", risk, limit);
	duel.ours = new_cache(policy, k, duel.nr_pages, seed);
	duel.lru = new_cache("lru", k, duel.nr_pages, seed);
	for (u32 page = 0; seed % 3 == 0 && page < k; page++) {
		pl_cache_preload(duel.ours, &page, 1);
		pl_cache_preload(duel.lru, &page, 1);
	}
	for (u32 round = 0; round < 60; round++) {
		duel_lure(&duel, k, seed % 2);
		if (!pl_random_below(&duel.rng, 6)) {
			u32 capacity = 1 + pl_random_below(&duel.rng, k);

			pl_cache_resize(duel.ours, capacity);
			pl_cache_resize(duel.lru, capacity);
		}
		if (pl_random_below(&duel.rng, 3))
			duel_punish(&duel);
	}
	pl_cache_destroy(duel.lru);
	pl_cache_destroy(duel.ours);
	return duel.closest;
}

/* After every request, and the adversary does come near it. */
TEST(loses_at_most_a_twentieth_or_its_risk)
{
	static const u32 capacities[] = { 1, 2, 5, 17, 100, 400 };
	static const u32 risks[] = { 0, 75, 100, 100 };
	static const u32 limits[] = { 1024, 1024, 1024, 40 };

	for (u32 i = 0; i < ARRAY_SIZE(risks); i++) {
		double closest = 0;

		for (u32 seed = 0; seed < 24 * ARRAY_SIZE(capacities); seed++) {
			u32 k = capacities[seed / 24];

			closest = max(closest,
				      run_duel(k, risks[i], limits[i], seed));
			ASSERT_EQ(true, closest <= 1)
				TH_LOG("risk %u at %u, seed %u: %.3f of the bound",
				       risks[i], k, seed, closest);
		}
		EXPECT_EQ(true, closest > 0.9)
			TH_LOG("risk %u: only %.3f of the bound", risks[i], closest);
	}
}

TEST_HARNESS_MAIN
