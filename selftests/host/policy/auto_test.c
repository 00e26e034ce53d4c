// SPDX-License-Identifier: GPL-2.0
/* auto follows the better candidate, with a sample and without. */
#include <kselftest_harness.h>

#include "drive.h"

FIXTURE(follows) {
	struct sequence sequence;
	struct pl_rng rng;
	u32 k;
};

FIXTURE_VARIANT(follows) {
	u32 k;
};

FIXTURE_VARIANT_ADD(follows, all_pages) { .k = 200 };
FIXTURE_VARIANT_ADD(follows, one_in_16) { .k = 5000 };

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
	EXPECT_LE(percent(self, "auto", "lirs"), 102);
	EXPECT_LE(percent(self, "auto", "lru"), 40);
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

/* The first lap over a new set looks like a scan, but lru has done well. */
TEST_F(follows, lru_when_one_set_that_fits_replaces_another)
{
	u32 size = self->k * 3 / 4;

	for (u32 lap = 0; lap < 40; lap++)
		add_run(&self->sequence, lap / 20 * size, (lap / 20 + 1) * size - 1);
	EXPECT_LE(percent(self, "auto", "lru"), 105);
	EXPECT_GE(percent(self, "lirs", "lru"), 130);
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

TEST_HARNESS_MAIN
