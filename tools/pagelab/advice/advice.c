// SPDX-License-Identifier: GPL-2.0
/* Choosing a size from a forecast, and saying why if there is none. */
#include <math.h>

#include "advice/advice.h"
#include "util/text.h"

/*
 * Each CPU charges pages ahead, in batches. On a slope it is the mean loss that
 * tells; next to a cliff, as with a loop, it is the worst.
 */
#define SLACK_BYTES (64 << 10)
#define CLIFF_SLACK_BYTES (1 << 20)
#define CLIFF_PAGES 64

/* With fewer faults than this, chance alone makes an error of a tenth. */
#define FEW_FAULTS 100

#define GIB (1024.0 * 1024 * 1024)
#define HOUR_NS 3600e9

u64 pl_memory_max(const struct pl_advice *advice, const struct pl_sizing *sizing)
{
	const struct pl_allowance *allowance = &advice->allowance;

	return sizing->capacity * advice->trace->page_size + allowance->anon +
	       allowance->kernel + allowance->mapped + allowance->slack;
}

static struct pl_sizing sizing(const struct pl_advice *advice, u32 capacity,
			       double miss_ratio)
{
	return (struct pl_sizing){
		.capacity = llround(pl_unsampled(advice->trace, capacity)),
		.miss_ratio = miss_ratio,
	};
}

static struct pl_sizing sizing_at(const struct pl_advice *advice,
				  const struct pl_forecast *forecast, u32 capacity)
{
	return sizing(advice, capacity, pl_forecast_ratio(forecast, capacity));
}

static struct pl_allowance allowance_of(const struct pl_trace *trace)
{
	const struct pl_watch_memory *peak = &trace->recording.cgroup.peak;

	return (struct pl_allowance){
		.anon = peak->anon * trace->page_size,
		.kernel = peak->kernel * trace->page_size,
		.mapped = peak->mapped * trace->page_size,
		.slack = trace->source == PL_SOURCE_CGROUP ? SLACK_BYTES : 0,
	};
}

/* The price of one page for all of the trace's length. */
static int page_rent(const struct pl_advice *advice,
		     const struct pl_steady *steady, double *rent,
		     struct pl_error *error)
{
	const struct pl_trace *trace = advice->trace;
	const struct pl_goal *goal = &advice->goal;

	if (!goal->memory_price) {
		*rent = goal->page_price * pl_all_requests(trace);
		return 0;
	}
	if (steady->last_ns <= steady->first_ns)
		return pl_fail(error, -EINVAL,
			       "%s has no times, so memory has no price by the hour; use --page-price",
			       trace->name);
	*rent = goal->memory_price * (trace->page_size / GIB) *
		((steady->last_ns - steady->first_ns) / HOUR_NS);
	return 0;
}

/* RAM rental (Peserico): each fault has a price, and so has each page held. */
static u32 find_cheapest(struct pl_advice *advice, const struct pl_curve *curve,
			 double rent)
{
	u32 capacity, cheapest = 1;

	advice->cost = INFINITY;
	for (capacity = 1; capacity <= curve->enough; capacity++) {
		double cost = (advice->goal.fault_price *
			       pl_curve_faults(curve, capacity) +
			       rent * capacity) / advice->trace->sample_rate;

		if (cost < advice->cost) {
			advice->cost = cost;
			cheapest = capacity;
		}
	}
	return cheapest;
}

/* What a cache that never evicts would have, over the whole trace. */
static double cold_ratio(const struct pl_forecast *forecast)
{
	u64 cold = pl_curve_cold(&forecast->steady.curve);

	return pl_miss_ratio(forecast->trace, pl_unsampled(forecast->trace, cold));
}

static void too_short(struct pl_advice *advice, const char *sign)
{
	advice->outcome = PL_ADVICE_TOO_SHORT;
	pl_fail(&advice->reason, 0,
		"the trace is too short to tell: %s; record for longer", sign);
}

static bool is_on_cliff(const struct pl_forecast *forecast, u32 capacity,
			double miss_ratio)
{
	u32 step = ceil(CLIFF_PAGES * forecast->trace->sample_rate);

	return capacity <= step ||
	       pl_forecast_ratio(forecast, capacity - step) > 2 * miss_ratio;
}

static void settle_on(struct pl_advice *advice,
		      const struct pl_forecast *forecast, u32 capacity)
{
	u64 faults;

	advice->advised = sizing_at(advice, forecast, capacity);
	if (advice->allowance.slack &&
	    is_on_cliff(forecast, capacity, advice->advised.miss_ratio))
		advice->allowance.slack = CLIFF_SLACK_BYTES;
	faults = llround(advice->advised.miss_ratio *
			 pl_steady_requests(&forecast->steady, capacity));
	if (faults && faults < FEW_FAULTS)
		pl_trace_note(advice->trace, true,
			      "the predicted miss ratio rests on only %llu fault%s; a longer trace would make it surer",
			      faults, pl_plural(faults));
}

static void explain_failure(struct pl_advice *advice,
			    const struct pl_forecast *forecast)
{
	const struct pl_sizing *best;

	if (!advice->nr_points || pl_steady_is_settling(&forecast->steady) ||
	    cold_ratio(forecast) <= advice->goal.miss_ratio) {
		too_short(advice, "no cache that fills in time meets the target");
		return;
	}
	best = &advice->curve[advice->nr_points - 1];
	advice->outcome = PL_ADVICE_UNREACHABLE;
	pl_fail(&advice->reason, 0,
		"the target cannot be met: with %s of cache the miss ratio is still %.3g%%, and %.3g%% of all requests are for new pages, which miss at any size",
		pl_bytes_text(best->capacity * advice->trace->page_size).text,
		100 * best->miss_ratio, 100 * cold_ratio(forecast));
}

static void meet_target(struct pl_advice *advice,
			const struct pl_forecast *forecast)
{
	double target = advice->goal.miss_ratio;
	u32 capacity = pl_forecast_least(forecast, target);

	/* If three faults would miss the target, even none shows little. */
	if (!capacity)
		explain_failure(advice, forecast);
	else if (target &&
		 target * pl_steady_requests(&forecast->steady, capacity) < 3)
		too_short(advice, "it has too few requests to show so small a ratio");
	else
		settle_on(advice, forecast, capacity);
}

static void propose(struct pl_advice *advice, const struct pl_forecast *forecast,
		    u32 capacity)
{
	/* A simulated curve stops where the trace does, not where memory would. */
	bool cut_off = forecast->simulated && capacity == forecast->top &&
		       pl_forecast_ratio(forecast, capacity) > cold_ratio(forecast);

	if (capacity > forecast->top || cut_off)
		too_short(advice, "it ends before a cache of that size has settled");
	else if (cold_ratio(forecast) > 0.5)
		too_short(advice, "most requests are for new pages, so either the workload streams or it has not come round yet");
	else
		settle_on(advice, forecast, capacity);
}

static void note_cgroup(const struct pl_advice *advice)
{
	struct pl_trace *trace = advice->trace;
	u64 high = trace->recording.cgroup.high;

	if (trace->source != PL_SOURCE_CGROUP)
		pl_trace_note(trace, false,
			      "this is no recording of a cgroup: add anonymous and kernel memory to memory.max");
	else if (advice->outcome == PL_ADVICE_OK && high &&
		 high < pl_memory_max(advice, &advice->advised) / trace->page_size)
		pl_trace_note(trace, true,
			      "memory.high, at %s, is below the advice; raise it too",
			      pl_bytes_text(high * trace->page_size).text);
}

static int advise(struct pl_advice *advice, const struct pl_forecast *forecast,
		  struct pl_error *error)
{
	u32 choice = pl_forecast_knee(forecast);
	double rent = 0;
	size_t i;

	advice->readahead = forecast->simulated;
	advice->allowance = allowance_of(advice->trace);
	advice->nr_points = forecast->nr_points;
	for (i = 0; i < forecast->nr_points; i++)
		advice->curve[i] = sizing(advice, forecast->capacities[i],
					  forecast->ratios[i]);
	advice->knee = sizing_at(advice, forecast, choice);
	if (advice->goal.priced && advice->trace->requests) {
		if (page_rent(advice, &forecast->steady, &rent, error))
			return -EINVAL;
		choice = find_cheapest(advice, pl_forecast_curve(forecast), rent);
		advice->cheapest = sizing_at(advice, forecast, choice);
	}

	if (!advice->trace->requests)
		too_short(advice, "it has no requests");
	else if (advice->goal.targeted)
		meet_target(advice, forecast);
	else
		propose(advice, forecast, choice);
	note_cgroup(advice);
	return 0;
}

int pl_advise(struct pl_advice *advice, struct pl_trace *trace,
	      const struct pl_goal *goal, struct pl_error *error)
{
	struct pl_forecast forecast;
	int ret;

	*advice = (struct pl_advice){ .trace = trace, .goal = *goal };
	ret = pl_forecast_read(&forecast, trace, error) ?:
	      advise(advice, &forecast, error);
	pl_forecast_free(&forecast);
	return ret;
}
