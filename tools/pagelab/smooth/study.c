// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <pagelab/cache.h>

#include "analysis/confidence.h"
#include "analysis/opt.h"
#include "smooth/gauge.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/message.h"
#include "util/parallel.h"

/* Requests between two reservations, which add as many slots. */
#define CHUNK 4096

static u64 count_opt(struct pl_gauge *gauge, const struct pl_sequence *sequence)
{
	struct pl_run run = { .capacity = gauge->study->capacity };
	struct pl_span span = {
		.len = sequence->len,
		.pages = sequence->pages,
		.nr_pages = sequence->nr_pages,
	};
	struct pl_future future;

	/* No warm pages: the theorems start from an empty cache. */
	pl_future_init(&future, &(struct pl_trace){});
	gauge->status = future.consumer.feed(&future.consumer, &span,
					     gauge->error);
	if (!gauge->status)
		pl_opt(&future, &run);
	pl_future_destroy(&future);
	return run.costs.faults;
}

static u64 count_online(struct pl_gauge *gauge,
			const struct pl_sequence *sequence, u64 seed)
{
	const char *policy = gauge->effect->policy;
	struct pl_cache *cache;
	u64 faults;
	size_t at;

	gauge->status = pl_cache_create(&cache, policy, gauge->study->capacity,
					seed, gauge->error);
	if (gauge->status)
		return 0;
	for (at = 0; at < sequence->len; at += CHUNK) {
		size_t n = min_t(size_t, sequence->len - at, CHUNK);

		if (pl_cache_reserve(cache, sequence->nr_pages, n))
			pl_out_of_memory();
		pl_cache_serve(cache, sequence->pages + at, n);
	}
	if (cache->deposed.type)
		gauge->status = pl_fail(gauge->error, -EPROTO,
					"policy %s misbehaved; pagelab step shows its decisions",
					policy);
	faults = cache->counts.faults;
	pl_cache_destroy(cache);
	return faults;
}

double pl_gauge_faults(struct pl_gauge *gauge, const struct pl_sequence *sequence,
		       u64 seed, u32 runs)
{
	bool opt = pl_is_opt(gauge->effect->policy);
	u64 sum = 0;
	u32 run;

	for (run = 0; run < runs && !gauge->status; run++) {
		sum += opt ? count_opt(gauge, sequence) :
			     count_online(gauge, sequence, seed + run);
		pl_progress("replays",
			    __atomic_add_fetch(&gauge->study->replays, 1,
					       __ATOMIC_RELAXED), 0);
	}
	return (double)sum / runs;
}

/* Both sequences get the same seeds, so they agree up to the first edit. */
void pl_gauge_compare(struct pl_gauge *gauge, const struct pl_sequence *edited)
{
	const struct pl_study *study = gauge->study;
	struct pl_effect *effect = gauge->effect;
	u32 run, runs = effect->randomized ? study->runs : 1;
	double faults = 0, changes = 0, squares = 0;

	for (run = 0; run < runs; run++) {
		u64 seed = study->seed + run;
		double before = pl_gauge_faults(gauge, &study->original, seed, 1);
		double change = pl_gauge_faults(gauge, edited, seed, 1) - before;

		faults += before;
		changes += change;
		squares += change * change;
	}
	effect->faults = faults / runs;
	effect->change = changes / runs;
	squares = fmax(squares - changes * changes / runs, 0);
	if (runs > 1)
		effect->margin = pl_margin(sqrt(squares / (runs - 1)), runs);
}

static int study_policy(void *context, size_t i, struct pl_error *error)
{
	struct pl_study *study = context;
	struct pl_effect *effect = &study->effects[i];
	struct pl_gauge gauge = { study, effect, 0, error };
	double lesser;

	effect->randomized = pl_is_randomized(effect->policy);
	if (study->other_trace)
		pl_gauge_compare(&gauge, &study->other);
	else
		pl_perturb(&gauge);
	if (study->edits >= 0)
		effect->bound = pl_smoothness(effect->policy, study->capacity,
					      study->edits);

	/* A fall from one trace to the other is a rise on the way back. */
	lesser = effect->faults;
	if (study->other_trace)
		lesser += fmin(effect->change, 0);
	effect->limit = pl_smoothness_limit(effect->bound, lesser);
	return gauge.status;
}

int pl_study_run(struct pl_study *study, struct pl_error *error)
{
	int ret;

	if (study->other_trace) {
		pl_sequences_match(&study->original, &study->trace->names,
				   &study->other, &study->other_trace->names);
		study->edits = pl_edit_distance(&study->original, &study->other,
						PL_MAX_DISTANCE);
	}
	ret = pl_parallel(pl_nr_threads(study->trace->options.threads),
			  study->nr_effects, study_policy, study, error);
	pl_progress_end();
	return ret;
}
