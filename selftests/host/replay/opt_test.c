// SPDX-License-Identifier: GPL-2.0
/* OPT and its bounds, against a search of every way to serve a small trace. */
#include <kselftest_harness.h>

#include "analysis/replay.h"
#include "script.h"

#define NR_PAGES 6
#define NR_STATES (1U << NR_PAGES)
#define IMPOSSIBLE 1000000
#define NR_SEEDS 250

enum model { UNIFORM, FULL, CONSTANT };

/* For each set of resident pages, the least cost of arriving at it. */
struct search {
	enum model model;
	bool lazy;
	u32 capacity;
	u32 cost[NR_STATES];
};

#define size(set) ((u32)__builtin_popcount(set))

static u32 request_cost(const struct search *search, u32 from, u32 to, u32 set)
{
	if (!(set & ~from))
		return to == from ? 0 : IMPOSSIBLE;
	if (set & ~to || (search->lazy && to & ~(from | set)))
		return IMPOSSIBLE;
	if (search->model == UNIFORM)
		return size(to & ~from);
	return search->model == FULL ? size(set) : 1;
}

static u32 move_cost(const struct search *search, u32 from, u32 to, int type,
		     u32 set)
{
	if (size(to) > search->capacity)
		return IMPOSSIBLE;
	if (type == REQUEST)
		return request_cost(search, from, to, set);
	if (type == RESIZE && size(from) > search->capacity)
		return to & ~from ? IMPOSSIBLE : 0;
	return to == (from & ~set) ? 0 : IMPOSSIBLE;
}

static void advance(struct search *search, int type, u32 set)
{
	u32 from, to, cost[NR_STATES];

	for (to = 0; to < NR_STATES; to++)
		cost[to] = IMPOSSIBLE;
	for (from = 0; from < NR_STATES; from++)
		for (to = 0; search->cost[from] < IMPOSSIBLE && to < NR_STATES; to++)
			cost[to] = min(cost[to], search->cost[from] +
				       move_cost(search, from, to, type, set));
	memcpy(search->cost, cost, sizeof(cost));
}

static void take_step(struct search *search, const struct step *step, bool sets)
{
	u32 i, set = 0;

	if (step->type == RESIZE) {
		search->capacity = step->n;
		advance(search, RESIZE, 0);
	} else if (step->type == DROP) {
		advance(search, DROP, BIT(step->pages[0]));
	}
	for (i = 0; step->type == REQUEST && i < step->n; i++) {
		set |= BIT(step->pages[i]);
		if (!sets || i + 1 == step->n || size(set) == search->capacity) {
			advance(search, REQUEST, set);
			set = 0;
		}
	}
}

static u64 optimum(const struct script *script, bool sets, enum model model,
		   bool lazy)
{
	struct search search = { model, lazy, script->capacity, {} };
	u32 i, warm = BIT(script->warm) - 1, best = IMPOSSIBLE;

	while (size(warm) > script->capacity)
		warm &= warm - 1;
	for (i = 0; i < NR_STATES; i++)
		search.cost[i] = i == warm ? 0 : IMPOSSIBLE;
	for (i = 0; i < script->len; i++)
		take_step(&search, &script->steps[i], sets);
	for (i = 0; i < NR_STATES; i++)
		best = min(best, search.cost[i]);
	return best;
}

FIXTURE(opt) {
	struct script script;
	struct pl_run run;
};

FIXTURE_VARIANT(opt) {
	u32 mark_every;
	u32 warm;
};

FIXTURE_VARIANT_ADD(opt, plain) {};
FIXTURE_VARIANT_ADD(opt, warm) { .warm = 4 };
FIXTURE_VARIANT_ADD(opt, resizes_and_drops) { .mark_every = 4 };
FIXTURE_VARIANT_ADD(opt, everything) { .mark_every = 3, .warm = 3 };

FIXTURE_SETUP(opt)
{
	self->script = script_shape(NR_PAGES, MAX_SET, variant->mark_every,
				    variant->warm, 0);
}

FIXTURE_TEARDOWN(opt)
{
	free(self->script.steps);
}

static int run_opt(FIXTURE_DATA(opt) * self, u64 seed, bool sets)
{
	struct pl_span whole = {};
	struct pl_trace *trace;
	struct pl_error error;
	int ret;

	free(self->script.steps);
	self->script.len = seed % 30;
	script_draw(&self->script, seed);
	self->run = (struct pl_run){ .policy = "opt", .resizes = true, .sets = sets,
				     .capacity = self->script.capacity };
	trace = script_trace(&self->script, 1);
	ret = pl_trace_load(trace, &whole, &error) ?:
	      pl_replay(trace, &whole, &self->run, 1, &error);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return ret;
}

TEST_F(opt, is_the_least_number_of_faults)
{
	u64 seed;

	for (seed = 0; seed < 2 * NR_SEEDS; seed++) {
		bool sets = seed >= NR_SEEDS;

		ASSERT_EQ(0, run_opt(self, seed, sets));
		ASSERT_EQ(optimum(&self->script, sets, UNIFORM, true),
			  self->run.costs.faults)
			TH_LOG("seed %llu", seed);
	}
}

#define ASSERT_WITHIN(least, most, field, model, lazy)			\
	do {								\
		u64 best = optimum(&self->script, true, model, lazy);	\
									\
		ASSERT_LE(self->run.least.field, best);			\
		ASSERT_GE(self->run.most.field, best);			\
	} while (0)

TEST_F(opt, bounds_hold_the_optima_of_sets)
{
	u64 seed, lower = 0, upper = 0;

	for (seed = 0; seed < NR_SEEDS; seed++) {
		ASSERT_EQ(0, run_opt(self, seed, true));
		ASSERT_WITHIN(least, costs, full, FULL, true);
		ASSERT_WITHIN(least, costs, constant, CONSTANT, true);
		ASSERT_WITHIN(eager_least, eager_most, faults, UNIFORM, false);
		ASSERT_WITHIN(eager_least, eager_most, full, FULL, false);
		ASSERT_WITHIN(eager_least, eager_most, constant, CONSTANT, false);
		if (!variant->mark_every)
			ASSERT_EQ(self->run.eager_least.constant,
				  self->run.eager_most.constant);
		lower += self->run.least.constant;
		upper += self->run.costs.constant;
	}

	/* Zero would be a lower bound too. */
	EXPECT_GT(lower, upper * 3 / 4);
}

TEST_HARNESS_MAIN
