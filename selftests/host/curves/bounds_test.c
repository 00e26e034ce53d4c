// SPDX-License-Identifier: GPL-2.0
/* The papers' formulas against known values, and their claims against search. */
#include <kselftest_harness.h>
#include <math.h>
#include <pagelab/random.h>

#include "analysis/locality.h"
#include "naive.h"
#include "trace/build.h"

#define EXPECT_NEAR(expected, seen) \
	EXPECT_EQ(lround((expected) * 1e4), lround((seen) * 1e4))

#define ROUNDING 1e-9

TEST(phi)
{
	EXPECT_NEAR(3.5929, pl_phi(1.0 / 8, 8));
	EXPECT_NEAR(1.6004, pl_phi(1.0 / 16, 8));
	EXPECT_NEAR(8, pl_phi(1, 8));
}

TEST(diffuse_bounds_change_at_the_threshold)
{
	struct pl_diffuse_bounds above = pl_diffuse_bounds(1.0 / 8, 8);
	struct pl_diffuse_bounds below = pl_diffuse_bounds(1.0 / 10, 8);

	EXPECT_TRUE(above.fifo_is_worst);
	EXPECT_NEAR(3.5929, above.deterministic_lower);
	EXPECT_NEAR(7.1857, above.deterministic_upper);
	EXPECT_NEAR(2.7179, above.randomized_upper);
	EXPECT_NEAR(4.4357, above.mark_upper);

	/* Phi(1/10, 8) = 1 + H_9 - H_2 */
	EXPECT_FALSE(below.fifo_is_worst);
	EXPECT_NEAR(1.3290, below.deterministic_lower);
	EXPECT_NEAR(4.6579, below.randomized_upper);

	/* 1 / (1.0 / 49) is above 49. */
	EXPECT_TRUE(pl_diffuse_bounds(1.0 / 49, 49).fifo_is_worst);
}

TEST(rho)
{
	EXPECT_NEAR(5.0 / 3, pl_rho(3, 6));
	EXPECT_NEAR(9.0 / 5, pl_rho(5, 10));
	EXPECT_NEAR(8, pl_rho(8, 8));
	EXPECT_NEAR(1, pl_rho(1, 1));
}

#define LENGTH 10
#define PAGES 5

/* The extremes over all sequences that have one characteristic vector. */
struct class {
	u64 vector[PAGES];
	u32 pages;
	u32 least_opt;
	double worst[3]; /* ratios of lru, fifo and fwf */
};

struct search {
	u32 k;
	u32 sequence[LENGTH];
	struct class classes[2048];
	size_t nr_classes;
	u64 wrong_lru;
};

/* Tries every victim, so it owes nothing to Belady's rule. */
static u32 brute_opt(const struct search *search, u32 at, u32 resident)
{
	u32 victim, page, best = U32_MAX;

	if (at == LENGTH)
		return 0;
	page = BIT(search->sequence[at]);
	if (resident & page || (u32)__builtin_popcount(resident) < search->k)
		return !(resident & page) + brute_opt(search, at + 1, resident | page);
	for (victim = 1; victim <= resident; victim *= 2)
		if (resident & victim)
			best = min(best, brute_opt(search, at + 1,
						   resident - victim + page));
	return best + 1;
}

static u64 naive_faults(const struct search *search, const char *policy)
{
	struct pl_naive cache;
	u64 faults = 0;
	size_t i;

	pl_naive_init(&cache, policy, search->k);
	for (i = 0; i < LENGTH; i++)
		faults += pl_naive_request(&cache, search->sequence[i]);
	pl_naive_destroy(&cache);
	return faults;
}

static struct class *class_of(struct search *search, u32 pages)
{
	struct class *class = search->classes;
	struct class key = { .pages = pages, .least_opt = U32_MAX };
	int i, j;

	for (i = 0; i < LENGTH; i++) {
		u32 between = 0;

		for (j = i - 1; j >= 0 && search->sequence[j] != search->sequence[i]; j--)
			between |= BIT(search->sequence[j]);
		if (j >= 0)
			key.vector[__builtin_popcount(between)]++;
	}
	for (; class < search->classes + search->nr_classes; class++)
		if (!memcmp(class->vector, key.vector, sizeof(key.vector)))
			return class;
	search->nr_classes++;
	*class = key;
	return class;
}

/* Visits every sequence but for the names of its pages. */
static void enumerate(struct search *search, u32 at, u32 pages)
{
	static const char *const policies[] = { "lru", "fifo", "fwf" };
	struct class *class;
	u32 i, opt;

	if (at < LENGTH) {
		for (i = 0; i <= pages && i < PAGES; i++) {
			search->sequence[at] = i;
			enumerate(search, at + 1, max(pages, i + 1));
		}
		return;
	}
	class = class_of(search, pages);
	opt = brute_opt(search, 0, 0);
	class->least_opt = min(class->least_opt, opt);
	for (i = 0; i < ARRAY_SIZE(policies); i++)
		class->worst[i] = fmax(class->worst[i],
				       (double)naive_faults(search, policies[i]) / opt);
	search->wrong_lru += naive_faults(search, "lru") !=
			     pl_locality_bounds(class->vector, pages, search->k).lru;
}

TEST(locality_bounds_hold_on_every_short_sequence)
{
	static struct search search;
	const struct class *class;
	u32 k;

	for (k = 1; k <= PAGES; k++) {
		search = (struct search){ .k = k };
		enumerate(&search, 0, 0);
		ASSERT_EQ(0, search.wrong_lru);
		ASSERT_LT(200, search.nr_classes);
		for (class = search.classes;
		     class < search.classes + search.nr_classes; class++) {
			struct pl_locality_bounds bounds =
				pl_locality_bounds(class->vector, class->pages, k);

			ASSERT_TRUE(bounds.panagiotou_souza <= bounds.opt_lower + ROUNDING);
			ASSERT_TRUE(bounds.opt_lower <= class->least_opt + ROUNDING);
			ASSERT_TRUE(class->least_opt <= bounds.opt_upper + ROUNDING);
			ASSERT_TRUE(class->worst[0] <= bounds.lru_ratio_upper + ROUNDING);
			ASSERT_TRUE(bounds.lru_ratio_lower <= class->worst[0] + ROUNDING);
			ASSERT_TRUE(bounds.fifo_ratio_lower <= class->worst[1] + ROUNDING);
			ASSERT_TRUE(bounds.fwf_ratio_lower <= class->worst[2] + ROUNDING);
		}
	}
}

TEST(locality_separates_fifo_and_fwf_from_lru)
{
	/* lru = 1010; 4 + 2x meets 1010 - x at x = 1006/3 hits of age 9. */
	const u64 vector[10] = { [1] = 1000, [2] = 800, [3] = 900, [9] = 1000 };
	struct pl_locality_bounds bounds = pl_locality_bounds(vector, 10, 4);

	EXPECT_EQ(9, bounds.lambda);
	EXPECT_NEAR(4 + 1006 * 2.0 / 3, bounds.opt_lower);
	EXPECT_NEAR(bounds.opt_lower + 12, bounds.opt_upper);
	EXPECT_NEAR((1010 + 400 * 3) / (bounds.opt_upper + 301), bounds.fifo_ratio_lower);
	EXPECT_NEAR((1010 + 800 * 3) / (bounds.opt_upper + 601), bounds.fwf_ratio_lower);
}

/* Loops and noise over some pages, with resizes from @least to @most. */
static struct pl_trace *random_trace(struct pl_rng *rng, u32 least, u32 most,
				     bool drops, struct pl_span *whole)
{
	struct pl_trace *trace = pl_trace_create("random", NULL);
	u32 pages = 1 + pl_random_below(rng, 2 * most);
	u32 i, noise = pl_random_below(rng, 10);
	struct pl_error error;

	if (drops)
		pl_build_warm(trace, PL_FILE_NUMBERS, 0, pages);
	for (i = 0; i < 400; i++) {
		u32 any = pl_random_below(rng, pages);

		pl_build_request(trace, PL_FILE_NUMBERS,
				 pl_random_below(rng, 10) < noise ? any : i % pages, 1, 0);
		if (!pl_random_below(rng, 12))
			pl_build_resize(trace, least + pl_random_below(rng, most - least + 1),
					NULL);
		if (drops && !pl_random_below(rng, 12))
			pl_build_drop(trace, PL_FILE_NUMBERS, any, 1);
	}
	*whole = (struct pl_span){};
	if (pl_trace_load(trace, whole, &error))
		abort();
	return trace;
}

TEST(phases_and_resizes_on_random_traces)
{
	struct pl_rng rng = { 1 };
	int round;

	for (round = 0; round < 1500; round++) {
		u32 k = 2 + pl_random_below(&rng, 11);
		u32 h = 1 + pl_random_below(&rng, k);
		struct pl_history history = { k, true, DIV_ROUND_UP(k, h), k };
		struct pl_analysis analysis;
		struct pl_handicap handicap;
		struct pl_locality locality;
		enum pl_classic policy;
		struct pl_trace *trace;
		struct pl_error error;
		struct pl_span whole;

		trace = random_trace(&rng, history.least, k, round % 3 == 0, &whole);
		pl_locality_init(&locality, trace, &whole);

		ASSERT_EQ(0, pl_analyze(&analysis, &locality, k, round, &error));
		ASSERT_EQ(analysis.bounds.lru, analysis.faults[PL_CLASSIC_LRU]);
		ASSERT_TRUE(analysis.bounds.opt_lower <=
			    analysis.faults[PL_CLASSIC_OPT] + ROUNDING);
		ASSERT_LE(analysis.phases.new_requests, 2 * analysis.opt_evictions);
		ASSERT_LE(analysis.opt_evictions, analysis.phases.new_requests);

		/* From a cold start the theorem's constant is zero. */
		ASSERT_EQ(0, pl_handicap(&handicap, &locality, history, h, round, &error));
		ASSERT_FALSE(handicap.rounded_up);
		for (policy = PL_CLASSIC_LRU; policy < PL_NR_CLASSICS; policy++) {
			ASSERT_TRUE(pl_classic_ratio(handicap.faults, policy) <=
				    handicap.rho + ROUNDING)
				TH_LOG("round %d: %s", round, pl_classic_names[policy]);
		}

		pl_locality_free(&locality);
		pl_span_free(&whole);
		pl_trace_close(trace);
	}
}

TEST_HARNESS_MAIN
