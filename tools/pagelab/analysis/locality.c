// SPDX-License-Identifier: GPL-2.0
#include "analysis/locality.h"
#include "analysis/replay.h"
#include "util/lists.h"
#include "util/memory.h"

const char *const pl_classic_names[PL_NR_CLASSICS] = {
	[PL_CLASSIC_OPT] = "opt",
	[PL_CLASSIC_LRU] = "lru",
	[PL_CLASSIC_FIFO] = "fifo",
	[PL_CLASSIC_FWF] = "fwf",
	[PL_CLASSIC_CLOCK] = "clock",
	[PL_CLASSIC_MARK] = "mark",
};

void pl_locality_init(struct pl_locality *locality, struct pl_trace *trace,
		      const struct pl_span *whole)
{
	*locality = (struct pl_locality){ .trace = trace, .whole = whole };
	locality->rate = trace->sample_rate;
	if (locality->rate < 1)
		pl_trace_note(trace, false,
			      "ages and bounds are those of the sample, with %g%% of the capacity",
			      100 * locality->rate);
	if (trace->nr_warm)
		pl_trace_note(trace, false,
			      "ages and bounds are for a cold start, though the trace starts warm");
	if (trace->has & PL_HAS_DROPS)
		pl_trace_note(trace, false,
			      "for ages and bounds, a dropped page frees no frame and returns as a new page");
	if (trace->sets)
		pl_trace_note(trace, false,
			      "ages and bounds take the pages of a set one by one");
	if (trace->nr_warm || trace->has & PL_HAS_DROPS) {
		pl_derive_plain(&locality->plain, trace, whole);
		locality->trace = locality->plain.trace;
		locality->whole = &locality->plain.whole;
	}

	locality->stack = pl_stack_create();
	pl_stack_reserve(locality->stack, locality->whole->nr_pages);
	pl_stack_serve(locality->stack, locality->whole->pages, whole->len);
	locality->pages = pl_stack_depths(locality->stack)->cold;
	locality->vector = pl_stack_depths(locality->stack)->count;
}

void pl_locality_free(struct pl_locality *locality)
{
	pl_stack_destroy(locality->stack);
	pl_derived_free(&locality->plain);
}

u32 pl_locality_capacity(const struct pl_locality *locality, u32 capacity)
{
	return pl_run_scaled(&(struct pl_run){ .scale = locality->rate }, capacity);
}

u64 pl_locality_count(const struct pl_locality *locality, u64 from, u64 to)
{
	u64 sum = 0;

	for (; from < to && from < locality->pages; from++)
		sum += locality->vector[from];
	return sum;
}

double pl_locality_top_share(const struct pl_locality *locality)
{
	const struct pl_span *whole = locality->whole;
	u64 *requests = pl_alloc(whole->nr_pages, sizeof(*requests));
	u64 most = 0;
	size_t i;

	for (i = 0; i < whole->len; i++)
		most = max(most, ++requests[whole->pages[i]]);
	free(requests);
	return (double)most / whole->len;
}

struct pl_phases pl_phases(const struct pl_span *whole, u32 k)
{
	u64 *last_phase = pl_alloc(whole->nr_pages, sizeof(*last_phase));
	struct pl_phases phases = {};
	u32 distinct = k;
	size_t i;

	for (i = 0; i < whole->len; i++) {
		u64 *last = &last_phase[whole->pages[i]];

		if (*last && *last == phases.count)
			continue;
		if (distinct == k) {
			phases.count++;
			distinct = 0;
		}
		distinct++;
		phases.new_requests += *last + 1 < phases.count;
		*last = phases.count;
	}
	free(last_phase);
	return phases;
}

/* Runs each like @model, but OPT with @opt_scale of the capacity. */
static int run_classics(const struct pl_locality *locality, struct pl_run model,
			double opt_scale, u64 *faults, struct pl_error *error)
{
	struct pl_run runs[PL_NR_CLASSICS];
	size_t i;
	int ret;

	for (i = 0; i < PL_NR_CLASSICS; i++) {
		runs[i] = model;
		runs[i].scale = locality->rate;
		runs[i].policy = pl_classic_names[i];
	}
	runs[PL_CLASSIC_OPT].scale *= opt_scale;
	ret = pl_replay(locality->trace, locality->whole, runs, PL_NR_CLASSICS,
			error);
	for (i = 0; i < PL_NR_CLASSICS; i++)
		faults[i] = runs[i].costs.faults;
	return ret;
}

int pl_analyze(struct pl_analysis *analysis, const struct pl_locality *locality,
	       u32 capacity, u64 seed, struct pl_error *error)
{
	struct pl_run model = { .capacity = capacity, .seed = seed };
	u32 k = pl_locality_capacity(locality, capacity);
	int ret = run_classics(locality, model, 1, analysis->faults, error);

	analysis->k = k;
	analysis->bounds = pl_locality_bounds(locality->vector, locality->pages, k);
	analysis->phases = pl_phases(locality->whole, k);
	analysis->opt_evictions = analysis->faults[PL_CLASSIC_OPT] -
				  min(k, locality->pages);
	return ret;
}

static struct pl_history follow(const struct pl_span *whole, u32 start,
				bool resizes)
{
	struct pl_history history = { start, resizes, start, start };
	size_t i;

	for (i = 0; resizes && i < whole->nr_marks; i++) {
		const struct pl_mark *mark = &whole->marks[i];

		if (mark->type != PL_MARK_RESIZE)
			continue;
		if (!mark->at)
			history = (struct pl_history){ mark->capacity, true,
						       mark->capacity, 0 };
		history.least = min(history.least, mark->capacity);
		history.most = max(history.most, mark->capacity);
	}
	return history;
}

int pl_history_choose(struct pl_history *history, const struct pl_trace *trace,
		      const struct pl_span *whole, const char *capacity,
		      struct pl_error *error)
{
	u32 pages = min_t(double, trace->names.pages.len / trace->sample_rate,
			  PL_MAX_CAPACITY);
	u32 start = trace->capacity ?: max(pages / 10, min(pages, 3U));

	if (capacity &&
	    pl_capacity_parse(capacity, trace->page_size, pages, &start, error))
		return -EINVAL;
	*history = follow(whole, start, !capacity || pl_trace_keeps_resizes(trace));
	return 0;
}

int pl_handicap(struct pl_handicap *handicap, const struct pl_locality *locality,
		struct pl_history history, u32 h, u64 seed, struct pl_error *error)
{
	struct pl_run model = {
		.capacity = history.start,
		.resizes = history.resizes,
		.seed = seed,
	};

	handicap->history = history;
	handicap->h = h;
	handicap->rho = pl_rho(h, history.most);
	handicap->rounded_up = (u64)history.least * h < history.most;
	return run_classics(locality, model, (double)h / history.most,
			    handicap->faults, error);
}
