/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The miss ratio that a workload will have, by the size of its cache: that of
 * lru in the steady state, with the kernel's readahead where a cgroup used it.
 * Capacities are in the trace's own pages, even if it is a sample.
 */
#ifndef _PL_ADVICE_FORECAST_H
#define _PL_ADVICE_FORECAST_H

#include "advice/readahead.h"
#include "advice/steady.h"

#define PL_FORECAST_POINTS 12

/**
 * struct pl_forecast
 * @trace: read to its end
 * @steady: lru alone
 * @simulated: readahead is taken into account, with @readahead and @whole
 * @readahead: how the files were read
 * @whole: the requests
 * @top: the largest capacity that is both known and of use, or 0
 * @capacities: up to @top
 * @ratios: at @capacities
 * @nr_points: length of both
 * @joined: if @simulated, the faults on straight lines through the points
 */
struct pl_forecast {
	struct pl_trace *trace;
	struct pl_steady steady;
	bool simulated;
	struct pl_readahead readahead;
	struct pl_span whole;
	u32 top;
	u32 capacities[PL_FORECAST_POINTS];
	double ratios[PL_FORECAST_POINTS];
	size_t nr_points;
	struct pl_curve joined;
};

/* Reads @trace, which needs PL_WANT_FLAGS. Free even if this fails. */
int pl_forecast_read(struct pl_forecast *forecast, struct pl_trace *trace,
		     struct pl_error *error);
void pl_forecast_free(struct pl_forecast *forecast);

/* NAN if the trace is too short for that @capacity. */
double pl_forecast_ratio(const struct pl_forecast *forecast, u32 capacity);

/* The least capacity with at most that @ratio, or 0 if none is known. */
u32 pl_forecast_least(const struct pl_forecast *forecast, double ratio);

/* As pl_curve_knee(). */
u32 pl_forecast_knee(const struct pl_forecast *forecast);

/* The faults of the whole trace, by capacity. */
static inline const struct pl_curve *
pl_forecast_curve(const struct pl_forecast *forecast)
{
	return forecast->simulated ? &forecast->joined : &forecast->steady.curve;
}

#endif /* _PL_ADVICE_FORECAST_H */
