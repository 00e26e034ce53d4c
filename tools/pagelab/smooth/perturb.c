// SPDX-License-Identifier: GPL-2.0
/* Random edits, and a climb from the worst of them to worse ones. */
#include <math.h>
#include <pagelab/random.h>

#include "smooth/gauge.h"
#include "util/memory.h"

/* Runs by which the search judges edits against a randomized policy. */
#define SEARCH_RUNS 16

struct editor {
	struct pl_gauge *gauge;
	const struct pl_study *study;
	struct pl_rng rng;
	size_t n;
	struct pl_edit *edits;
	struct pl_edit *sorted;
	bool *taken; /* by place: one of @edits is there */
	struct pl_sequence edited;
};

static size_t random_place(struct editor *e, size_t places)
{
	return pl_random(&e->rng) % places;
}

/* Only an insertion can follow the last request. */
static size_t places_for(const struct editor *e, enum pl_edit_kind kind)
{
	return e->study->original.len + (kind == PL_INSERT);
}

static bool fits(const struct editor *e, const struct pl_edit *edit)
{
	return edit->at < places_for(e, edit->kind) && !e->taken[edit->at] &&
	       (edit->kind != PL_SUBSTITUTE ||
		edit->page != e->study->original.pages[edit->at]);
}

/* Half the pages put in are new, and half those of a random request. */
static struct pl_edit random_edit(struct editor *e)
{
	const struct pl_sequence *original = &e->study->original;
	struct pl_edit edit;

	do {
		edit.kind = pl_random_below(&e->rng, PL_NR_EDIT_KINDS);
		edit.at = random_place(e, places_for(e, edit.kind));
		edit.page = pl_random_below(&e->rng, 2) ? PL_NO_PAGE :
			original->pages[random_place(e, original->len)];
	} while (!(e->study->kinds & BIT(edit.kind)) || !fits(e, &edit));
	return edit;
}

/* Half the time, the same edit a little way off; else any other. */
static struct pl_edit vary(struct editor *e, struct pl_edit edit)
{
	u32 distance = 1 + pl_random_below(&e->rng,
					   1U << pl_random_below(&e->rng, 8));

	if (pl_random_below(&e->rng, 2))
		edit.at += distance;
	else
		edit.at -= distance;
	return pl_random_below(&e->rng, 2) && fits(e, &edit) ? edit :
							       random_edit(e);
}

static void claim_places(struct editor *e, bool taken)
{
	size_t i;

	for (i = 0; i < e->n; i++)
		e->taken[e->edits[i].at] = taken;
}

static void draw_edits(struct editor *e)
{
	size_t i;

	claim_places(e, false);
	for (i = 0; i < e->n; i++) {
		e->edits[i] = random_edit(e);
		e->taken[e->edits[i].at] = true;
	}
}

static const struct pl_sequence *apply_edits(struct editor *e)
{
	memcpy(e->sorted, e->edits, e->n * sizeof(*e->edits));
	pl_edits_sort(e->sorted, e->n);
	pl_sequence_edit(&e->edited, &e->study->original, e->sorted, e->n);
	return &e->edited;
}

/* Leaves the worst of the trials in @e->edits. */
static void make_trials(struct editor *e)
{
	struct pl_edit *worst = pl_alloc(e->n, sizeof(*worst));
	struct pl_effect *effect = e->gauge->effect;
	double before = 0, sum = 0;
	u32 trial;

	effect->least = INFINITY;
	effect->most = -INFINITY;
	for (trial = 0; trial < e->study->trials && !e->gauge->status; trial++) {
		u64 seed = pl_random(&e->rng);
		double change;

		if (!trial || effect->randomized)
			before = pl_gauge_faults(e->gauge, &e->study->original,
						 seed, 1);
		draw_edits(e);
		change = pl_gauge_faults(e->gauge, apply_edits(e), seed, 1) -
			 before;
		if (change > effect->most)
			memcpy(worst, e->edits, e->n * sizeof(*worst));
		sum += change;
		effect->least = fmin(effect->least, change);
		effect->most = fmax(effect->most, change);
	}
	effect->mean = sum / e->study->trials;

	claim_places(e, false);
	free(e->edits);
	e->edits = worst;
	claim_places(e, true);
}

/*
 * Varies the edits in turn, and keeps what is no better for the policy. Its
 * seeds are not those of the final count, or luck would pass for a finding.
 */
static void climb(struct editor *e)
{
	u32 step, runs = e->gauge->effect->randomized ? SEARCH_RUNS : 1;
	u32 steps = e->study->search / runs;
	u64 seed = pl_random(&e->rng);
	double best = 0;

	if (steps)
		best = pl_gauge_faults(e->gauge, apply_edits(e), seed, runs);
	for (step = 1; step < steps && !e->gauge->status; step++) {
		struct pl_edit *edit = &e->edits[step % e->n], old = *edit;
		double faults;

		e->taken[old.at] = false;
		*edit = vary(e, old);
		faults = pl_gauge_faults(e->gauge, apply_edits(e), seed, runs);
		if (faults < best)
			*edit = old;
		best = fmax(best, faults);
		e->taken[edit->at] = true;
	}
}

void pl_perturb(struct pl_gauge *gauge)
{
	const struct pl_study *study = gauge->study;
	size_t len = study->original.len, n = study->edits;
	struct editor e = {
		.gauge = gauge,
		.study = study,
		.rng.state = study->seed, /* every policy gets the same trials */
		.n = n,
		.edits = pl_alloc(n, sizeof(*e.edits)),
		.sorted = pl_alloc(n, sizeof(*e.sorted)),
		.taken = pl_alloc(len + 1, sizeof(*e.taken)),
		.edited.pages = pl_alloc(len + n, sizeof(*e.edited.pages)),
	};

	make_trials(&e);
	climb(&e);
	pl_gauge_compare(gauge, apply_edits(&e));
	gauge->effect->worst = e.sorted;
	free(e.edits);
	free(e.taken);
	free(e.edited.pages);
}
