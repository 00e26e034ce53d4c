// SPDX-License-Identifier: GPL-2.0
/* The replay against naive references, and against itself done other ways. */
#include <kselftest_harness.h>

#include "analysis/confidence.h"
#include "analysis/replay.h"
#include "naive.h"
#include "script.h"

static const char *const policies[] = { "lru", "fifo", "fwf", "clock" };

static void naive_request(struct pl_naive *cache, const struct step *step,
			  bool sets, struct pl_costs *costs)
{
	u32 i, n;

	for (i = 0; i < step->n; i += n) {
		u64 before = cache->faults;

		n = sets ? min_t(u32, step->n - i, cache->capacity) : 1;
		pl_naive_request_set(cache, step->pages + i, n);
		costs->faults += cache->faults - before;
		costs->full += cache->faults > before ? n : 0;
		costs->constant += cache->faults > before;
	}
}

static struct pl_costs naive_costs(const struct script *script,
				   const struct pl_run *run)
{
	struct pl_costs costs = {};
	struct pl_naive cache;
	size_t i;

	pl_naive_init(&cache, "lru", run->capacity);
	for (i = 0; i < script->warm; i++)
		pl_naive_request(&cache, i);
	pl_naive_switch(&cache, run->policy);
	for (i = 0; i < script->len; i++) {
		const struct step *step = &script->steps[i];

		if (step->type == REQUEST)
			naive_request(&cache, step, run->sets, &costs);
		else if (step->type == DROP)
			pl_naive_drop(&cache, step->pages[0]);
		else if (run->resizes)
			pl_naive_resize(&cache, step->n);
	}
	pl_naive_destroy(&cache);
	return costs;
}

static int replay(const struct script *script, u32 threads, bool stream,
		  struct pl_run *runs, size_t n)
{
	struct pl_trace *trace = script_trace(script, threads);
	struct pl_span whole = {};
	struct pl_error error;
	int ret;

	if (stream)
		ret = pl_trace_peek(trace, &error) ?:
		      pl_replay_stream(trace, runs, n, NULL, &error);
	else
		ret = pl_trace_load(trace, &whole, &error) ?:
		      pl_replay(trace, &whole, runs, n, &error);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return ret;
}

TEST(policies_match_naive_references)
{
	u64 seed;

	for (seed = 0; seed < 640; seed++) {
		struct script script = script_shape(20, MAX_SET, 15, seed % 13, 300);
		struct pl_costs expected;
		struct pl_run run = {
			.policy = policies[seed % 4],
			.sets = seed & 4,
			.resizes = seed & 8,
		};

		script_draw(&script, seed);
		run.capacity = script.capacity;
		ASSERT_EQ(0, replay(&script, 1, seed & 16, &run, 1));
		expected = naive_costs(&script, &run);
		ASSERT_EQ(expected.faults, run.costs.faults)
			TH_LOG("seed %llu", seed);
		ASSERT_EQ(expected.full, run.costs.full);
		ASSERT_EQ(expected.constant, run.costs.constant);
		free(script.steps);
	}
}

/* Long enough to go round the ring of spans. */
TEST(threads_and_streaming_change_no_count)
{
	struct script script = script_shape(3000, MAX_SET, 5000, 100, 4 * PL_BATCH);
	struct pl_run first[] = {
		{ "lru", 500, .resizes = true },
		{ "opt", 500, .resizes = true },
		{ "random", 900, .seed = 7 },
		{ "opt", 900, .sets = true },
	};
	struct pl_run runs[ARRAY_SIZE(first)];
	size_t way, i;

	script_draw(&script, 1);
	ASSERT_EQ(0, replay(&script, 1, false, first, ARRAY_SIZE(first)));
	EXPECT_GT(first[0].costs.faults, first[1].costs.faults);
	for (way = 1; way < 4; way++) {
		for (i = 0; i < ARRAY_SIZE(runs); i++) {
			runs[i] = first[i];
			runs[i].costs = (struct pl_costs){};
		}
		ASSERT_EQ(0, replay(&script, way & 1 ? 4 : 1, way & 2, runs,
				    ARRAY_SIZE(runs)));
		for (i = 0; i < ARRAY_SIZE(runs); i++) {
			EXPECT_EQ(first[i].costs.faults, runs[i].costs.faults);
			EXPECT_EQ(first[i].costs.full, runs[i].costs.full);
		}
	}
	free(script.steps);
}

TEST(missed_requests_add_up_to_the_faults)
{
	struct script script = script_shape(50, MAX_SET, 20, 10, 1000);
	int way;

	script_draw(&script, 2);
	for (way = 0; way < 4; way++) {
		u8 missed[1000 * MAX_SET] = {};
		struct pl_run run = { way & 1 ? "opt" : "clock", 12, true,
				      .sets = way & 2, .missed = missed };
		u64 sum = 0;
		size_t i;

		ASSERT_EQ(0, replay(&script, 1, false, &run, 1));
		for (i = 0; i < sizeof(missed); i++)
			sum += missed[i];
		EXPECT_EQ(run.costs.faults, sum);
		EXPECT_GT(sum, 100);
	}
	free(script.steps);
}

TEST(a_run_that_cannot_start_is_an_error)
{
	struct script script = script_shape(5, 1, 0, 0, 10);
	struct pl_run runs[] = {
		{ "lru", .capacity = 2 },
		{ "nonesuch", .capacity = 2 },
		{ "opt", .capacity = 2 },
	};

	script_draw(&script, 3);
	EXPECT_EQ(-EINVAL, replay(&script, 2, false, runs, ARRAY_SIZE(runs)));
	EXPECT_EQ(-EINVAL, replay(&script, 2, true, runs, ARRAY_SIZE(runs)));
	free(script.steps);
}

TEST(student_t_matches_the_tables)
{
	static const struct {
		size_t degrees;
		int thousandths;
	} table[] = {
		{ 1, 12706 }, { 5, 2571 }, { 6, 2447 }, { 9, 2262 },
		{ 29, 2045 }, { 120, 1980 }, { 1000000, 1960 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(table); i++)
		EXPECT_EQ(table[i].thousandths,
			  (int)(1000 * pl_student_t(table[i].degrees) + 0.5));
}

TEST_HARNESS_MAIN
