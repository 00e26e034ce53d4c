// SPDX-License-Identifier: GPL-2.0
/* Young's diffuse adversaries, who must leave each request partly to chance. */
#include <math.h>

#include "gen/construct.h"
#include "trace/numbering.h"
#include "util/memory.h"

/* In the order in which the adversary wants them. */
enum standing { WORRISOME, REDUNDANT, OLD, NR_STANDINGS };

struct diffuse {
	struct pl_script *script;
	struct pl_rng rng;
	double epsilon;
	u32 *pages; /* those requested in this phase, then the last phase's */
	u32 nr_pages;
	u32 nr_requested;
	u32 unused_page;
};

static enum standing standing_of(const struct diffuse *d, u32 i)
{
	if (!pl_cache_holds(d->script->opponent, d->pages[i]))
		return WORRISOME;
	return i < d->nr_requested ? REDUNDANT : OLD;
}

/* Each page in turn, the most wanted first, gets epsilon of the probability. */
static u32 draw(struct diffuse *d)
{
	double point = ldexp(pl_random(&d->rng) >> 11, -53);
	u32 i, rank = fmin(point / d->epsilon, d->nr_pages - 1);
	enum standing standing;

	for (standing = WORRISOME; ; standing++)
		for (i = 0; i < d->nr_pages; i++)
			if (standing_of(d, i) == standing && !rank--)
				return i;
}

static void request(struct diffuse *d, u32 i)
{
	pl_script_request(d->script, d->pages[i]);
	if (i >= d->nr_requested) {
		swap(d->pages[i], d->pages[d->nr_requested]);
		d->nr_requested++;
	}
}

/* A phase opens with @fresh new pages, and ends with the k-th distinct one. */
static void write_phase(struct diffuse *d, u32 k, u32 fresh)
{
	d->nr_pages = d->nr_requested;
	d->nr_requested = 0;
	while (d->nr_requested < k && pl_script_next(d->script)) {
		if (d->nr_requested < fresh) {
			d->pages[d->nr_pages] = d->unused_page++;
			request(d, d->nr_pages++);
		} else {
			request(d, draw(d));
		}
	}
}

/* Lemma 3: the policy's ratio is at least Phi(epsilon, k) - 1. */
int pl_gen_diffuse(struct pl_script *script, const struct pl_plan *plan,
		   struct pl_error *error)
{
	struct diffuse d = {
		.script = script,
		.rng.state = ~plan->seed,
		.epsilon = plan->epsilon,
		.unused_page = 1,
	};
	u32 k = plan->capacity;
	/* 1 / (1.0 / 49) is a hair above 49. */
	u32 fresh = fmin(fmax(ceil(1 / plan->epsilon - 1e-9) - k, 1), k);
	int ret;

	if (script->limit > PL_MAX_PAGES)
		return pl_fail(error, -EINVAL,
			       "diffuse writes at most %u requests", PL_MAX_PAGES);
	ret = pl_cache_create(&script->opponent, plan->policy, k, plan->seed,
			      error);
	if (ret)
		return ret;
	d.pages = pl_alloc((size_t)k + fresh, sizeof(*d.pages));
	write_phase(&d, k, k);
	while (pl_script_next(script))
		write_phase(&d, k, fresh);
	free(d.pages);
	pl_cache_destroy(script->opponent);
	script->opponent = NULL;
	return 0;
}

/*
 * Lemma 4. A phase draws uniformly from fifo's pages, with a new page in place
 * of the one loaded last. Only one of these is absent at a time, and loading it
 * evicts the next in the queue: k faults for fifo and fwf, one for OPT.
 */
int pl_gen_diffuse_fifo(struct pl_script *script, const struct pl_plan *plan,
			struct pl_error *error)
{
	struct pl_rng rng = { plan->seed };
	u32 k = plan->capacity, absent = k, oldest = 0;
	u64 *pages = pl_alloc(k, sizeof(*pages));
	u64 unused_page = 1;

	while (unused_page <= k && pl_script_next(script)) {
		pages[unused_page - 1] = unused_page;
		pl_script_request(script, unused_page++);
	}
	while (pl_script_next(script)) {
		u32 place = pl_random_below(&rng, k);

		/* In the ring, the newest page lies just before the oldest. */
		if (absent == k) {
			oldest = (oldest + k - 1) % k;
			pages[oldest] = unused_page++;
			absent = 0;
		}
		pl_script_request(script, pages[(oldest + place) % k]);
		absent += place == absent;
	}
	free(pages);
	return 0;
}
