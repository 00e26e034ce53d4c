// SPDX-License-Identifier: GPL-2.0
#include "analysis/comparison.h"
#include "cmd/commands.h"
#include "plugin/plugin.h"
#include "trace/cli.h"

#define MAX_RUNS 1000000

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	struct pl_comparison_options comparison;
	char *policies;
	bool json;
};

static const struct pl_usage usage = {
	.synopsis = "TRACE [OPTION]...",
	.about = "Replay a trace under replacement policies and show how far each is from the offline optimum, OPT. For a recording of an area, also check the kernel's counts. TRACE may be - for standard input.",
	.more = "A size is pages, or bytes with K, M, G or T, or a share of the trace's pages.\n"
		"\n"
		"  pagelab compare run.plt\n"
		"  pagelab compare trace.csv --policy lru,arc --capacity 1%,10%,64M\n"
		"  echo 1 2 3 4 1 2 5 1 2 3 4 5 | pagelab compare - --capacity 3-4\n",
	.min_args = 1,
	.max_args = 1,
};

static int parse(struct arguments *args, int argc, char **argv)
{
	struct pl_comparison_options *comparison = &args->comparison;
	const struct pl_option options[] = {
		PL_OPT_LIST("policy", &args->policies,
			    "policies, opt, or all (default: a recording's own, and some well-known ones)"),
		PL_OPT_CAPACITIES(&comparison->capacities,
				  "sizes (default: the trace's own history)"),
		PL_OPT_SEED(&comparison->seed,
			    "seed of randomized policies (default: a recording's own, else 1)",
			    .given = &comparison->seeded),
		PL_OPT_U32("runs", "N", &comparison->runs, 1, MAX_RUNS,
			   "run randomized policies N times, and give the mean and its confidence interval"),
		PL_OPT_FLAG("sets", &comparison->sets,
			    "all pages of a request must be resident together"),
		PL_OPT_FLAG("no-opt", &comparison->no_opt,
			    "leave out OPT, which needs memory for each request"),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&args->json),
		{}
	};

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	if (comparison->sets)
		args->trace.want |= PL_WANT_FLAGS;
	if (!args->policies)
		return PL_EXIT_OK;
	return pl_policy_option(&comparison->policies, args->policies);
}

static int compare(const struct arguments *args)
{
	struct pl_comparison comparison;
	struct pl_trace *trace;
	struct pl_error error;
	int ret;

	if (pl_trace_open(&trace, args->path, &args->trace, &error))
		return pl_report(&error);
	ret = pl_compare(&comparison, trace, &args->comparison, &error);
	if (!ret && args->json)
		pl_comparison_json(&comparison, stdout);
	else if (!ret)
		pl_comparison_print(&comparison, stdout);
	pl_comparison_destroy(&comparison);
	pl_trace_close(trace);
	if (comparison.bad_capacity)
		return pl_bad_usage("--capacity: %s", error.text);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

static int run_compare(int argc, char **argv)
{
	struct arguments args = { .trace.nameless = true };
	int status = parse(&args, argc, argv) ?: compare(&args);

	pl_policy_list_free(&args.comparison.policies);
	free(args.comparison.capacities);
	free(args.policies);
	return status;
}

const struct pl_command pl_compare_command = {
	.name = "compare",
	.summary = "replay a trace under policies and compare them with OPT",
	.run = run_compare,
};
