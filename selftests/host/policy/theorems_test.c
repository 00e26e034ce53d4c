// SPDX-License-Identifier: GPL-2.0
/* Fault counts and bounds from the paging literature. */
#include <kselftest_harness.h>
#include <math.h>

#include "drive.h"

TEST(beladys_anomaly)
{
	struct sequence sequence = spell("1 2 3 4 1 2 5 1 2 3 4 5");

	EXPECT_EQ(9, faults("fifo", 3, &sequence, 0));
	EXPECT_EQ(10, faults("lru", 3, &sequence, 0));
	EXPECT_EQ(7, faults("opt", 3, &sequence, 0));
	EXPECT_EQ(10, faults("fifo", 4, &sequence, 0));
}

/* Reineke and Salinger, Theorems 3, 6 and 7: k = 4 and three insertions. */
TEST(tight_pairs_of_smoothness)
{
	struct sequence plain = spell("1234 1234 1234 1234 1234 1234 1234 1234");
	struct sequence edited = spell("1234 1234x 1234 1234x 1234 1234x 1234 1234");
	struct sequence flushed = spell("1234 x1234 1234 x1234 1234 x1234 1234 1234");

	EXPECT_EQ(4, faults("opt", 4, &plain, 0));
	EXPECT_EQ(4, faults("lru", 4, &plain, 0));
	EXPECT_EQ(4, faults("fwf", 4, &plain, 0));
	EXPECT_EQ(10, faults("opt", 4, &edited, 0));
	EXPECT_EQ(19, faults("lru", 4, &edited, 0));
	EXPECT_EQ(28, faults("fwf", 4, &flushed, 0));
}

/* The bounds that `pagelab policies` prints, for one substitution. */
TEST(smoothness_bounds)
{
	const u32 k = 4;
	const struct { const char *policy; u32 alpha, beta; } bounds[] = {
		{ "opt", 1, 2 }, { "lru", 1, k + 1 }, { "lfru", 1, k + 1 },
		{ "fwf", 1, 2 * k }, { "fifo", k, 2 * k }, { "clock", k, 2 * k },
		{ "dmark", k, 2 * k },
	};

	for (u32 seed = 0; seed < 1000; seed++) {
		struct sequence a = mixture(seed, 60, 6), b = mixture(seed, 60, 6);

		b.pages[seed % 60] = seed % b.nr_pages;
		for (size_t i = 0; i < ARRAY_SIZE(bounds); i++) {
			ASSERT_LE(faults(bounds[i].policy, k, &b, 0),
				  bounds[i].alpha * faults(bounds[i].policy, k, &a, 0) +
				  bounds[i].beta)
				TH_LOG("%s, seed %u", bounds[i].policy, seed);
		}
	}
}

/* One request more or less changes their faults without bound. */
TEST(mru_and_lfu_are_not_smooth)
{
	struct sequence calm = spell("1212121212121212121212121212121212121212");
	struct sequence mru = spell("x1212121212121212121212121212121212121212");
	struct sequence lfu = spell("xx1212121212121212121212121212121212121212");

	EXPECT_EQ(2, faults("mru", 2, &calm, 0));
	EXPECT_EQ(41, faults("mru", 2, &mru, 0));
	EXPECT_EQ(3, faults("lfu", 2, &mru, 0));
	EXPECT_EQ(41, faults("lfu", 2, &lfu, 0));
}

/* Peserico, Theorem 3, with 3m = 6 and l = 20. */
TEST(lfru_breaks_when_the_capacity_drops_by_one)
{
	struct sequence sequence = spell("1 2");
	u32 capacities[200];
	size_t i, drop;

	for (i = 0; i < 4 * 20; i++)
		add(&sequence, 3 + i / 20);
	add_run(&sequence, 1, 6);
	drop = sequence.len;
	add_run(&sequence, 6, 1);
	for (i = 1; i < 20; i++)
		add_run(&sequence, 2, 1);
	EXPECT_EQ(6, faults("lfru", 6, &sequence, 0));

	for (i = 0; i < sequence.len; i++)
		capacities[i] = i < drop ? 6 : 5;
	sequence.capacities = capacities;
	EXPECT_EQ(45, faults("lfru", 6, &sequence, 0));
	EXPECT_EQ(45, faults("lfru:window=12", 6, &sequence, 0));
	EXPECT_EQ(7, faults("lfru:window=11", 6, &sequence, 0));
	EXPECT_EQ(7, faults("lru", 6, &sequence, 0));
}

static double rho(u32 h, u32 k)
{
	double worst = 0;

	for (u32 q = 1; q <= k; q++)
		worst = fmax(worst, (double)q / (q - h * (q - 1) / k));
	return worst;
}

TEST(rho_has_its_published_values)
{
	EXPECT_TRUE(fabs(rho(3, 6) - 5.0 / 3) < 1e-9);
	EXPECT_TRUE(fabs(rho(5, 10) - 9.0 / 5) < 1e-9);
	EXPECT_TRUE(fabs(rho(8, 8) - 8) < 1e-9);
}

/* Peserico, Theorems 9 to 11. The constant is one phase. */
TEST(competitive_under_resizes)
{
	static const char *const policies[] = {
		"lru", "fifo", "clock", "fwf", "mark", "dmark",
	};
	static const u32 sizes[][2] = { { 3, 6 }, { 5, 10 }, { 8, 8 } };
	static u32 ours[3000], theirs[3000];

	for (u32 seed = 0; seed < 60; seed++) {
		u32 h = sizes[seed % 3][0], k = sizes[seed % 3][1], now = k;
		struct sequence sequence = mixture(seed, 3000, k + seed % 4);
		struct pl_rng rng = { seed };
		double bound;

		for (size_t i = 0; i < sequence.len; i++) {
			if (seed % 2)
				sequence.pages[i] = i % sequence.nr_pages;
			if (!pl_random_below(&rng, 2 + seed))
				now = k - pl_random_below(&rng, seed % 5 ? 2 : k - 1);
			ours[i] = now;
			theirs[i] = now * h / k;
		}
		sequence.capacities = theirs;
		bound = rho(h, k) * faults("opt", h, &sequence, 0) + k;
		sequence.capacities = ours;
		for (size_t i = 0; i < ARRAY_SIZE(policies); i++) {
			ASSERT_TRUE(faults(policies[i], k, &sequence, seed) <= bound)
				TH_LOG("%s, seed %u", policies[i], seed);
		}
	}
}

/* With k + 1 pages every ratio is at its tightest. Loading k pages is free. */
TEST(competitive_ratios)
{
	const u32 k = 5;
	const struct { const char *policy; double ratio; } bounds[] = {
		{ "equitable", harmonic(k) }, { "partition", harmonic(k) },
		{ "mark", 2 * harmonic(k) - 1 }, { "random", k },
		{ "lru-random", k }, { "dmark", k }, { "clock", k }, { "lfru", k },
	};

	for (u32 seed = 0; seed < 6; seed++) {
		struct sequence sequence = mixture(seed, 600, k + 1 + seed / 2);
		u64 opt;

		for (size_t i = 0; seed % 2 && i < sequence.len; i++)
			sequence.pages[i] = i % sequence.nr_pages;
		opt = faults("opt", k, &sequence, 0);
		for (size_t i = 0; i < ARRAY_SIZE(bounds); i++) {
			struct sample got = sample_faults(bounds[i].policy, k,
							  &sequence, 100);

			EXPECT_TRUE(sample_mean(&got) - SIGMAS * sample_error(&got) <=
				    bounds[i].ratio * opt)
				TH_LOG("%s, seed %u", bounds[i].policy, seed);
		}
	}
}

#define PHASES 2000

/* Young's Phi(1/n, k). */
static double phi(u32 n, u32 k)
{
	double sum = 1;

	for (u32 i = 1; i < k; i++)
		sum += 1 / fmax((double)n - i, 1);
	return sum;
}

/*
 * The input of Young's Lemma 3 against lru, for an epsilon of 1/@n. A phase is
 * m new pages and then draws from the n pages that the adversary likes best:
 * those of this phase and the last that lru lacks, then those of this phase,
 * then the rest.
 */
static struct sequence diffuse_input(u32 n, u32 k)
{
	u32 m = n > k ? n - k : 1, pages[64], liked[64], fresh, used, len, i;
	struct pl_cache *lru = new_cache("lru", k, k + PHASES * m, 0);
	struct sequence sequence = {};
	struct pl_rng rng = { n };

	for (fresh = 0; fresh < k; fresh++) {
		pages[fresh] = fresh;
		add(&sequence, fresh);
		request(lru, fresh);
	}
	for (u32 phase = 0; phase < PHASES; phase++) {
		/* The pages of this phase gather at the front. */
		memmove(&pages[m], pages, k * sizeof(*pages));
		for (used = 0; used < m; used++) {
			pages[used] = fresh++;
			add(&sequence, pages[used]);
			request(lru, pages[used]);
		}
		while (used < k) {
			for (len = 0, i = 0; i < 2 * (k + m); i++)
				if (pl_cache_holds(lru, pages[i % (k + m)]) == (i >= k + m))
					liked[len++] = i % (k + m);
			i = liked[pl_random_below(&rng, n)];
			add(&sequence, pages[i]);
			request(lru, pages[i]);
			if (i >= used) {
				swap(pages[i], pages[used]);
				used++;
			}
		}
	}
	pl_cache_destroy(lru);
	return sequence;
}

TEST(lru_against_the_diffuse_adversary)
{
	EXPECT_TRUE(fabs(phi(8, 8) - 3.5929) < 5e-5);
	EXPECT_TRUE(fabs(phi(16, 8) - 1.6004) < 5e-5);
	for (u32 n = 8; n <= 16; n += 8) {
		struct sequence sequence = diffuse_input(n, 8);
		double ratio = (double)faults("lru", 8, &sequence, 0) /
			       faults("opt", 8, &sequence, 0);

		EXPECT_TRUE(ratio >= phi(n, 8) - 1 && ratio <= 2 * phi(n, 8))
			TH_LOG("epsilon 1/%u: ratio %f", n, ratio);
	}
}

/*
 * The input of Young's Lemma 4: of k + 1 pages, the one loaded last is spared
 * until it is evicted, and the others are drawn uniformly.
 */
TEST(fifo_and_fwf_against_the_diffuse_adversary)
{
	static const char *const policies[] = { "fifo", "fwf" };
	const u32 k = 8;

	for (size_t i = 0; i < ARRAY_SIZE(policies); i++) {
		struct pl_cache *cache = new_cache(policies[i], k, k + 1, 0);
		struct sequence sequence = {};
		struct pl_rng rng = { 1 };
		u32 page, spared = k, last = 0;
		u64 opt;

		while (cache->counts.faults < k * PHASES) {
			page = (spared + 1 + pl_random_below(&rng, k)) % (k + 1);
			add(&sequence, page);
			if (request(cache, page))
				last = page;
			if (cache->resident == k && !pl_cache_holds(cache, spared))
				spared = last;
		}
		opt = faults("opt", k, &sequence, 0) - k;
		EXPECT_LE(cache->counts.faults, k * (opt + 1));
		EXPECT_GE(cache->counts.faults, k * (opt - 1));
		pl_cache_destroy(cache);
	}
}

/* Young, Lemma 1, on the phases that fwf's flushes mark out. */
TEST(opt_evicts_between_half_and_all_of_the_new_pages)
{
	for (u32 seed = 0; seed < 100; seed++) {
		u32 k = 2 + seed % 7, phase = 2, phase_of[32] = {};
		struct sequence sequence = mixture(seed, 500, k + 1 + seed % 20);
		struct pl_cache *fwf = new_cache("fwf", k, 32, 0);
		u64 evictions = faults("opt", k, &sequence, 0) - k, new = 0;

		for (size_t i = 0; i < sequence.len; i++) {
			u32 page = sequence.pages[i];

			phase += request(fwf, page) && i && fwf->resident == 1;
			new += phase > 2 && phase_of[page] < phase - 1;
			phase_of[page] = phase;
		}
		ASSERT_LE(new, 2 * evictions);
		ASSERT_LE(evictions, new);
		pl_cache_destroy(fwf);
	}
}

TEST_HARNESS_MAIN
