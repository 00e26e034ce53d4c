// SPDX-License-Identifier: GPL-2.0
/* Choosing the runs of a comparison, and summing them up. */
#include <math.h>

#include "analysis/comparison.h"
#include "analysis/confidence.h"
#include "trace/cli.h"
#include "util/memory.h"

#define DEFAULT_POLICIES "lru,fifo,clock,sieve,s3fifo,arc,lirs,random"
#define DEFAULT_CAPACITIES "10%,25%,50%"

#define MAX_RUNS (1U << 22)

/* Beyond this many caches at once, keeping the trace takes less memory. */
#define MAX_STREAMED_RUNS 64

static bool has_policy(const struct pl_policy_list *list,
		       const struct pl_spec *spec)
{
	struct pl_error ignored;
	struct pl_spec other;
	bool found = false;
	size_t i;

	for (i = 0; i < list->len && !found; i++) {
		if (pl_spec_parse(&other, list->names[i], strlen(list->names[i]),
				  &ignored))
			continue;
		found = pl_spec_equal(spec, &other);
		pl_spec_put(&other);
	}
	return found;
}

/* Adds those of @text that the tool has, once each. */
static void offer_policies(struct pl_policy_list *list, const char *text)
{
	struct pl_error ignored;
	struct pl_spec spec;
	const char *name;
	size_t len;

	while ((name = pl_spec_next(&text, &len))) {
		if (pl_spec_parse(&spec, name, len, &ignored))
			continue;
		if (!has_policy(list, &spec))
			pl_policy_list_parse(list, spec.text, &ignored);
		pl_spec_put(&spec);
	}
}

static void choose_policies(struct pl_policy_list *list,
			    const struct pl_trace *trace,
			    const struct pl_span *whole)
{
	const char *last = trace->recording.policies;
	size_t i;

	offer_policies(list, last ?: "");
	for (i = 0; i < whole->nr_marks; i++) {
		const struct pl_mark *mark = &whole->marks[i];

		if (mark->type == PL_MARK_RESIZE && mark->policies != last) {
			last = mark->policies;
			offer_policies(list, last ?: "");
		}
	}
	offer_policies(list, DEFAULT_POLICIES);
}

static void drop_repeats(struct pl_capacity_list *list)
{
	size_t i, n = 1;

	for (i = 1; i < list->len; i++)
		if (list->pages[i] != list->pages[n - 1])
			list->pages[n++] = list->pages[i];
	list->len = n;
}

static int choose_capacities(struct pl_comparison *comparison, const char *text,
			     struct pl_error *error)
{
	struct pl_capacity_list *list = &comparison->capacities;
	struct pl_trace *trace = comparison->trace;
	u32 pages = min_t(double, pl_unsampled(trace, trace->names.pages.len),
			  PL_MAX_CAPACITY);
	int ret;

	comparison->resizes = text ? pl_trace_keeps_resizes(trace) :
				     trace->capacity;
	if (text && comparison->resizes && trace->capacity)
		pl_trace_note(trace, false,
			      "the trace sets its own capacity before its first request, which overrides --capacity");
	if (text) {
		ret = pl_capacity_list_parse(list, text, trace->page_size, pages,
					     error);
		comparison->bad_capacity = ret;
		return ret;
	}
	if (trace->capacity) {
		list->pages = pl_alloc(1, sizeof(*list->pages));
		list->pages[list->len++] = trace->capacity;
		return 0;
	}
	if (trace->has & PL_HAS_RESIZES)
		return pl_fail(error, -EINVAL,
			       "%s changes the capacity but has none at its start; give it with --capacity",
			       trace->name);

	pl_trace_note(trace, false,
		      "the sizes are %s of the pages; choose others with --capacity",
		      DEFAULT_CAPACITIES);
	ret = pl_capacity_list_parse(list, DEFAULT_CAPACITIES, trace->page_size,
				     pages, error);
	if (!ret)
		drop_repeats(list);
	return ret;
}

/* A policy that nobody named is left out where it cannot run. */
static bool can_run(struct pl_trace *trace, const struct pl_run *run)
{
	u32 most = max(run->capacity, run->resizes ? trace->most_capacity : 0);

	return pl_policy_fits(run->policy, trace, pl_run_scaled(run, most));
}

static size_t runs_of(const struct pl_comparison_options *options,
		      const char *policy)
{
	return pl_is_randomized(policy) ? options->runs ?: 1 : 1;
}

static struct pl_run *add_runs(struct pl_comparison *comparison,
			       struct pl_run run, size_t n)
{
	struct pl_run *first = comparison->runs + comparison->nr_runs;

	for (; n; n--, run.seed++)
		comparison->runs[comparison->nr_runs++] = run;
	return first;
}

static void add_rows(struct pl_comparison *comparison,
		     const struct pl_comparison_options *options,
		     const struct pl_policy_list *policies, u32 capacity)
{
	bool named = options->policies.len && !options->policies.all;
	struct pl_run *opt = NULL, run = {
		.policy = "opt",
		.capacity = capacity,
		.resizes = comparison->resizes,
		.scale = comparison->trace->sample_rate,
		.sets = comparison->sets,
		.seed = comparison->seed,
	};
	size_t i;

	for (i = 0; i < policies->len && !opt; i++)
		if (!options->no_opt || pl_is_opt(policies->names[i]))
			opt = add_runs(comparison, run, 1);
	for (i = 0; i < policies->len; i++) {
		size_t n = runs_of(options, policies->names[i]);

		run.policy = policies->names[i];
		if (!named && !can_run(comparison->trace, &run))
			continue;
		comparison->rows[comparison->nr_rows++] = (struct pl_comparison_row){
			.policy = run.policy,
			.capacity = capacity,
			.runs = pl_is_opt(run.policy) ?
				opt : add_runs(comparison, run, n),
			.nr_runs = n,
			.opt = opt,
		};
	}
}

static int plan(struct pl_comparison *comparison,
		const struct pl_comparison_options *options,
		const struct pl_span *whole, struct pl_error *error)
{
	const struct pl_policy_list *policies = &options->policies;
	const struct pl_capacity_list *capacities = &comparison->capacities;
	size_t i, runs = 1;
	int ret;

	if (!policies->len) {
		choose_policies(&comparison->policies, comparison->trace, whole);
		policies = &comparison->policies;
	}
	ret = choose_capacities(comparison, options->capacities, error);
	if (ret)
		return ret;
	for (i = 0; i < policies->len; i++)
		runs += runs_of(options, policies->names[i]);
	if (runs > MAX_RUNS / capacities->len)
		return pl_fail(error, -E2BIG,
			       "that is more than %u runs in all; ask for fewer policies, sizes or --runs",
			       MAX_RUNS);

	comparison->runs = pl_alloc(runs * capacities->len,
				    sizeof(*comparison->runs));
	comparison->rows = pl_alloc(policies->len * capacities->len + 1,
				    sizeof(*comparison->rows));
	for (i = 0; i < capacities->len; i++)
		add_rows(comparison, options, policies, capacities->pages[i]);
	return 0;
}

static void sum_up(struct pl_trace *trace, struct pl_comparison_row *row)
{
	const struct pl_run *run, *end = row->runs + row->nr_runs;
	struct pl_costs sum = {};
	double squares = 0;

	for (run = row->runs; run < end; run++) {
		sum.faults += run->costs.faults;
		sum.full += run->costs.full;
		sum.constant += run->costs.constant;
		row->broken |= run->broken;
	}
	row->faults = pl_unsampled(trace, sum.faults) / row->nr_runs;
	row->full = pl_unsampled(trace, sum.full) / row->nr_runs;
	row->constant = pl_unsampled(trace, sum.constant) / row->nr_runs;
	if (row->broken)
		pl_trace_note(trace, true,
			      "policy %s misbehaved; from there on its count is that of lru",
			      row->policy);
	if (row->nr_runs == 1)
		return;

	for (run = row->runs; run < end; run++)
		squares += pow(pl_unsampled(trace, run->costs.faults) -
			       row->faults, 2);
	row->deviation = sqrt(squares / (row->nr_runs - 1));
	row->margin = pl_margin(row->deviation, row->nr_runs);
}

/* The kernel had the cgroup's own limits, so only OPT under those is its match. */
static void add_kernel_row(struct pl_comparison *comparison, bool own_limits)
{
	const struct pl_trace *trace = comparison->trace;

	comparison->rows[comparison->nr_rows++] = (struct pl_comparison_row){
		.policy = "kernel",
		.capacity = trace->capacity ?: trace->recording.cgroup.peak.cache,
		.opt = own_limits ? comparison->rows->opt : NULL,
		.faults = pl_unsampled(trace, trace->recording.kernel.faults),
	};
}

/* Whether the runs can be chosen only once all of the trace is known. */
static bool must_see_all(const struct pl_trace *trace,
			 const struct pl_comparison_options *options)
{
	if (options->capacities ? pl_capacity_is_share(options->capacities) :
				  !trace->capacity)
		return true;
	return trace->source == PL_SOURCE_AREA && !options->policies.len &&
	       !options->no_opt;
}

static int replay(struct pl_comparison *comparison,
		  const struct pl_comparison_options *options,
		  struct pl_span *whole, struct pl_error *error)
{
	struct pl_trace *trace = comparison->trace;
	struct pl_consumer *live = trace->source == PL_SOURCE_AREA ?
		&comparison->live.consumer : NULL;
	bool loaded = trace->ended || must_see_all(trace, options);
	int ret;

	ret = loaded ? pl_trace_load(trace, whole, error) : 0;
	ret = ret ?: plan(comparison, options, whole, error);
	if (ret)
		return ret;
	if (!loaded &&
	    (options->no_opt || comparison->nr_runs <= MAX_STREAMED_RUNS))
		return pl_replay_stream(trace, comparison->runs,
					comparison->nr_runs, live, error);

	ret = loaded ? 0 : pl_trace_load(trace, whole, error);
	if (!ret && live)
		ret = live->feed(live, whole, error);
	return ret ?: pl_replay(trace, whole, comparison->runs,
				comparison->nr_runs, error);
}

int pl_compare(struct pl_comparison *comparison, struct pl_trace *trace,
	       const struct pl_comparison_options *options,
	       struct pl_error *error)
{
	struct pl_span whole = {};
	size_t i;
	int ret;

	*comparison = (struct pl_comparison){ .trace = trace };
	ret = pl_trace_peek(trace, error);
	if (ret)
		return ret;
	comparison->sets = options->sets || trace->sets;
	comparison->seed = options->seeded ? options->seed : pl_trace_seed(trace);
	pl_live_init(&comparison->live, trace);
	ret = replay(comparison, options, &whole, error);
	pl_span_free(&whole);
	if (ret)
		return ret;

	comparison->resizes &= trace->has & PL_HAS_RESIZES ||
			       (trace->capacity && options->capacities);
	for (i = 0; i < comparison->nr_rows; i++)
		sum_up(trace, &comparison->rows[i]);
	if (trace->source == PL_SOURCE_CGROUP && trace->recording.counted)
		add_kernel_row(comparison, !options->capacities && trace->capacity);
	if (trace->source == PL_SOURCE_AREA)
		comparison->verdict = pl_live_judge(&comparison->live, trace);
	return 0;
}

void pl_comparison_destroy(struct pl_comparison *comparison)
{
	pl_live_destroy(&comparison->live);
	pl_policy_list_free(&comparison->policies);
	pl_capacity_list_free(&comparison->capacities);
	free(comparison->rows);
	free(comparison->runs);
}
