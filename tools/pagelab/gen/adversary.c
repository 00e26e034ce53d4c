// SPDX-License-Identifier: GPL-2.0
/* Adversaries that watch a policy, and ask for what it lacks. */
#include "gen/construct.h"
#include "util/memory.h"

/* Of k + 1 pages, at least one is absent at any time. */
struct adversary {
	struct pl_observer observer;
	struct pl_cache *cache;
	u32 *absent; /* a stack, with the latest victim on top */
	u32 nr_absent;
};

static void note_victim(struct pl_observer *observer, u32 page)
{
	struct adversary *a = container_of(observer, struct adversary, observer);

	a->absent[a->nr_absent++] = page;
}

/* The page returned must be requested next. */
static u32 take_absent(struct adversary *a)
{
	return a->absent[--a->nr_absent];
}

static int adversary_start(struct adversary *a, const struct pl_plan *plan,
			   struct pl_error *error)
{
	u32 page = plan->capacity + 1;
	int ret;

	*a = (struct adversary){ .observer.evict = note_victim };
	ret = pl_cache_create(&a->cache, plan->policy, plan->capacity,
			      plan->seed, error);
	if (ret)
		return ret;
	if (pl_cache_reserve(a->cache, page + 1, page))
		pl_out_of_memory();
	a->cache->observer = &a->observer;
	a->absent = pl_alloc(page, sizeof(*a->absent));
	while (page)
		a->absent[a->nr_absent++] = page--;
	return 0;
}

static void adversary_stop(struct adversary *a)
{
	pl_cache_destroy(a->cache);
	free(a->absent);
}

/* Every request faults, while OPT faults at most once in k. */
int pl_gen_adversary(struct pl_script *script, const struct pl_plan *plan,
		     struct pl_error *error)
{
	struct adversary a;
	int ret = adversary_start(&a, plan, error);

	if (ret)
		return ret;
	script->opponent = a.cache;
	while (pl_script_next(script))
		pl_script_request(script, take_absent(&a));
	script->opponent = NULL;
	adversary_stop(&a);
	return 0;
}

int pl_adversary_requests(const struct pl_plan *plan, u32 *pages, size_t n,
			  struct pl_error *error)
{
	struct adversary a;
	int ret = adversary_start(&a, plan, error);
	size_t i;

	if (ret)
		return ret;
	for (i = 0; i < n; i++) {
		pages[i] = take_absent(&a);
		pl_cache_serve(a.cache, &pages[i], 1);
	}
	adversary_stop(&a);
	return 0;
}

/* The first page of @pages that @cache lacks and that is at or after @from. */
static u32 find_absent(const struct pl_cache *cache, const u32 *pages, u32 from)
{
	while (pl_cache_holds(cache, pages[from]))
		from++;
	return from;
}

/*
 * Feuerstein, Theorem 4.1. A round asks for a new page, and then k - 1 times
 * for the last set and one page that the policy has evicted. Every set misses,
 * at a full cost of k(k + 1)/2 a round, while OPT fetches one page.
 *
 * New pages count downwards. Against a policy that evicts in order, each set is
 * then a run of ascending pages, which one read() can ask of an area.
 */
int pl_gen_nemesis(struct pl_script *script, const struct pl_plan *plan,
		   struct pl_error *error)
{
	u32 k = plan->capacity, n, round;
	u32 *pages;
	int ret;

	ret = pl_cache_create(&script->opponent, plan->policy, k, plan->seed,
			      error);
	if (ret)
		return ret;
	pages = pl_alloc(k + 1, sizeof(*pages));
	for (n = 0; n < k; n++) {
		pages[n] = plan->rounds + 1 + n;
		pl_script_request(script, pages[n]);
	}
	for (round = plan->rounds; round && !script->failed; round--) {
		memmove(pages + 1, pages, k * sizeof(*pages));
		pages[0] = round;
		for (n = 0; n < k; n++) {
			u32 absent = find_absent(script->opponent, pages, n);

			swap(pages[n], pages[absent]);
			pl_script_set(script, pages, n + 1);
		}
	}
	free(pages);
	pl_cache_destroy(script->opponent);
	script->opponent = NULL;
	return 0;
}
