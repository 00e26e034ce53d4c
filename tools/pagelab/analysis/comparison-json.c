// SPDX-License-Identifier: GPL-2.0
/* A comparison for scripts. Keys are kept forever. */
#include "analysis/comparison.h"
#include "trace/cli.h"

#define DECIMALS 4

/* Whole unless it is a mean of several runs. */
static void add_count(struct json_object *object, const char *key, double count,
		      size_t nr_runs)
{
	pl_json_real(object, key, count, nr_runs > 1 ? DECIMALS : 0);
}

static void add_bounds(const struct pl_trace *trace, struct json_object *parent,
		       const char *key, u64 lower, u64 upper)
{
	struct json_object *bounds = pl_json_object(parent, key);

	add_count(bounds, "lower", pl_unsampled(trace, lower), 1);
	add_count(bounds, "upper", pl_unsampled(trace, upper), 1);
	pl_json_bool(bounds, "exact", lower == upper);
}

static void add_optima(const struct pl_trace *trace, struct json_object *parent,
		       const char *key, const struct pl_costs *least,
		       const struct pl_costs *most)
{
	struct json_object *optima = pl_json_object(parent, key);

	add_bounds(trace, optima, "uniform", least->faults, most->faults);
	add_bounds(trace, optima, "full", least->full, most->full);
	add_bounds(trace, optima, "constant", least->constant, most->constant);
}

static void add_set_costs(const struct pl_trace *trace, struct json_object *out,
			  const struct pl_comparison_row *row)
{
	struct json_object *costs = pl_json_object(out, "costs");
	const struct pl_run *opt = row->opt;

	add_count(costs, "uniform", row->faults, row->nr_runs);
	add_count(costs, "full", row->full, row->nr_runs);
	add_count(costs, "constant", row->constant, row->nr_runs);
	if (!opt)
		return;
	add_optima(trace, out, "opt_costs", &opt->least, &opt->costs);
	add_optima(trace, out, "non_lazy_opt_costs", &opt->eager_least,
		   &opt->eager_most);
}

static void add_spread(struct json_object *out, const struct pl_comparison_row *row)
{
	struct json_object *interval;

	pl_json_u64(out, "runs", row->nr_runs);
	pl_json_real(out, "stddev", row->deviation, DECIMALS);
	interval = pl_json_array(out, "ci95");
	pl_json_real(interval, NULL, row->faults - row->margin, DECIMALS);
	pl_json_real(interval, NULL, row->faults + row->margin, DECIMALS);
}

static void add_against_opt(const struct pl_trace *trace, struct json_object *out,
			    double faults, const struct pl_run *opt)
{
	double opt_faults = pl_unsampled(trace, opt->costs.faults);

	add_count(out, "opt_faults", opt_faults, 1);
	pl_json_real(out, "ratio", pl_ratio(faults, opt_faults), DECIMALS);
}

static void add_row(const struct pl_comparison *comparison,
		    struct json_object *out, const struct pl_comparison_row *row)
{
	const struct pl_trace *trace = comparison->trace;

	pl_json_string(out, "policy", row->policy);
	pl_json_u64(out, "capacity", row->capacity);
	add_count(out, "faults", row->faults, row->nr_runs);
	if (row->opt)
		add_against_opt(trace, out, row->faults, row->opt);
	pl_json_real(out, "miss_ratio", pl_miss_ratio(trace, row->faults), 6);
	if (row->nr_runs > 1)
		add_spread(out, row);
	if (comparison->sets && row->runs)
		add_set_costs(trace, out, row);
	if (row->broken)
		pl_json_bool(out, "replaced_by_lru", true);
}

static void add_replayed(struct json_object *out, u64 counted,
			 const u64 *replayed)
{
	pl_json_u64(out, "faults", counted);
	if (replayed)
		pl_json_u64(out, "replayed_faults", *replayed);
	else
		pl_json_null(out, "replayed_faults");
}

static void add_live(const struct pl_comparison *comparison,
		     struct json_object *out)
{
	static const char *const verdicts[] = {
		[PL_LIVE_EXACT] = "exact",
		[PL_LIVE_UNKNOWN] = "unavailable",
		[PL_LIVE_GAPS] = "gaps",
		[PL_LIVE_MISMATCH] = "mismatch",
	};
	const struct pl_recording *recording = &comparison->trace->recording;
	const struct pl_live *live = &comparison->live;
	struct json_object *members;
	u64 faults;
	size_t i;

	add_replayed(out, recording->kernel.faults,
		     pl_live_faults(live, &faults) ? &faults : NULL);
	pl_json_string(out, "status", verdicts[comparison->verdict]);
	pl_json_string(out, "area", recording->name);
	pl_json_u64(out, "requests", recording->kernel.requests);
	pl_json_u64(out, "warm_pages", comparison->trace->nr_warm);
	members = pl_json_array(out, "policies");
	for (i = 0; i < recording->nr_members; i++) {
		struct json_object *member = pl_json_object(members, NULL);

		pl_json_string(member, "policy", recording->members[i].policy);
		pl_json_bool(member, "active", !i);
		pl_json_u64(member, "requests", recording->members[i].requests);
		add_replayed(member, recording->members[i].faults,
			     pl_live_member_faults(live, i, &faults) ?
			     &faults : NULL);
	}
}

void pl_comparison_json(const struct pl_comparison *comparison, FILE *out)
{
	const struct pl_trace *trace = comparison->trace;
	struct json_object *root = pl_json_object(NULL, NULL), *part;
	size_t i;

	pl_trace_json(trace, root);
	pl_json_u64(root, "seed", comparison->seed);
	pl_json_bool(root, "sets", comparison->sets);
	if (comparison->resizes) {
		part = pl_json_object(root, "resizes");
		pl_json_u64(part, "least", trace->least_capacity);
		pl_json_u64(part, "most", trace->most_capacity);
	}
	part = pl_json_array(root, "results");
	for (i = 0; i < comparison->nr_rows; i++)
		add_row(comparison, pl_json_object(part, NULL),
			&comparison->rows[i]);
	if (trace->source == PL_SOURCE_AREA)
		add_live(comparison, pl_json_object(root, "live"));
	pl_json_print(root, out);
}
