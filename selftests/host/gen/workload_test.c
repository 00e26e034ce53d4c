// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "gen/workload.h"
#include "gen/zipf.h"
#include "kselftest_harness.h"

#define REQUESTS 100000

static u64 names[REQUESTS + 1], others[REQUESTS + 1];

/* Reads the workload in batches, and returns its length or an error. */
static long generate(const char *text, struct pl_workload_options options,
		     u64 *out, size_t batch)
{
	struct pl_workload *workload;
	struct pl_error error;
	size_t got, n = 0;
	int ret = pl_workload_create(&workload, text, &options, &error);

	if (ret)
		return ret;
	while ((got = pl_workload_read(workload, out + n, batch)))
		n += got;
	pl_workload_destroy(workload);
	return n;
}

static struct pl_workload_options of_length(u64 requests)
{
	return (struct pl_workload_options){
		.requests = requests, .seed = 1, .pages = 10, .alpha = 1
	};
}

/* Is the count of pages @low to @high within five deviations of @share? */
static bool has_share(u64 low, u64 high, double share)
{
	size_t i, count = 0;

	for (i = 0; i < REQUESTS; i++)
		count += names[i] >= low && names[i] <= high;
	return fabs(count - share * REQUESTS) <=
	       5 * sqrt(REQUESTS * share * (1 - share));
}

static double zipf_share(u32 rank, u32 ranks, double alpha)
{
	double sum = 0;

	while (ranks)
		sum += pow(ranks--, -alpha);
	return pow(rank, -alpha) / sum;
}

TEST(alias_table_holds_the_exact_distribution)
{
	static const double alphas[] = { 0, 0.3, 0.99, 1, 2.5, 100 };
	u32 ranks, r;
	size_t a;

	for (a = 0; a < ARRAY_SIZE(alphas); a++) {
		for (ranks = 1; ranks <= 364; ranks = 3 * ranks + 1) {
			struct pl_zipf_column *table =
				pl_zipf_create(ranks, alphas[a]);
			double mass[364] = {};

			for (r = 0; r < ranks; r++) {
				double keep = ldexp(table[r].keep, -32);

				mass[r] += keep / ranks;
				mass[table[r].alias] += (1 - keep) / ranks;
			}
			for (r = 0; r < ranks; r++)
				ASSERT_TRUE(fabs(mass[r] -
						 zipf_share(r + 1, ranks,
							    alphas[a])) < 1e-9);
			free(table);
		}
	}
}

TEST(draws_follow_their_distributions)
{
	u32 page;

	ASSERT_EQ(REQUESTS, generate("zipf:alpha=0.8", of_length(REQUESTS),
				     names, 4096));
	for (page = 1; page <= 10; page++)
		EXPECT_TRUE(has_share(page, page, zipf_share(page, 10, 0.8)));
	ASSERT_EQ(REQUESTS,
		  generate("Uniform", of_length(REQUESTS), names, 4096));
	for (page = 1; page <= 10; page++)
		EXPECT_TRUE(has_share(page, page, 0.1));
}

TEST(a_mix_follows_its_weights)
{
	ASSERT_EQ(REQUESTS, generate("uniform:weight=6+loop:weight=3+scan",
				     of_length(REQUESTS), names, 4096));
	EXPECT_TRUE(has_share(1, 10, 0.6));
	EXPECT_TRUE(has_share(11, 20, 0.3));
	EXPECT_TRUE(has_share(21, U64_MAX, 0.1));
}

TEST(phases_take_turns_and_resume)
{
	static const u64 turns[] = { 1, 2, 3, 1, 4, 5, 2, 3, 1, 2, 6 };
	static const u64 shared[] = { 1, 2, 1, 2, 3, 2 };

	ASSERT_EQ(11, generate("loop:pages=3:requests=4,scan:requests=2",
			       of_length(11), names, 3));
	EXPECT_EQ(0, memcmp(turns, names, sizeof(turns)));
	ASSERT_EQ(6, generate("loop:pages=2,loop:pages=2:first=2", of_length(6),
			      names, 100));
	EXPECT_EQ(0, memcmp(shared, names, sizeof(shared)));
}

TEST(only_the_seed_matters)
{
	const char *text = "zipf+uniform+scan,zipf:pages=1e3";
	struct pl_workload_options options = of_length(REQUESTS);

	generate(text, options, names, 1);
	generate(text, options, others, 777);
	EXPECT_EQ(0, memcmp(names, others, sizeof(names)));
	options.seed++;
	generate(text, options, others, 777);
	EXPECT_NE(0, memcmp(names, others, sizeof(names)));
}

TEST(scattering_only_renames)
{
	struct pl_workload_options options = of_length(500);
	size_t i, j;

	generate("zipf:pages=100", options, names, 64);
	options.scatter = true;
	generate("zipf:pages=100", options, others, 64);
	for (i = 0; i < 500; i++) {
		ASSERT_GT(others[i], U32_MAX);
		for (j = 0; j < i; j++)
			ASSERT_EQ(names[i] == names[j], others[i] == others[j]);
	}
}

TEST(bad_workloads_are_refused)
{
	static const char *const texts[] = {
		"", "zip", "zipf,", "+zipf", "zipf:", "zipf:pages",
		"zipf:pages=0", "zipf:pages=1.5", "zipf:pages=5e9",
		"zipf:alpha=nan", "zipf:alpha=-1", "loop:alpha=1",
		"scan:pages=3", "loop:weight=0", "loop:requests=1/0",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(texts); i++)
		EXPECT_EQ(-EINVAL, generate(texts[i], of_length(1), names, 1))
			TH_LOG("text %zu", i);
}

TEST_HARNESS_MAIN
