// SPDX-License-Identifier: GPL-2.0
/* Results from part of a trace, against those from all of it. */
#include <kselftest_harness.h>
#include <math.h>
#include <pagelab/random.h>

#include "report/survey.h"
#include "trace/build.h"

#define PAGES 8000
#define REQUESTS 200000
#define CAPACITY 2000
#define RATE 0.25

/* The sample has 500 of the hot pages, give or take 17: this is three sigma. */
#define EXPECT_CLOSE(expected, seen) \
	EXPECT_GT(100, lround(1000 * fabs((double)(seen) / (expected) - 1)))

FIXTURE(skewed) {
	struct pl_trace *trace;
	struct pl_span whole;
	struct pl_error error;
};

FIXTURE_SETUP(skewed)
{
	struct pl_rng rng = { 1 };
	int i;

	self->trace = pl_trace_create("skewed", NULL);
	for (i = 0; i < REQUESTS; i++)
		pl_build_request(self->trace, PL_FILE_NUMBERS,
				 pl_random_below(&rng, i % 2 ? PAGES : PAGES / 4), 1, 0);
	ASSERT_EQ(0, pl_trace_load(self->trace, &self->whole, &self->error));
}

FIXTURE_TEARDOWN(skewed)
{
	pl_span_free(&self->whole);
	pl_trace_close(self->trace);
}

static u64 faults_at_capacity(const struct pl_mrc *mrc, size_t policy)
{
	size_t c = 0;

	while (mrc->capacities.pages[c] < CAPACITY)
		c++;
	return pl_mrc_point(mrc, policy, c)->faults;
}

/* As from pagelab record --sample. */
TEST_F(skewed, a_sampled_trace_stands_for_the_whole)
{
	struct pl_policy_list policies = {};
	struct pl_survey part, all = {
		.trace = self->trace,
		.whole = &self->whole,
		.history = { CAPACITY, false, CAPACITY, CAPACITY },
		.policies = &policies,
		.sample_rate = 1,
	};
	struct pl_derived sample;
	size_t i;

	ASSERT_EQ(0, pl_policy_list_parse(&policies, "fifo", &self->error));
	pl_derive_sample(&sample, self->trace, &self->whole, RATE, 1);
	sample.trace->sample_rate = RATE;
	part = all;
	part.trace = sample.trace;
	part.whole = &sample.whole;
	ASSERT_EQ(0, pl_survey_take(&all, &self->error));
	ASSERT_EQ(0, pl_survey_take(&part, &self->error));

	EXPECT_CLOSE(REQUESTS, part.requests);
	EXPECT_CLOSE(PAGES, part.mrc.pages);
	EXPECT_CLOSE(all.mrc.lru.enough, part.mrc.lru.enough);
	EXPECT_EQ(CAPACITY * RATE, part.analysis.k);
	for (i = 0; i < PL_NR_ROLES; i++)
		EXPECT_CLOSE(all.roles[i].faults, part.roles[i].faults);
	for (i = 0; i < all.plotted.len; i++) {
		EXPECT_CLOSE(faults_at_capacity(&all.mrc, i),
			     faults_at_capacity(&part.mrc, i));
		EXPECT_TRUE(pl_mrc_point(&part.mrc, i, 0)->sampled);
	}
	EXPECT_EQ(part.roles[PL_ROLE_BASE].faults, faults_at_capacity(&part.mrc, 1));

	pl_survey_free(&part);
	pl_survey_free(&all);
	pl_derived_free(&sample);
	pl_policy_list_free(&policies);
}

TEST_HARNESS_MAIN
