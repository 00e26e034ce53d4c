// SPDX-License-Identifier: GPL-2.0
/*
 * Policies with clever data structures, against their definitions written out
 * with arrays and scans.
 */
#include <kselftest_harness.h>
#include <math.h>

#include "drive.h"

#define PAGES 400
#define REQUESTS 3000

/* Times count from 1. */
struct model {
	const struct sequence *sequence;
	u32 k, len, now;
	bool held[PAGES], marked[PAGES], faulted[REQUESTS], by_count;
	u32 loaded[PAGES], used[PAGES], count[PAGES];
	const char *policy;
};

/* The victim is the resident page for which this is least. */
static u64 worth(const struct model *m, u32 page)
{
	if (!strcmp(m->policy, "dmark"))
		return (u64)m->marked[page] << 32 | m->loaded[page];
	if (!strcmp(m->policy, "mru"))
		return ~m->used[page];
	return (u64)(m->by_count ? m->count[page] : 0) << 32 | m->used[page];
}

static void model_evict(struct model *m)
{
	u32 page, victim = PAGES;

	for (page = 0; page < PAGES; page++)
		if (m->held[page] &&
		    (victim == PAGES || worth(m, page) < worth(m, victim)))
			victim = page;
	if (m->marked[victim])
		memset(m->marked, 0, sizeof(m->marked));
	m->held[victim] = false;
	m->len--;
}

/* Peserico's Algorithm 1, with a window of 16, at the request @i. */
static bool lfru_flips(const struct model *m, int i)
{
	const u32 *pages = m->sequence->pages;

	for (int j = max(i - 15, 0); j < i; j++) {
		int first = 0, second = 0, t;

		for (t = j; t <= i && pages[t] == pages[i + j - t]; t++) {
			first += m->faulted[t] && t <= (i + j) / 2;
			second += m->faulted[t] && t >= (i + j + 1) / 2;
		}
		if (t > i && (m->by_count ? first > second : first < second))
			return true;
	}
	return false;
}

static bool model_request(struct model *m, u32 page)
{
	bool fault;

	while (m->len > m->k)
		model_evict(m);
	fault = !m->held[page];
	m->faulted[m->now] = fault;
	if (!strncmp(m->policy, "lfru", 4))
		m->by_count ^= lfru_flips(m, m->now);
	m->now++;
	if (fault) {
		if (m->len == m->k)
			model_evict(m);
		m->held[page] = true;
		m->len++;
		m->loaded[page] = m->now;
		m->count[page] = 0;
	}
	m->marked[page] = true;
	m->used[page] = m->now;
	m->count[page]++;
	return fault;
}

TEST(deterministic_policies_under_resizes)
{
	static const char *const policies[] = {
		"lru", "mru", "lfu", "dmark", "lfru:window=16",
	};
	u32 requests_as_lfu = 0;

	for (u32 seed = 0; seed < 150; seed++) {
		u32 k = 2 + seed / 5 % 10 * (1 + seed / 100 * 4);
		struct sequence sequence = mixture(seed, REQUESTS, k + 2 + seed % 3);
		struct model m = { &sequence, k, .policy = policies[seed % 5] };
		struct pl_cache *cache = new_cache(m.policy, k, PAGES, 0);
		struct pl_rng rng = { seed };

		m.by_count = !strcmp(m.policy, "lfu");
		for (size_t i = 0; i < sequence.len; i++) {
			if (!pl_random_below(&rng, 10))
				m.k = k - pl_random_below(&rng, min(k, 3U));
			pl_cache_resize(cache, m.k);
			ASSERT_EQ(model_request(&m, sequence.pages[i]),
				  request(cache, sequence.pages[i]))
				TH_LOG("%s, seed %u, request %zu", m.policy, seed, i);
			requests_as_lfu += seed % 5 == 4 && m.by_count;
		}
		pl_cache_destroy(cache);
	}
	EXPECT_GT(requests_as_lfu, 1000);
}

struct online_min {
	u32 k, len, layer[PAGES], priority[PAGES];
	bool held[PAGES];
	struct pl_rng rng;
};

static u32 count_in_layers(const struct online_min *m, u32 last, bool held_only)
{
	u32 n = 0;

	for (u32 page = 0; page < PAGES; page++)
		n += m->layer[page] && m->layer[page] <= last &&
		     (m->held[page] || !held_only);
	return n;
}

static void evict_lowest(struct online_min *m, u32 last)
{
	u32 victim = PAGES;

	for (u32 page = 0; page < PAGES; page++)
		if (m->held[page] && m->layer[page] <= last &&
		    (victim == PAGES || m->priority[page] < m->priority[victim]))
			victim = page;
	m->held[victim] = false;
}

static bool online_min_request(struct online_min *m, u32 p)
{
	bool fault = !m->held[p];
	u32 i = m->layer[p], j;

	if (!i)
		m->priority[p] = pl_random_below(&m->rng, U32_MAX);
	if (fault && m->len < m->k) {
		i = ++m->len;
	} else if (fault) {
		if (!i)
			i = count_in_layers(m, m->k, false) < 3 * m->k ? m->k : 1;
		for (j = i; count_in_layers(m, j, true) != j; j++)
			;
		evict_lowest(m, j);
	}
	for (u32 page = 0; page < PAGES; page++)
		m->layer[page] -= m->layer[page] >= i;
	m->layer[p] = m->len;
	m->held[p] = true;
	return fault;
}

/* Both draw the same priorities, so every request must go the same way. */
TEST(equitable_is_online_min)
{
	for (u32 seed = 0; seed < 24; seed++) {
		u32 k = 1 + seed * seed / 8;
		struct sequence sequence = mixture(seed, REQUESTS,
						   k + 1 + seed % 5 * k);
		struct pl_cache *cache = new_cache("equitable", k, PAGES, seed);
		struct online_min m = { k, .rng = { seed } };

		for (size_t i = 0; i < sequence.len; i++) {
			ASSERT_EQ(online_min_request(&m, sequence.pages[i]),
				  request(cache, sequence.pages[i]))
				TH_LOG("seed %u, request %zu", seed, i);
		}
		pl_cache_destroy(cache);
	}
}

#define SET_PAGES 24
#define SET_REQUESTS 60 /* too few to reach the limit on sets */

/* McGeoch and Sleator's sets Sa to Sb, with a mask of marked pages for each. */
struct partition {
	u32 k, a, b, set[SET_PAGES], marks[SET_REQUESTS + 2];
	struct pl_rng rng;
};

static u32 members(const struct partition *m, u32 set)
{
	u32 mask = 0;

	for (u32 page = 0; page < SET_PAGES; page++)
		mask |= (m->set[page] == set) << page;
	return mask;
}

static u32 draw(struct partition *m, u32 mask)
{
	for (u32 n = pl_random_below(&m->rng, __builtin_popcount(mask)); n; n--)
		mask &= mask - 1;
	return mask & -mask;
}

static bool partition_request(struct partition *m, u32 page)
{
	u32 v = 1U << page, held = members(m, m->b) | m->marks[m->b - 1];
	u32 j, l, w;

	if (m->set[page] > m->a) {
		for (j = m->set[page]; j < m->b; j++) {
			w = m->marks[j] & v ? v : draw(m, m->marks[j]);
			for (l = j; l < m->b && m->marks[l] & w; l++)
				m->marks[l] = (m->marks[l] & ~w) | v;
			m->marks[j] &= ~v;
			if (!m->marks[j])
				m->a = j;
		}
	} else if (__builtin_popcount(held) == (int)m->k) {
		m->marks[m->b] = held & ~draw(m, held);
		if (m->k == 1)
			m->a = m->b;
		m->b++;
	}
	m->set[page] = m->b;
	return !(held & v);
}

/* The two draw differently, so each request's fault rates are compared. */
TEST(partition_has_the_distribution_of_its_marks)
{
	const u32 runs = 2000;

	for (u32 k = 1; k <= 10; k++) {
		struct sequence sequence = mixture(k, SET_REQUESTS, k + 1 + k);
		struct sample differences[SET_REQUESTS] = {};

		for (u32 seed = 0; seed < runs; seed++) {
			struct pl_cache *cache = new_cache("partition", k,
							   SET_PAGES, seed);
			struct partition m = { k, .b = 1, .rng = { ~seed } };

			for (size_t i = 0; i < sequence.len; i++)
				sample_add(&differences[i],
					   request(cache, sequence.pages[i]) -
					   partition_request(&m, sequence.pages[i]));
			pl_cache_destroy(cache);
		}
		for (size_t i = 0; i < sequence.len; i++) {
			EXPECT_TRUE(sample_fits(&differences[i], 0))
				TH_LOG("k = %u, request %zu", k, i);
		}
	}
}

TEST_HARNESS_MAIN
