// SPDX-License-Identifier: GPL-2.0
/* pagelab mrc: miss-ratio curves. */
#include "cmd/commands.h"
#include "plot/mrc.h"
#include "plugin/plugin.h"
#include "trace/cli.h"
#include "util/output.h"

enum form { FORM_TEXT, FORM_JSON, FORM_CSV, FORM_SVG, NR_FORMS };

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	struct pl_policy_list policies;
	char *policy;
	char *capacities;
	u32 points;
	bool all;
	bool linear;
	double sample_rate;
	u64 seed;
	bool seeded;
	enum form form;
	const char *output;
};

static const struct {
	const char *suffix;
	pl_mrc_writer *write;
} forms[NR_FORMS] = {
	[FORM_TEXT] = { ".txt", pl_mrc_text },
	[FORM_JSON] = { ".json", pl_mrc_json },
	[FORM_CSV] = { ".csv", pl_mrc_csv },
	[FORM_SVG] = { ".svg", pl_mrc_svg },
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
		pl_mrc_choose(mrc, args->points ?: PL_MRC_POINTS);
	return 0;
}

/* Loads the trace only if there is more to do than lru's curve. */
static int read_trace(struct pl_trace *trace, struct pl_span *whole,
		      struct pl_mrc *mrc, struct pl_error *error)
{
	if (!pl_mrc_replays(mrc))
		return pl_mrc_start(mrc, trace, NULL, error);
	return pl_trace_load(trace, whole, error) ?:
	       pl_mrc_start(mrc, trace, whole, error);
}

/* Returns the exit status. */
static int compute(const struct arguments *args, struct pl_trace *trace,
		   struct pl_span *whole, struct pl_mrc *mrc)
{
	struct pl_error error;

	if (read_trace(trace, whole, mrc, &error))
		return pl_report(&error);
	if (trace->has & PL_HAS_RESIZES)
		pl_trace_note(trace, false,
			      "each capacity is held fixed; the trace's resizes do not apply");
	if (choose_capacities(args, trace, mrc, &error))
		return pl_bad_usage("--capacity: %s", error.text);
	mrc->seed = args->seeded ? args->seed : pl_trace_seed(trace);
	if (pl_mrc_compute(mrc, trace, whole, &error))
		return pl_report(&error);
	return PL_EXIT_OK;
}

static int write_curves(const struct arguments *args)
{
	struct pl_mrc mrc = {
		.policies = &args->policies,
		.sample_rate = args->sample_rate,
		.linear = args->linear,
	};
	struct pl_span whole = {};
	struct pl_output output;
	struct pl_trace *trace;
	struct pl_error error;
	int status;

	if (pl_output_open(&output, args->output, &error))
		return pl_report(&error);
	if (pl_trace_open(&trace, args->path, &args->trace, &error))
		status = pl_report(&error);
	else
		status = compute(args, trace, &whole, &mrc);
	pl_span_free(&whole);
	if (!status)
		forms[args->form].write(&mrc, trace, output.file);
	pl_mrc_free(&mrc);
	pl_trace_close(trace);
	return pl_output_finish(&output, status);
}

/* A flag decides, else the name of the output. */
static int choose_form(struct arguments *args, const bool *asked)
{
	int nr_asked = asked[FORM_JSON] + asked[FORM_CSV] + asked[FORM_SVG];
	enum form form;

	if (nr_asked > 1)
		return pl_bad_usage("give only one of --json, --csv and --svg");
	for (form = 0; form < NR_FORMS; form++)
		if (nr_asked ? asked[form] :
			       pl_has_suffix(args->output, forms[form].suffix))
			args->form = form;
	if (!nr_asked && pl_has_suffix(args->output, ".png .jpg .pdf .html"))
		pl_warn("%s will hold plain text, whatever its name; for a picture end the name in .svg",
			args->output);
	return PL_EXIT_OK;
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

static int parse(struct arguments *args, int argc, char **argv)
{
	bool asked[NR_FORMS] = {};
	const struct pl_option options[] = {
		PL_OPT_LIST("policy", &args->policy,
			    "policies, opt among them (default: lru)"),
		PL_OPT_CAPACITIES(&args->capacities,
				  "capacities, such as 100,64M,10% or 1-8"),
		PL_OPT_U32("points", "N", &args->points, 2, 10000,
			   "choose about N capacities (default: 20)"),
		PL_OPT_FLAG("all", &args->all, "list every capacity"),
		PL_OPT_FLAG("linear", &args->linear,
			    "space and plot capacities evenly, not by ratio"),
		PL_OPT_SAMPLE(&args->sample_rate),
		PL_OPT_SEED(&args->seed,
			    "seed of randomized policies and of the sample (default: a recording's own, else 1)",
			    .given = &args->seeded),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&asked[FORM_JSON]),
		PL_OPT_FLAG("csv", &asked[FORM_CSV], "print CSV"),
		PL_OPT_FLAG("svg", &asked[FORM_SVG], "print the plot as SVG"),
		PL_OPT_OUTPUT(&args->output,
			      "write to FILE, in the form that its suffix names"),
		{}
	};
	struct pl_error error;

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	if (!!args->capacities + args->all + !!args->points > 1)
		return pl_bad_usage("give only one of --capacity, --points and --all");
	if (pl_check_overwrite(args->output, args->path, &error))
		return pl_bad_usage("%s", error.text);
	return pl_policy_option(&args->policies, args->policy ?: "lru") ?:
	       choose_form(args, asked);
}

static int run_mrc(int argc, char **argv)
{
	struct arguments args = {
		.trace.nameless = true, .sample_rate = 1, .output = "-",
	};
	int status = parse(&args, argc, argv) ?: write_curves(&args);

	pl_policy_list_free(&args.policies);
	free(args.policy);
	free(args.capacities);
	return status;
}

const struct pl_command pl_mrc_command = {
	.name = "mrc",
	.summary = "plot miss ratio against capacity",
	.run = run_mrc,
};
