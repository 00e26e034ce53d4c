// SPDX-License-Identifier: GPL-2.0
/* The one-pass curve against the engine's lru, which shares no code with it. */
#include <kselftest_harness.h>
#include <pagelab/cache.h>

#include "analysis/curve.h"

#define MAX_RUN 40

/* A stack, and real caches of some capacities that get the same events. */
struct rig {
	struct pl_stack *stack;
	struct pl_cache *caches[12];
	struct pl_rng rng;
	u32 pages;
};

FIXTURE(stack) {
	struct rig rig;
};

FIXTURE_VARIANT(stack) {
	u32 pages;
	u32 rounds;
	u32 drops; /* at most, after each round */
	u32 warm;
};

/* All are long enough to use up the window several times. */
FIXTURE_VARIANT_ADD(stack, plain) { .pages = 30, .rounds = 4000 };
FIXTURE_VARIANT_ADD(stack, few_drops) { .pages = 30, .rounds = 4000, .drops = 1 };
FIXTURE_VARIANT_ADD(stack, many_drops) { .pages = 30, .rounds = 4000, .drops = 40 };
FIXTURE_VARIANT_ADD(stack, warm) { .pages = 30, .rounds = 3, .drops = 3, .warm = 20 };
FIXTURE_VARIANT_ADD(stack, growing) { .pages = 90000, .rounds = 40000, .drops = 4 };

FIXTURE_SETUP(stack)
{
	struct rig *rig = &self->rig;
	struct pl_error error;
	size_t i;

	rig->stack = pl_stack_create();
	for (i = 0; i < ARRAY_SIZE(rig->caches); i++) {
		u32 capacity = 1 + i + i * i * variant->pages / 150;

		ASSERT_EQ(0, pl_cache_create(&rig->caches[i], "lru", capacity,
					     1, &error));
		ASSERT_EQ(0, pl_cache_reserve(rig->caches[i], variant->pages,
					      variant->pages));
	}
}

FIXTURE_TEARDOWN(stack)
{
	struct rig *rig = &self->rig;
	size_t i;

	pl_stack_destroy(rig->stack);
	for (i = 0; i < ARRAY_SIZE(rig->caches); i++)
		pl_cache_destroy(rig->caches[i]);
}

static u32 skewed_page(struct rig *rig)
{
	return pl_random_below(&rig->rng,
			       1 + pl_random_below(&rig->rng, rig->pages));
}

static void preload(struct rig *rig, u32 n)
{
	u32 pages[MAX_RUN], i;

	for (i = 0; i < n; i++)
		pages[i] = n - 1 - i;
	pl_stack_preload(rig->stack, pages, n);
	for (i = 0; i < ARRAY_SIZE(rig->caches); i++)
		pl_cache_preload(rig->caches[i], pages, n);
}

static void serve(struct rig *rig, u32 n)
{
	u32 pages[MAX_RUN], i;

	for (i = 0; i < n; i++)
		pages[i] = skewed_page(rig);
	pl_stack_serve(rig->stack, pages, n);
	for (i = 0; i < ARRAY_SIZE(rig->caches); i++)
		pl_cache_serve(rig->caches[i], pages, n);
}

static void drop(struct rig *rig, u32 page)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rig->caches); i++)
		pl_cache_drop(rig->caches[i], page);
	pl_stack_drop(rig->stack, page);
}

TEST_F(stack, agrees_with_lru)
{
	struct rig *rig = &self->rig;
	struct pl_curve curve;
	u32 round, i;

	pl_stack_reserve(rig->stack, variant->warm);
	preload(rig, variant->warm);
	for (round = 0; round < variant->rounds; round++) {
		rig->pages = min(variant->pages, 30 + 8 * round);
		pl_stack_reserve(rig->stack, rig->pages);
		serve(rig, pl_random_below(&rig->rng, MAX_RUN));
		for (i = pl_random_below(&rig->rng, variant->drops + 1); i; i--)
			drop(rig, skewed_page(rig));
	}

	pl_curve_init(&curve, pl_stack_depths(rig->stack));
	for (i = 0; i < ARRAY_SIZE(rig->caches); i++) {
		const struct pl_cache *cache = rig->caches[i];

		EXPECT_EQ(cache->counts.requests, pl_curve_requests(&curve));
		EXPECT_EQ(cache->counts.faults,
			  pl_curve_faults(&curve, cache->capacity));
	}
	pl_curve_free(&curve);
}

TEST(depth_is_the_age)
{
	static const u32 pages[] = { 1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5, 5 };
	static const u32 ages[] = { PL_COLD, PL_COLD, PL_COLD, PL_COLD, 3, 3,
				    PL_COLD, 2, 2, 4, 4, 4, 0 };
	struct pl_stack *stack = pl_stack_create();
	u32 depths[ARRAY_SIZE(pages)];

	pl_stack_reserve(stack, 6);
	pl_stack_measure(stack, pages, ARRAY_SIZE(pages), depths);
	EXPECT_EQ(0, memcmp(ages, depths, sizeof(ages)));
	pl_stack_destroy(stack);
}

static struct pl_curve curve_of(u64 *count, u32 len)
{
	struct pl_depths depths = { .count = count, .len = len, .cold = 10 };
	struct pl_curve curve;

	pl_curve_init(&curve, &depths);
	return curve;
}

TEST(capacity_for_a_target)
{
	struct pl_curve curve = curve_of((u64[]){ 5, 0, 3, 0, 2, 0, 0 }, 7);

	EXPECT_EQ(5, curve.enough);
	EXPECT_EQ(1, pl_curve_capacity_for(&curve, 100));
	EXPECT_EQ(1, pl_curve_capacity_for(&curve, 15));
	EXPECT_EQ(3, pl_curve_capacity_for(&curve, 14));
	EXPECT_EQ(5, pl_curve_capacity_for(&curve, 10));
	EXPECT_EQ(0, pl_curve_capacity_for(&curve, 9));
	pl_curve_free(&curve);
}

static u32 knee_of(u64 *count, u32 len)
{
	struct pl_curve curve = curve_of(count, len);
	u32 knee = pl_curve_knee(&curve);

	pl_curve_free(&curve);
	return knee;
}

TEST(knee)
{
	/* A hot set of three pages, a loop, uniform requests, no reuse. */
	EXPECT_EQ(3, knee_of((u64[]){ 90, 90, 90, 1, 1, 1, 1, 1 }, 8));
	EXPECT_EQ(6, knee_of((u64[]){ 0, 0, 0, 0, 0, 90 }, 6));
	EXPECT_EQ(6, knee_of((u64[]){ 90, 93, 91, 88, 90, 89 }, 6));
	EXPECT_EQ(1, knee_of(NULL, 0));
}

TEST_HARNESS_MAIN
