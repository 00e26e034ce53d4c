// SPDX-License-Identifier: GPL-2.0
/*
 * Pairs of sequences, a few insertions apart, on which a policy is as far from
 * smooth as it can be. The theorems are Reineke and Salinger's.
 */
#include <pagelab/type.h>

#include "gen/construct.h"
#include "util/lists.h"
#include "util/memory.h"

/* A request that only the edited sequence has. */
static void insert(struct pl_script *script, const struct pl_plan *plan,
		   u64 page)
{
	if (plan->edited)
		pl_script_request(script, page);
}

/* Theorem 3: 2 more faults an edit. */
static void write_opt(struct pl_script *script, const struct pl_plan *plan)
{
	u64 edit;

	pl_script_run(script, 1, plan->capacity, 2);
	for (edit = 0; edit < plan->edits; edit++) {
		insert(script, plan, plan->capacity + 1);
		pl_script_run(script, 1, plan->capacity, 2);
	}
}

/* Theorem 7: 2k more faults an edit. */
static void write_fwf(struct pl_script *script, const struct pl_plan *plan)
{
	u64 edit;

	pl_script_run(script, 1, plan->capacity, 1);
	for (edit = 0; edit < plan->edits; edit++) {
		insert(script, plan, plan->capacity + 1);
		pl_script_run(script, 1, plan->capacity, 2);
	}
}

/* Theorem 13: k + 1 more faults an edit, given rounds enough to settle. */
static void write_random(struct pl_script *script, const struct pl_plan *plan)
{
	u64 edit;

	pl_script_run(script, 1, plan->capacity, plan->rounds);
	for (edit = 1; edit <= plan->edits; edit++) {
		insert(script, plan, plan->capacity + edit);
		pl_script_run(script, 1, plan->capacity, plan->rounds);
	}
}

/* Theorem 14: 1 + k/(2k - 1) more faults an edit, as the rounds grow. */
static void write_eoa(struct pl_script *script, const struct pl_plan *plan)
{
	u64 edit;

	for (edit = 1; edit <= plan->edits; edit++) {
		pl_script_run(script, 1, plan->rounds, 1);
		insert(script, plan, plan->rounds + edit);
		pl_script_run(script, plan->rounds, 1, 1);
	}
}

/* Theorem 15: 1 + (k + i)/(2i + 1) more faults an edit. */
static void write_smoothed_lru(struct pl_script *script,
			       const struct pl_plan *plan, u32 i)
{
	u32 last = plan->capacity + min(i, plan->capacity - 1);
	u64 edit;

	for (edit = 0; edit < plan->edits; edit++) {
		pl_script_run(script, 1, last, 1);
		insert(script, plan, last + 1);
		pl_script_run(script, 1, last, 1);
		pl_script_request(script, last + 2);
	}
}

static u32 rarest_page(const u32 *pages, size_t n, u32 highest)
{
	size_t *uses = pl_alloc(highest + 1, sizeof(*uses));
	u32 page, rarest = highest;

	while (n--)
		uses[pages[n]]++;
	for (page = highest; page; page--)
		if (uses[page] < uses[rarest])
			rarest = page;
	free(uses);
	return rarest;
}

/*
 * Theorem 1, which is tight for lru: k + 1 more faults an edit. The adversary
 * makes every request fault, yet without its rarest page all the others fit.
 */
static int write_adaptive(struct pl_script *script, const struct pl_plan *plan,
			  struct pl_error *error)
{
	size_t i, n = plan->capacity + plan->edits * (plan->capacity + 1);
	u32 *pages = pl_alloc(n, sizeof(*pages));
	int ret = pl_adversary_requests(plan, pages, n, error);

	if (!ret) {
		u32 rarest = rarest_page(pages, n, plan->capacity + 1);

		for (i = 0; i < n; i++)
			if (plan->edited || pages[i] != rarest)
				pl_script_request(script, pages[i]);
	}
	free(pages);
	return ret;
}

static int write_pair(struct pl_script *script, const struct pl_plan *plan,
		      const struct pl_spec *spec, struct pl_error *error)
{
	const char *name = spec->type->name;

	if (!strcmp(name, "fwf"))
		write_fwf(script, plan);
	else if (!strcmp(name, "random"))
		write_random(script, plan);
	else if (!strcmp(name, "eoa"))
		write_eoa(script, plan);
	else if (!strcmp(name, "smoothed-lru"))
		write_smoothed_lru(script, plan, spec->params[0]);
	else if (!strcmp(name, "fifo"))
		return pl_gen_fifo_pair(script, plan, error);
	else if (!spec->type->randomized)
		return write_adaptive(script, plan, error);
	else
		return pl_fail(error, -EINVAL,
			       "no tight pair is known for %s; pagelab smooth can search for a bad one",
			       name);
	return 0;
}

int pl_gen_pair(struct pl_script *script, const struct pl_plan *plan,
		struct pl_error *error)
{
	struct pl_spec spec;
	int ret;

	if (pl_is_opt(plan->policy)) {
		write_opt(script, plan);
		return 0;
	}
	ret = pl_spec_parse(&spec, plan->policy, strlen(plan->policy), error);
	if (ret)
		return ret;
	ret = write_pair(script, plan, &spec, error);
	pl_spec_put(&spec);
	return ret;
}
