// SPDX-License-Identifier: GPL-2.0
/* The engine's settings: what joins, what stays, and what a refusal leaves. */
#include <kselftest_harness.h>
#include <pagelab/engine.h>

#include "naive.h"

#define NR_PAGES 24

FIXTURE(engine) {
	struct pl_engine engine;
	struct pl_error error;
	struct pl_rng rng;
};

#define configure(...) \
	pl_engine_configure(&self->engine, &(struct pl_config){ __VA_ARGS__ }, \
			    &self->error)
#define member_counts(i) pl_member_counts(&self->engine.members[i])

static void request(struct pl_engine *engine, u32 page)
{
	if (pl_engine_reserve(engine, NR_PAGES, 1))
		abort();
	pl_engine_serve(engine, &page, 1);
}

static void request_some(struct pl_engine *engine, struct pl_rng *rng)
{
	int i;

	for (i = 0; i < 500; i++)
		request(engine, pl_random_below(rng, NR_PAGES));
}

FIXTURE_SETUP(engine)
{
	self->engine.seed = 9;
	ASSERT_EQ(0, configure(8, "lru", "fifo,random"));
}

FIXTURE_TEARDOWN(engine)
{
	pl_engine_destroy(&self->engine);
}

TEST_F(engine, switches_resizes_and_drops_match_a_naive_cache)
{
	static const char *const policies[] = { "lru", "fifo", "fwf", "clock" };
	struct pl_naive naive;
	u32 i, page;

	pl_naive_init(&naive, "lru", 8);
	for (i = 0; i < 50000; i++) {
		u32 choice = pl_random_below(&self->rng, 60);

		page = pl_random_below(&self->rng, NR_PAGES);
		if (choice < 4) {
			/* The old policy does the shrinking. */
			ASSERT_EQ(0, configure(1 + page, .policy = policies[choice]));
			pl_naive_resize(&naive, 1 + page);
			if (choice != naive.rule)
				pl_naive_switch(&naive, policies[choice]);
		} else if (choice < 7) {
			pl_engine_drop(&self->engine, page);
			pl_naive_drop(&naive, page);
		} else {
			request(&self->engine, page);
			pl_naive_request(&naive, page);
		}
		for (page = 0; page < NR_PAGES; page++)
			ASSERT_EQ(pl_naive_holds(&naive, page),
				  pl_cache_holds(pl_engine_active(&self->engine), page));
	}
	EXPECT_EQ(naive.requests, pl_engine_counts(&self->engine).requests);
	EXPECT_EQ(naive.faults, pl_engine_counts(&self->engine).faults);
	EXPECT_EQ(naive.evictions, pl_engine_counts(&self->engine).evictions);
	pl_naive_destroy(&naive);
}

TEST_F(engine, a_refusal_changes_nothing)
{
	struct pl_engine before;

	request_some(&self->engine, &self->rng);
	before = self->engine;
	EXPECT_EQ(-EINVAL, configure(2, .policy = "nonesuch"));
	EXPECT_EQ(-EINVAL, configure(2, "fifo", "clock,opt"));
	EXPECT_EQ(-EINVAL, configure(2, .policy = "fifo,clock"));
	EXPECT_EQ(-EINVAL, configure(2, .policy = ""));
	EXPECT_EQ(-EINVAL, configure(2, NULL, "clock,CLOCK:insert=1"));
	EXPECT_EQ(-ERANGE, configure(.capacity = PL_MAX_CAPACITY + 1));
	EXPECT_EQ(0, memcmp(&before, &self->engine, sizeof(before)));
	EXPECT_EQ(8, pl_engine_active(&self->engine)->capacity);
	EXPECT_EQ(8, pl_engine_active(&self->engine)->resident);
}

TEST_F(engine, there_is_a_limit_to_shadows)
{
	char list[1024], *end = list;
	int i;

	for (i = 0; i < PL_MAX_SHADOWS; i++)
		end += sprintf(end, "step-lru:i=%d,", i);
	EXPECT_EQ(0, configure(.shadows = list));
	EXPECT_EQ(PL_MAX_CACHES, self->engine.nr_members);
	sprintf(end, "fifo");
	EXPECT_EQ(-E2BIG, configure(.shadows = list));
	EXPECT_EQ(0, configure(.shadows = "None"));
	EXPECT_EQ(1, self->engine.nr_members);
}

TEST_F(engine, only_a_policy_that_keeps_its_role_keeps_its_counts)
{
	u64 faults;

	request_some(&self->engine, &self->rng);
	faults = member_counts(2).faults;
	ASSERT_EQ(0, configure(0, "fifo", "RANDOM,lru"));
	EXPECT_EQ(0, member_counts(0).requests);
	EXPECT_EQ(faults, member_counts(1).faults);
	EXPECT_EQ(0, member_counts(2).requests);
	EXPECT_EQ(8, self->engine.members[2].cache->resident);
	EXPECT_EQ(500, pl_engine_counts(&self->engine).requests);
}

TEST_F(engine, a_restart_can_be_copied_from_the_resident_pages)
{
	struct pl_config config = { 8, "mark", "random,clock,arc" };
	struct pl_engine copy = { .seed = self->engine.seed };
	u64 before[4];
	u32 i, *warm;

	ASSERT_EQ(0, pl_engine_configure(&self->engine, &config, &self->error));
	request_some(&self->engine, &self->rng);
	ASSERT_EQ(0, pl_engine_restart(&self->engine, &self->error));
	for (i = 0; i < ARRAY_SIZE(before); i++) {
		EXPECT_EQ(500, member_counts(i).requests);
		before[i] = member_counts(i).faults;
	}

	warm = pl_engine_resident(&self->engine);
	ASSERT_EQ(0, pl_engine_configure(&copy, &config, &self->error));
	ASSERT_EQ(0, pl_engine_reserve(&copy, NR_PAGES, 8));
	pl_engine_preload(&copy, warm, 8);
	request_some(&copy, &(struct pl_rng){ 5 });
	request_some(&self->engine, &(struct pl_rng){ 5 });
	for (i = 0; i < ARRAY_SIZE(before); i++)
		EXPECT_EQ(member_counts(i).faults - before[i],
			  pl_member_counts(&copy.members[i]).faults);
	pl_free(warm);
	pl_engine_destroy(&copy);
}

TEST_HARNESS_MAIN
