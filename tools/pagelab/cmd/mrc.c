// SPDX-License-Identifier: GPL-2.0
/* pagelab mrc: miss-ratio curves. */
#include <pagelab/cache.h>

#include "cmd/commands.h"
#include "plot/curves.h"
#include "plot/scale.h"
#include "plugin/plugin.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/output.h"
#include "util/table.h"

enum form { FORM_TEXT, FORM_JSON, FORM_CSV, FORM_SVG, NR_FORMS };

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	struct pl_policy_list policies;
	char *capacities;
	u32 points;
	bool all;
	bool linear;
	double sample_rate;
	u64 seed;
	enum form form;
	const char *output;
};

/* What the writers get. */
struct result {
	const struct arguments *args;
	const struct pl_trace *trace;
	const struct pl_mrc *mrc;
};

static void print_table(const struct pl_mrc *mrc, u32 page_size, FILE *out)
{
	struct pl_table table = {};
	size_t p, c;

	pl_table_column(&table, "capacity", PL_RIGHT);
	pl_table_column(&table, "bytes", PL_RIGHT);
	for (p = 0; p < mrc->policies->len; p++) {
		pl_table_column(&table, mrc->policies->names[p], PL_RIGHT);
		pl_table_column(&table, "miss", PL_RIGHT);
	}
	for (c = 0; c < mrc->capacities.len; c++) {
		u64 pages = mrc->capacities.pages[c];

		pl_table_cell(&table, "%llu", pages);
		pl_table_cell(&table, "%s", pl_bytes_text(pages * page_size).text);
		for (p = 0; p < mrc->policies->len; p++) {
			const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);

			if (!point->known) {
				pl_table_cell(&table, "-");
				pl_table_cell(&table, "-");
				continue;
			}
			pl_table_cell(&table, "%s%llu", point->sampled ? "~" :
				      pl_mrc_anomaly(mrc, p, c) ? "!" : "",
				      point->faults);
			pl_table_cell(&table, "%.2f%%",
				      100 * pl_mrc_ratio(mrc, point->faults));
		}
	}
	pl_table_print(&table, out);
}

static void print_size(const struct result *result, const char *what, u32 pages,
		       FILE *out)
{
	const struct pl_mrc *mrc = result->mrc;

	fprintf(out, "%s %u page%s (%s), miss ratio %.2f%%\n", what, pages,
		pl_plural(pages),
		pl_bytes_text((u64)pages * result->trace->page_size).text,
		100 * pl_mrc_ratio(mrc, pl_curve_faults(&mrc->lru, pages)));
}

static void write_text(const struct result *result, FILE *out)
{
	const struct pl_mrc *mrc = result->mrc;
	struct pl_plot plot = pl_plot_mrc(mrc, result->trace,
					  result->args->linear);
	size_t p;

	pl_trace_print(result->trace, out);
	if (mrc->capacities.len > 1) {
		putc('\n', out);
		pl_plot_print(&plot, out);
	}
	pl_plot_free(&plot);
	putc('\n', out);
	print_table(mrc, result->trace->page_size, out);
	putc('\n', out);
	print_size(result, "lru's knee:", pl_curve_knee(&mrc->lru), out);
	print_size(result, "lru's floor:", mrc->lru.enough, out);
	if (mrc->error.capacities)
		fprintf(out,
			"~ from %g%% of the pages; on these, lru's miss ratio is off by %.2f points\n  on average and %.2f at most\n",
			100 * mrc->sample_rate, 100 * mrc->error.mean,
			100 * mrc->error.max);
	for (p = 0; p < mrc->policies->len; p++) {
		char *anomaly = pl_mrc_anomaly_text(mrc, p);

		if (anomaly)
			fprintf(out, "%s\n", anomaly);
		free(anomaly);
	}
}

static void add_point(const struct pl_mrc *mrc, size_t p, size_t c,
		      struct json_object *results, struct json_object *anomalies)
{
	const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);
	struct json_object *row = pl_json_object(results, NULL);

	pl_json_string(row, "policy", mrc->policies->names[p]);
	pl_json_u64(row, "capacity", mrc->capacities.pages[c]);
	pl_json_u64(row, "faults", point->faults);
	pl_json_real(row, "miss_ratio", pl_mrc_ratio(mrc, point->faults), 8);
	if (point->sampled)
		pl_json_bool(row, "sampled", true);
	if (!pl_mrc_anomaly(mrc, p, c))
		return;

	row = pl_json_object(anomalies, NULL);
	pl_json_string(row, "policy", mrc->policies->names[p]);
	pl_json_u64(row, "capacity", mrc->capacities.pages[c]);
	pl_json_u64(row, "faults", point->faults);
	pl_json_u64(row, "smaller_capacity", mrc->capacities.pages[c - 1]);
	pl_json_u64(row, "smaller_faults", point[-1].faults);
}

static void write_json(const struct result *result, FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL);
	struct json_object *object, *results, *anomalies;
	const struct pl_mrc *mrc = result->mrc;
	size_t p, c;

	pl_trace_json(result->trace, root);
	pl_json_u64(root, "cold_faults", pl_curve_cold(&mrc->lru));
	pl_json_u64(root, "knee_capacity", pl_curve_knee(&mrc->lru));
	pl_json_u64(root, "floor_capacity", mrc->lru.enough);
	if (mrc->error.capacities) {
		object = pl_json_object(root, "sample");
		pl_json_real(object, "rate", mrc->sample_rate, 9);
		pl_json_real(object, "lru_mean_error", mrc->error.mean, 8);
		pl_json_real(object, "lru_max_error", mrc->error.max, 8);
	}
	results = pl_json_array(root, "results");
	anomalies = pl_json_array(root, "anomalies");
	for (p = 0; p < mrc->policies->len; p++)
		for (c = 0; c < mrc->capacities.len; c++)
			if (pl_mrc_point(mrc, p, c)->known)
				add_point(mrc, p, c, results, anomalies);
	pl_json_print(root, out);
}

/* No field needs quoting: none comes from the trace, and a policy has no comma. */
static void write_csv(const struct result *result, FILE *out)
{
	const struct pl_trace *trace = result->trace;
	const struct pl_mrc *mrc = result->mrc;
	size_t p, c;

	pl_trace_warn(trace);
	fputs("policy,capacity,faults,miss_ratio,sampled,anomaly,lost_events\n", out);
	for (p = 0; p < mrc->policies->len; p++) {
		for (c = 0; c < mrc->capacities.len; c++) {
			const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);

			if (point->known)
				fprintf(out, "%s,%u,%llu,%.8f,%d,%d,%llu\n",
					mrc->policies->names[p],
					mrc->capacities.pages[c], point->faults,
					pl_mrc_ratio(mrc, point->faults),
					point->sampled, pl_mrc_anomaly(mrc, p, c),
					trace->lost);
		}
	}
}

static void write_svg(const struct result *result, FILE *out)
{
	const struct pl_trace *trace = result->trace;
	struct pl_plot plot = pl_plot_mrc(result->mrc, trace,
					  result->args->linear);
	bool sampled = result->mrc->error.capacities || trace->sample_rate < 1;
	char *title = pl_format("%s%s%s: %s requests, %s pages",
				trace->lost ? "WITH GAPS: " :
				trace->cut ? "CUT OFF: " : "",
				sampled ? "Sampled from " : "",
				basename(trace->name),
				pl_value_text(PL_UNIT_COUNT, trace->requests).text,
				pl_value_text(PL_UNIT_COUNT, trace->names.pages.len).text);

	pl_trace_warn(trace);
	plot.title = title;
	pl_plot_svg_file(&plot, out);
	pl_plot_free(&plot);
	free(title);
}

static const struct {
	const char *suffix;
	void (*write)(const struct result *result, FILE *out);
} forms[NR_FORMS] = {
	[FORM_TEXT] = { ".txt", write_text },
	[FORM_JSON] = { ".json", write_json },
	[FORM_CSV] = { ".csv", write_csv },
	[FORM_SVG] = { ".svg", write_svg },
};

static int choose_capacities(const struct arguments *args,
			     const struct pl_trace *trace, struct pl_mrc *mrc,
			     struct pl_error *error)
{
	u32 k, last = pl_mrc_replays(mrc) ? mrc->pages : mrc->lru.enough;

	if (args->capacities)
		return pl_capacity_list_parse(&mrc->capacities, args->capacities,
					      trace->page_size, mrc->pages, error);
	if (args->all)
		for (k = 1; k <= last; k++)
			pl_mrc_add_capacity(mrc, k);
	else
		pl_mrc_choose(mrc, args->points, args->linear);
	return 0;
}

static int compute(const struct arguments *args, struct pl_trace *trace,
		   struct pl_mrc *mrc, struct pl_error *error)
{
	struct pl_span whole = {};
	int ret;

	if (pl_mrc_replays(mrc))
		ret = pl_trace_load(trace, &whole, error) ?:
		      pl_mrc_start(mrc, trace, &whole, error);
	else
		ret = pl_mrc_start(mrc, trace, NULL, error);
	if (!ret && trace->has & PL_HAS_RESIZES)
		pl_trace_note(trace, false,
			      "each capacity is held fixed; the trace's resizes do not apply");
	if (!ret)
		ret = choose_capacities(args, trace, mrc, error);
	if (!ret)
		ret = pl_mrc_compute(mrc, trace, &whole, error);
	pl_span_free(&whole);
	return ret;
}

static int serve(const struct arguments *args, FILE *out, struct pl_error *error)
{
	struct pl_mrc mrc = {
		.policies = &args->policies,
		.seed = args->seed,
		.sample_rate = args->sample_rate,
	};
	struct pl_trace *trace;
	int ret = pl_trace_open(&trace, args->path, &args->trace, error);

	if (ret)
		return ret;
	ret = compute(args, trace, &mrc, error);
	if (!ret)
		forms[args->form].write(&(struct result){ args, trace, &mrc },
					out);
	pl_mrc_free(&mrc);
	pl_trace_close(trace);
	return ret;
}

/* A flag decides, else the name of the output. */
static int choose_form(struct arguments *args, const bool *asked,
		       struct pl_error *error)
{
	const char *suffix = strrchr(args->output, '.');
	enum form form;

	if (asked[FORM_JSON] + asked[FORM_CSV] + asked[FORM_SVG] > 1)
		return pl_fail(error, -EINVAL,
			       "give only one of --json, --csv and --svg");
	for (form = 0; form < NR_FORMS; form++)
		if (suffix && !strcasecmp(suffix, forms[form].suffix))
			args->form = form;
	for (form = 0; form < NR_FORMS; form++)
		if (asked[form])
			args->form = form;
	return 0;
}

static int check(const struct arguments *args, struct pl_error *error)
{
	struct pl_capacity_list list = {};
	int ret = 0;

	if (!!args->capacities + args->all + !!args->points > 1)
		return pl_fail(error, -EINVAL,
			       "give only one of --capacity, --points and --all");
	if (args->capacities)
		ret = pl_capacity_list_parse(&list, args->capacities, 0, 0, error);
	pl_capacity_list_free(&list);
	return ret;
}

static const struct pl_usage usage = {
	.synopsis = "TRACE [OPTION]...",
	.about = "Show how faults fall as the capacity grows. One pass gives lru exactly at every capacity; other policies, and opt, are replayed at each capacity listed. A policy that does worse with more memory (Belady's anomaly) is pointed out.",
	.more = "Examples:\n"
		"  pagelab mrc db.plt --policy lru,arc,opt -o db.svg\n"
		"  pagelab mrc db.plt --all --csv\n"
		"  echo 1 2 3 4 1 2 5 1 2 3 4 5 | pagelab mrc - --policy fifo\n",
	.min_args = 1,
	.max_args = 1,
};

static int parse(struct arguments *args, int argc, char **argv,
		 struct pl_error *error)
{
	bool asked[NR_FORMS] = {};
	char *policies = NULL;
	const struct pl_option options[] = {
		PL_OPT_LIST("policy", &policies,
			    "policies, opt among them (default: lru)"),
		PL_OPT_LIST("capacity", &args->capacities,
			    "capacities, such as 100,64M,10% or 1-8"),
		PL_OPT_U32("points", "N", &args->points, 2, 10000,
			   "choose about N capacities (default: 20)"),
		PL_OPT_FLAG("all", &args->all, "list every capacity"),
		PL_OPT_FLAG("linear", &args->linear,
			    "space and plot capacities evenly, not by ratio"),
		PL_OPT_SAMPLE(&args->sample_rate),
		PL_OPT_U64("seed", "N", &args->seed, 0, U64_MAX,
			   "seed of randomized policies and of the sample"),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&asked[FORM_JSON]),
		PL_OPT_FLAG("csv", &asked[FORM_CSV], "print CSV"),
		PL_OPT_FLAG("svg", &asked[FORM_SVG], "print the plot as SVG"),
		PL_OPT_OUTPUT(&args->output,
			      "write to FILE, in the form that its suffix names"),
		{}
	};
	int ret;

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	ret = choose_form(args, asked, error) ?: check(args, error) ?:
	      pl_check_overwrite(args->output, args->path, error) ?:
	      pl_policy_list_parse(&args->policies, policies ?: "lru", error);
	args->points = args->points ?: PL_MRC_POINTS;
	free(policies);
	return ret;
}

static int write_output(const struct arguments *args, struct pl_error *error)
{
	struct pl_output output;
	int ret = pl_output_open(&output, args->output, error);

	if (ret)
		return ret;
	ret = serve(args, output.file, error);
	if (!ret)
		return pl_output_commit(&output, error);
	pl_output_abort(&output);
	return ret;
}

static int run_mrc(int argc, char **argv)
{
	struct arguments args = {
		.sample_rate = 1,
		.seed = PL_DEFAULT_SEED,
		.output = "-",
	};
	struct pl_error error;
	int status = PL_EXIT_OK;

	if (parse(&args, argc, argv, &error))
		status = pl_bad_usage("%s", error.text);
	else if (write_output(&args, &error))
		status = pl_report(&error);
	pl_policy_list_free(&args.policies);
	free(args.capacities);
	return status;
}

const struct pl_command pl_mrc_command = {
	.name = "mrc",
	.summary = "plot miss ratio against capacity",
	.run = run_mrc,
};
