// SPDX-License-Identifier: GPL-2.0
/* pagelab report: one HTML page on a trace. */
#include <pagelab/spec.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "plugin/plugin.h"
#include "report/page.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/output.h"

#define DEFAULT_POLICIES "lru,fifo,clock,sieve,s3fifo,2q,arc,lirs,lfu,mru"

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	struct pl_policy_list policies;
	char *policy;
	const char *capacity;
	double sample_rate;
	u64 seed;
	bool seeded;
	const char *output;
};

/* A recording's own policies come first, but for plug-ins that are not loaded. */
static int default_policies(struct pl_policy_list *list, struct pl_trace *trace,
			    struct pl_error *error)
{
	const char *own = trace->recording.policies ?: "", *next;
	size_t len;

	while ((next = pl_spec_next(&own, &len))) {
		char *policy = pl_must(strndup(next, len));

		if (pl_policy_list_parse(list, policy, error))
			pl_trace_note(trace, false,
				      "%s is left out; load it with --plugin", policy);
		free(policy);
	}
	return pl_policy_list_parse(list, DEFAULT_POLICIES, error);
}

/* Returns the exit status. */
static int make_page(struct arguments *args, struct pl_trace *trace,
		     const struct pl_span *whole, FILE *out)
{
	struct pl_survey survey = {
		.trace = trace,
		.whole = whole,
		.own_history = !args->capacity && trace->capacity,
		.policies = &args->policies,
		.seed = args->seeded ? args->seed : pl_trace_seed(trace),
		.sample_rate = args->sample_rate,
	};
	struct pl_error error;
	int ret = 0;

	if (!whole->len)
		return pl_complain("%s has no requests to report on", trace->name);
	if (pl_history_choose(&survey.history, trace, whole, args->capacity,
			      &error))
		return pl_bad_usage("%s", error.text);
	if (!args->policies.len)
		ret = default_policies(&args->policies, trace, &error);
	ret = ret ?: pl_survey_take(&survey, &error);
	if (!ret) {
		pl_trace_warn(trace);
		pl_page_write(&survey, out);
	}
	pl_survey_free(&survey);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

static int write_page(struct arguments *args)
{
	struct pl_span whole = {};
	struct pl_output output;
	struct pl_trace *trace;
	struct pl_error error;
	int status;

	if (pl_output_open(&output, args->output ?: "-", &error))
		return pl_report(&error);
	if (pl_trace_open_whole(&trace, &whole, args->path, &args->trace, &error))
		status = pl_report(&error);
	else
		status = make_page(args, trace, &whole, output.file);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return pl_output_finish(&output, status);
}

static const struct pl_usage usage = {
	.synopsis = "TRACE -o FILE [OPTION]...",
	.about = "Write one HTML page on a trace: a summary in plain words, policies against OPT, miss-ratio curves, faults and capacity over time, locality with its bounds, and the files that fault most. The page needs no network and has no script.",
	.more = "Example:\n"
		"  pagelab report db.plt -o db.html\n",
	.min_args = 1,
	.max_args = 1,
};

static int parse(struct arguments *args, int argc, char **argv)
{
	const struct pl_option options[] = {
		PL_OPT_OUTPUT(&args->output,
			      "write the page to FILE (default: stdout, unless that is a terminal)"),
		PL_OPT_LIST("policy", &args->policy,
			    "policies to compare with the first (default: a recording's own, and ten common ones)"),
		PL_OPT_CAPACITY("capacity", &args->capacity,
				"where to compare them (default: the trace's own, else 10% of its pages)"),
		PL_OPT_SAMPLE(&args->sample_rate),
		PL_OPT_SEED(&args->seed,
			    "seed of randomized policies and of the sample (default: a recording's own, else 1)",
			    .given = &args->seeded),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&args->trace),
		{}
	};
	struct pl_error error;

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	if (!args->output && isatty(STDOUT_FILENO))
		return pl_bad_usage("the report is HTML; name a file for it with -o report.html");
	if (args->output && pl_check_overwrite(args->output, args->path, &error))
		return pl_bad_usage("%s", error.text);
	return args->policy ? pl_policy_option(&args->policies, args->policy) : 0;
}

static int run_report(int argc, char **argv)
{
	struct arguments args = { .trace.want = PL_WANT_TIMES, .sample_rate = 1 };
	int status = parse(&args, argc, argv) ?: write_page(&args);

	pl_policy_list_free(&args.policies);
	free(args.policy);
	return status;
}

const struct pl_command pl_report_command = {
	.name = "report",
	.summary = "write an HTML page that explains a trace",
	.run = run_report,
};
