// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "analysis/derive.h"
#include "analysis/mrc.h"
#include "analysis/replay.h"
#include "util/memory.h"
#include "util/text.h"

/* A trace of up to so many pages is tried at every capacity. */
#define FEW_PAGES 40

/* The largest chosen capacity over the smallest. */
#define RANGE 1000

/* In even steps. Loops put cliffs at the large end, where ratios leave gaps. */
#define WIDEST_STEP 3

bool pl_mrc_replays(const struct pl_mrc *mrc)
{
	size_t i;

	for (i = 0; i < mrc->policies->len; i++)
		if (!pl_is_lru(mrc->policies->names[i]))
			return true;
	return mrc->sample_rate < 1;
}

static void unsample(struct pl_curve *curve, const struct pl_trace *trace)
{
	u32 k;

	pl_curve_unsample(curve, trace->sample_rate);
	curve->faults[0] = round(pl_all_requests(trace));
	for (k = 1; k <= curve->enough; k++)
		curve->faults[k] = min(curve->faults[k], curve->faults[0]);
}

int pl_mrc_start(struct pl_mrc *mrc, struct pl_trace *trace,
		 const struct pl_span *whole, struct pl_error *error)
{
	int ret = 0;

	if (whole)
		pl_lru_curve(&mrc->lru, trace, whole);
	else
		ret = pl_lru_curve_read(&mrc->lru, trace, error);
	if (ret)
		return ret;
	if (!trace->requests)
		return pl_fail(error, -ENODATA,
			       "%s has no requests, so it has no curve", trace->name);

	mrc->trace_rate = trace->sample_rate;
	mrc->pages = fmin(ceil(trace->names.pages.len / mrc->trace_rate),
			  PL_MAX_CAPACITY);
	if (mrc->trace_rate < 1)
		unsample(&mrc->lru, trace);
	return 0;
}

void pl_mrc_add_capacity(struct pl_mrc *mrc, u32 capacity)
{
	struct pl_capacity_list *list = &mrc->capacities;

	list->pages = pl_realloc(list->pages, list->len + 1, sizeof(u32));
	list->pages[list->len++] = capacity;
}

/* Keeps as few digits as tell @size from a neighbour @gap away, at least two. */
static u32 round_size(double size, double gap)
{
	double unit = pow(10, floor(log10(fmax(fmin(size / 10, gap), 1))));

	return fmax(round(size / unit) * unit, 1);
}

void pl_mrc_choose(struct pl_mrc *mrc, u32 n)
{
	/* Other policies may need more than lru to keep all that returns. */
	double high = min_t(u64, mrc->pages, 2ULL * mrc->lru.enough);
	double rate = mrc->sample_rate * mrc->trace_rate;
	double low = fmax(high / RANGE, 1), growth, size, step;
	u32 i;

	if (mrc->pages <= max_t(u32, n, FEW_PAGES)) {
		for (i = 1; i <= mrc->pages; i++)
			pl_mrc_add_capacity(mrc, i);
		return;
	}
	/* With room to round down. */
	if (rate < 1 && PL_MIN_SAMPLED_CAPACITY / rate < high / 2)
		low = fmax(low, 1.1 * PL_MIN_SAMPLED_CAPACITY / rate);
	if (mrc->linear)
		low = high / n;
	growth = pow(high / low, 1.0 / (n - 1)) - 1;
	for (size = low; size < high; size += step) {
		step = mrc->linear ? low :
				     fmin(size * growth, high * WIDEST_STEP / n);
		if (size + step / 2 < high)
			pl_mrc_add_capacity(mrc, fmin(round_size(size, step), high));
	}
	pl_mrc_add_capacity(mrc, high);
}

static int compare_capacities(const void *left, const void *right)
{
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (a > b) - (a < b);
}

static void sort_capacities(struct pl_capacity_list *list)
{
	size_t i, len = 0;

	qsort(list->pages, list->len, sizeof(u32), compare_capacities);
	for (i = 0; i < list->len; i++)
		if (!len || list->pages[i] != list->pages[len - 1])
			list->pages[len++] = list->pages[i];
	list->len = len;
}

/**
 * struct source - what some of the capacities are replayed on
 * @trace: the trace, or a sample of it
 * @whole: its requests
 * @rate: the share of the pages that it holds
 * @from: the index of the first of those capacities
 * @to: and of the one after the last
 */
struct source {
	const struct pl_trace *trace;
	const struct pl_span *whole;
	double rate;
	size_t from;
	size_t to;
};

static u32 scaled(const struct pl_mrc *mrc, const struct source *source,
		  size_t capacity)
{
	return fmax(mrc->capacities.pages[capacity] * source->rate + 1e-6, 1);
}

/*
 * Faults are scaled by the share of the pages, not that of the requests, which
 * a few hot pages sway (Waldspurger and others, 2015).
 */
static u64 estimate(const struct pl_mrc *mrc, const struct source *source,
		    u64 faults)
{
	return fmin(round(faults / source->rate), pl_curve_requests(&mrc->lru));
}

static int replay(struct pl_mrc *mrc, struct pl_trace *trace,
		  const struct source *source, struct pl_error *error)
{
	size_t most = mrc->policies->len * (source->to - source->from);
	struct pl_mrc_point **points = pl_alloc(most, sizeof(*points));
	struct pl_run *runs = pl_alloc(most, sizeof(*runs));
	size_t p, c, i, n = 0;
	int ret;

	for (p = 0; p < mrc->policies->len; p++) {
		for (c = source->from; c < source->to; c++) {
			runs[n] = (struct pl_run){
				.policy = mrc->policies->names[p],
				.capacity = scaled(mrc, source, c),
				.seed = mrc->seed,
			};
			points[n] = pl_mrc_point(mrc, p, c);
			if (!points[n]->known &&
			    !pl_policy_allows(runs[n].policy, runs[n].capacity, error))
				n++;
		}
	}
	ret = n ? pl_replay(source->trace, source->whole, runs, n, error) : 0;
	for (i = 0; !ret && i < n; i++) {
		*points[i] = (struct pl_mrc_point){
			.faults = estimate(mrc, source, runs[i].costs.faults),
			.known = true,
			.sampled = source->rate < 1,
		};
		if (runs[i].broken)
			pl_trace_note(trace, true,
				      "%s misbehaved, so its counts are partly lru's",
				      runs[i].policy);
	}
	free(points);
	free(runs);
	return ret;
}

static void measure_error(struct pl_mrc *mrc, const struct source *source)
{
	struct pl_sample_error *error = &mrc->error;
	struct pl_curve curve;
	size_t c;

	pl_lru_curve(&curve, source->trace, source->whole);
	error->capacities = source->to - source->from;
	for (c = source->from; c < source->to; c++) {
		u64 exact = pl_curve_faults(&mrc->lru, mrc->capacities.pages[c]);
		u64 seen = pl_curve_faults(&curve, scaled(mrc, source, c));
		double off = fabs(pl_mrc_ratio(mrc, estimate(mrc, source, seen)) -
				  pl_mrc_ratio(mrc, exact));

		error->mean += off / error->capacities;
		error->max = fmax(error->max, off);
	}
	pl_curve_free(&curve);
}

static int replay_sample(struct pl_mrc *mrc, struct pl_trace *trace,
			 const struct pl_span *whole, size_t from,
			 struct pl_error *error)
{
	struct pl_derived sample;
	struct source source = { .from = from, .to = mrc->capacities.len };
	int ret;

	source.rate = pl_derive_sample(&sample, trace, whole, mrc->sample_rate,
				       mrc->seed);
	source.rate *= mrc->trace_rate;
	source.trace = sample.trace;
	source.whole = &sample.whole;
	measure_error(mrc, &source);
	ret = replay(mrc, trace, &source, error);
	pl_derived_free(&sample);
	return ret;
}

static bool is_sampled(const struct pl_mrc *mrc, u32 capacity)
{
	double rate = mrc->sample_rate * mrc->trace_rate;

	return mrc->sample_rate < 1 &&
	       min(capacity, mrc->pages) * rate >= PL_MIN_SAMPLED_CAPACITY;
}

static void read_off_lru(struct pl_mrc *mrc, size_t policy)
{
	size_t c;

	for (c = 0; c < mrc->capacities.len; c++)
		*pl_mrc_point(mrc, policy, c) = (struct pl_mrc_point){
			.faults = pl_curve_faults(&mrc->lru,
						  mrc->capacities.pages[c]),
			.known = true,
			.sampled = mrc->trace_rate < 1,
		};
}

int pl_mrc_compute(struct pl_mrc *mrc, struct pl_trace *trace,
		   const struct pl_span *whole, struct pl_error *error)
{
	struct source full = { .trace = trace, .whole = whole };
	const struct pl_capacity_list *capacities = &mrc->capacities;
	size_t p;
	int ret;

	if (trace->sets)
		pl_trace_note(trace, false,
			      "curves serve the pages of a set one by one");
	sort_capacities(&mrc->capacities);
	mrc->points = pl_alloc(mrc->policies->len * capacities->len,
			       sizeof(*mrc->points));
	for (p = 0; p < mrc->policies->len; p++)
		if (pl_is_lru(mrc->policies->names[p]))
			read_off_lru(mrc, p);

	full.rate = mrc->trace_rate;
	while (full.to < capacities->len &&
	       !is_sampled(mrc, capacities->pages[full.to]))
		full.to++;
	ret = replay(mrc, trace, &full, error);
	if (!ret && full.to < capacities->len)
		ret = replay_sample(mrc, trace, whole, full.to, error);
	return ret;
}

void pl_mrc_free(struct pl_mrc *mrc)
{
	pl_curve_free(&mrc->lru);
	pl_capacity_list_free(&mrc->capacities);
	free(mrc->points);
	mrc->points = NULL;
}

bool pl_mrc_anomaly(const struct pl_mrc *mrc, size_t policy, size_t capacity)
{
	const struct pl_mrc_point *point = pl_mrc_point(mrc, policy, capacity);

	return capacity && point->known && !point->sampled && point[-1].known &&
	       point->faults > point[-1].faults &&
	       !pl_is_randomized(mrc->policies->names[policy]);
}

char *pl_mrc_anomaly_text(const struct pl_mrc *mrc, size_t policy)
{
	const struct pl_mrc_point *points = pl_mrc_point(mrc, policy, 0);
	const u32 *sizes = mrc->capacities.pages;
	size_t c, worst = 0, count = 0;
	char others[64] = "";

	for (c = 1; c < mrc->capacities.len; c++) {
		if (!pl_mrc_anomaly(mrc, policy, c))
			continue;
		if (!count++ || points[c].faults - points[c - 1].faults >
				points[worst].faults - points[worst - 1].faults)
			worst = c;
	}
	if (!count)
		return NULL;
	if (count > 1)
		snprintf(others, sizeof(others), " (the largest of %zu rises)", count);
	return pl_format("Belady's anomaly: %s has %llu faults with %u page%s, but %llu with %u%s.",
			 mrc->policies->names[policy], points[worst - 1].faults,
			 sizes[worst - 1], pl_plural(sizes[worst - 1]),
			 points[worst].faults, sizes[worst], others);
}
