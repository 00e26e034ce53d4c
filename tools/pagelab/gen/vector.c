// SPDX-License-Identifier: GPL-2.0
/*
 * Albers and Frascaria, Figures 1 and 2: of all sequences with a given number
 * of requests of each age, nearly the easiest for OPT.
 *
 * Ages of k and more are spent in phases. A phase opens with new pages or the
 * greatest ages, on which OPT faults, and closes with k - 1 requests of the
 * least ages, for which it has kept the pages.
 */
#include <pagelab/rank.h>

#include "gen/construct.h"
#include "util/memory.h"

struct builder {
	struct pl_script *script;
	struct pl_cache pages; /* only lends @order a slot for each page */
	struct pl_ranks order; /* by last use */
	u64 *ages; /* requests still to be made */
	u32 k;
	u32 new_pages; /* likewise */
	u64 far; /* likewise, of all ages from k up */
	u32 least; /* no such age below this is left */
	u32 greatest; /* nor above this */
	u32 reach; /* never below the paper's l* of line 5 */
	u64 beyond; /* requests left of ages from @reach up */
};

static void request(struct builder *b, u32 page)
{
	pl_ranks_push(&b->pages, &b->order, page);
	pl_script_request(b->script, page);
}

static void request_new(struct builder *b)
{
	b->new_pages--;
	request(b, b->order.len + 1);
}

static void request_age(struct builder *b, u32 age)
{
	u32 page = pl_ranks_at(&b->order, b->order.len - 1 - age);

	pl_ranks_remove(&b->pages, &b->order, page);
	request(b, page);
	b->ages[age]--;
	b->far -= age >= b->k;
	b->beyond -= age >= b->reach;
}

/* These two want @far to be positive. */
static u32 least_age(struct builder *b)
{
	while (!b->ages[b->least])
		b->least++;
	return b->least;
}

static u32 greatest_age(struct builder *b)
{
	while (!b->ages[b->greatest])
		b->greatest--;
	return b->greatest;
}

/* Lines 3 to 7: a phase of this length has length - k + 1 faults. */
static u32 phase_length(struct builder *b)
{
	u32 length = least_age(b);
	u64 left = b->far + b->new_pages, near;

	if (left < length - b->k + 1)
		return length;
	while (b->beyond + b->new_pages < b->reach - b->k + 1)
		b->beyond += b->ages[--b->reach];
	if (left < b->reach)
		return b->reach;
	for (near = b->ages[length]; near < b->k - 1; near += b->ages[length])
		length++;
	return length;
}

static void write_phase(struct builder *b)
{
	u32 i, faults = phase_length(b) - b->k + 1;

	for (i = 0; i < faults && (b->new_pages || b->far); i++) {
		if (b->new_pages)
			request_new(b);
		else
			request_age(b, greatest_age(b));
	}
	for (i = 1; i < b->k && b->far; i++)
		request_age(b, least_age(b));
}

int pl_gen_vector(struct pl_script *script, const struct pl_plan *plan,
		  struct pl_error *error)
{
	struct builder b = {
		.script = script,
		.ages = plan->ages,
		.k = min(plan->capacity, plan->pages),
		.new_pages = plan->pages,
		.least = plan->capacity,
		.greatest = plan->pages - 1,
		.reach = plan->pages - 1,
		.beyond = plan->ages[plan->pages - 1],
	};
	u32 age;

	b.pages.state = &b.order;
	b.pages.slots = pl_alloc(plan->pages + 1, sizeof(*b.pages.slots));
	if (pl_ranks_reserve(&b.pages, &b.order, plan->pages))
		pl_out_of_memory();
	for (age = b.k; age < plan->pages; age++)
		b.far += b.ages[age];

	while (b.order.len < b.k)
		request_new(&b);
	while (b.far && !script->failed)
		write_phase(&b);
	for (age = 0; age < b.k; age++)
		while (b.ages[age] && !script->failed)
			request_age(&b, age);
	while (b.new_pages)
		request_new(&b);

	pl_ranks_exit(&b.pages);
	free(b.pages.slots);
	return 0;
}
