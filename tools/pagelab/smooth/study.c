// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <pagelab/cache.h>

#include "analysis/comparison.h"
#include "analysis/opt.h"
#include "smooth/meter.h"
#include "util/memory.h"
#include "util/message.h"
#include "util/parallel.h"

/* Requests between two reservations, which add as many slots. */
#define CHUNK 4096

static u64 count_opt(struct pl_meter *meter, const struct pl_sequence *sequence)
{
	struct pl_run run = { .capacity = meter->study->capacity };
	struct pl_span span = {
		.len = sequence->len,
		.pages = sequence->pages,
		.nr_pages = sequence->nr_pages,
	};
	struct pl_future future;

	/* No warm pages: the theorems start from an empty cache. */
	pl_future_init(&future, &(struct pl_trace){});
	meter->status = future.consumer.feed(&future.consumer, &span,
					     meter->error);
	if (!meter->status)
		pl_opt(&future, &run);
	pl_future_destroy(&future);
	return run.costs.faults;
}

static u64 count_online(struct pl_meter *meter,
			const struct pl_sequence *sequence, u64 seed)
{
	const char *policy = meter->finding->policy;
	struct pl_cache *cache;
	u64 faults;
	size_t at;

	meter->status = pl_cache_create(&cache, policy, meter->study->capacity,
					seed, meter->error);
	if (meter->status)
		return 0;
	for (at = 0; at < sequence->len; at += CHUNK) {
		size_t n = min_t(size_t, sequence->len - at, CHUNK);

		if (pl_cache_reserve(cache, sequence->nr_pages, n))
			pl_out_of_memory();
		pl_cache_serve(cache, sequence->pages + at, n);
	}
	if (cache->deposed.type)
		meter->status = pl_fail(meter->error, -EPROTO,
					"policy %s misbehaved; pagelab step shows its decisions",
					policy);
	faults = cache->counts.faults;
	pl_cache_destroy(cache);
	return faults;
}

double pl_meter_faults(struct pl_meter *meter, const struct pl_sequence *sequence,
		       u64 seed, u32 runs)
{
	bool opt = pl_is_opt(meter->finding->policy);
	u64 sum = 0;
	u32 run;

	for (run = 0; run < runs && !meter->status; run++) {
		sum += opt ? count_opt(meter, sequence) :
			     count_online(meter, sequence, seed + run);
		pl_progress("replays",
			    __atomic_add_fetch(&meter->study->replays, 1,
					       __ATOMIC_RELAXED), 0);
	}
	return (double)sum / runs;
}

/* Both sequences get the same seeds, so they agree up to the first edit. */
void pl_meter_compare(struct pl_meter *meter, const struct pl_sequence *edited)
{
	const struct pl_study *study = meter->study;
	struct pl_finding *finding = meter->finding;
	u32 run, runs = finding->randomized ? study->runs : 1;
	double faults = 0, changes = 0, squares = 0;

	for (run = 0; run < runs; run++) {
		u64 seed = study->seed + run;
		double before = pl_meter_faults(meter, &study->original, seed, 1);
		double change = pl_meter_faults(meter, edited, seed, 1) - before;

		faults += before;
		changes += change;
		squares += change * change;
	}
	finding->faults = faults / runs;
	finding->change = changes / runs;
	if (runs > 1)
		finding->margin = pl_student_t(runs - 1) *
			sqrt(fmax(squares - changes * changes / runs, 0) /
			     (runs - 1) / runs);
}

static int study_policy(void *context, size_t i, struct pl_error *error)
{
	struct pl_study *study = context;
	struct pl_finding *finding = &study->findings[i];
	struct pl_meter meter = { study, finding, 0, error };
	double lesser;

	finding->randomized = pl_is_randomized(finding->policy);
	if (study->other_trace)
		pl_meter_compare(&meter, &study->other);
	else
		pl_perturb(&meter);
	if (study->edits >= 0)
		finding->bound = pl_smoothness(finding->policy, study->capacity,
					       study->edits);

	/* A fall from one trace to the other is a rise on the way back. */
	lesser = finding->faults;
	if (study->other_trace)
		lesser += fmin(finding->change, 0);
	finding->limit = pl_smoothness_limit(finding->bound, lesser);
	return meter.status;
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
			  study->nr_findings, study_policy, study, error);
	pl_progress_end();
	return ret;
}
