// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <pagelab/cache.h>

#include "advice/forecast.h"
#include "util/memory.h"
#include "util/parallel.h"

/* Readahead on fewer of the requests than this is not worth a simulation. */
#define LEAST_READAHEAD 0.02

/* A cache that lacks but one part in so many may be judged as full. */
#define NEARLY_FULL 20

/* A search by simulation ends within one part in so many. */
#define PRECISION 200

double pl_forecast_ratio(const struct pl_forecast *forecast, u32 capacity)
{
	const struct pl_steady *steady = &forecast->steady;
	const struct pl_trace *trace = forecast->trace;
	double requests;

	if (capacity > forecast->top)
		return NAN;
	requests = pl_steady_requests(steady, capacity);
	if (forecast->simulated)
		return pl_readahead_fetches(&forecast->readahead, &forecast->whole,
					    capacity, trace->requests - requests) /
		       requests;
	if (trace->sample_rate == 1)
		return pl_steady_faults(steady, capacity) / requests;
	return pl_miss_ratio(trace, pl_unsampled(trace, trace->requests) *
			     (pl_steady_faults(steady, capacity) / requests));
}

static u32 bisect(const struct pl_forecast *forecast, u32 misses, u32 meets,
		  double ratio)
{
	while (meets - misses > 1 + meets / PRECISION) {
		u32 middle = misses + (meets - misses) / 2;

		if (pl_forecast_ratio(forecast, middle) <= ratio)
			meets = middle;
		else
			misses = middle;
	}
	return meets;
}

/* Each size has its own stretch of the trace, so the curve need not fall. */
u32 pl_forecast_least(const struct pl_forecast *forecast, double ratio)
{
	u32 i;

	for (i = 1; !forecast->simulated && i <= forecast->top; i++)
		if (pl_forecast_ratio(forecast, i) <= ratio)
			return i;
	for (i = 0; i < forecast->nr_points; i++)
		if (forecast->ratios[i] <= ratio)
			return bisect(forecast, i ? forecast->capacities[i - 1] : 0,
				      forecast->capacities[i], ratio);
	return 0;
}

/*
 * A tiny cache wastes so much readahead that it fetches more than is requested.
 * The steep fall from there to missing every request is no knee.
 */
u32 pl_forecast_knee(const struct pl_forecast *forecast)
{
	const struct pl_curve *curve = pl_forecast_curve(forecast);
	struct pl_curve capped = { .enough = curve->enough };
	u32 k, knee;

	capped.faults = pl_alloc(curve->enough + 1UL, sizeof(*capped.faults));
	for (k = 0; k <= curve->enough; k++)
		capped.faults[k] = min(curve->faults[k], forecast->trace->requests);
	knee = pl_curve_knee(&capped);
	pl_curve_free(&capped);
	return knee;
}

/* What a cache that never evicts fetches after @warmup requests. */
static u64 first_fetches(const struct pl_forecast *forecast, u64 warmup)
{
	return pl_readahead_fetches(&forecast->readahead, &forecast->whole,
				    PL_MAX_CAPACITY, warmup);
}

/* Pages that are read ahead need room too, and fill a cache sooner. */
static u32 find_top(const struct pl_forecast *forecast)
{
	const struct pl_steady *steady = &forecast->steady;
	u32 top = min(steady->known, steady->curve.enough);
	struct pl_moment last = steady->filled[steady->known];
	u64 fetched, late;

	if (!forecast->simulated)
		return top;
	fetched = first_fetches(forecast, 0);
	late = first_fetches(forecast, last.requests);
	if (late > fetched / NEARLY_FULL)
		fetched -= late;
	return min_t(u64, top + fetched - min(fetched, last.cold), PL_MAX_CAPACITY);
}

static int find_ratio(void *context, size_t i, struct pl_error *error)
{
	struct pl_forecast *forecast = context;

	forecast->ratios[i] = pl_forecast_ratio(forecast, forecast->capacities[i]);
	return 0;
}

/* Sizes grow as squares: closer together where a curve is steep. */
static int find_points(struct pl_forecast *forecast, struct pl_error *error)
{
	u64 i, capacity, last = 0;

	for (i = 1; i <= PL_FORECAST_POINTS; i++, last = capacity) {
		capacity = DIV_ROUND_UP(forecast->top * i * i,
					PL_FORECAST_POINTS * PL_FORECAST_POINTS);
		if (capacity > last)
			forecast->capacities[forecast->nr_points++] = capacity;
	}
	return pl_parallel(pl_nr_threads(forecast->trace->options.threads),
			   forecast->nr_points, find_ratio, forecast, error);
}

/* From right to left, and never falling that way, as a curve must be. */
static void join_points(struct pl_forecast *forecast)
{
	u64 *faults = pl_alloc(forecast->top + 2UL, sizeof(*faults));
	size_t i = forecast->nr_points;
	u32 k;

	while (i--) {
		u32 left = i ? forecast->capacities[i - 1] : 0;
		u32 right = forecast->capacities[i];
		double slope = ((i ? forecast->ratios[i - 1] : 1) -
				forecast->ratios[i]) / (right - left);

		for (k = right; k > left; k--)
			faults[k] = fmax(faults[k + 1], forecast->trace->requests *
					 (forecast->ratios[i] + slope * (right - k)));
	}
	faults[0] = max(faults[1], forecast->trace->requests);
	forecast->joined = (struct pl_curve){ faults, forecast->top };
}

/* Only a cgroup's recording is kept in memory, for the simulations. */
static int read_steady(struct pl_forecast *forecast, struct pl_error *error)
{
	struct pl_trace *trace = forecast->trace;
	int ret = pl_trace_peek(trace, error);

	if (ret)
		return ret;
	if (trace->source != PL_SOURCE_CGROUP)
		return pl_steady_read(&forecast->steady, trace, NULL, error);
	return pl_trace_load(trace, &forecast->whole, error) ?:
	       pl_steady_read(&forecast->steady, trace, &forecast->whole, error);
}

int pl_forecast_read(struct pl_forecast *forecast, struct pl_trace *trace,
		     struct pl_error *error)
{
	bool reads_ahead;
	int ret;

	*forecast = (struct pl_forecast){ .trace = trace };
	pl_readahead_init(&forecast->readahead, trace);
	ret = read_steady(forecast, error);
	if (ret)
		return ret;

	reads_ahead = pl_readahead_share(&forecast->readahead) > LEAST_READAHEAD;
	if (reads_ahead && trace->sample_rate < 1)
		pl_trace_note(trace, true,
			      "the workload allows readahead, which a sample cannot show: random reads may fetch more than is predicted");
	forecast->simulated = reads_ahead && trace->sample_rate == 1 &&
			      forecast->steady.known;
	forecast->top = find_top(forecast);
	ret = find_points(forecast, error);
	if (!ret && forecast->simulated)
		join_points(forecast);
	return ret;
}

void pl_forecast_free(struct pl_forecast *forecast)
{
	pl_steady_free(&forecast->steady);
	pl_readahead_destroy(&forecast->readahead);
	pl_span_free(&forecast->whole);
	pl_curve_free(&forecast->joined);
}
