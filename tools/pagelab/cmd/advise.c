// SPDX-License-Identifier: GPL-2.0
#include "advice/advice.h"
#include "cmd/commands.h"
#include "trace/cli.h"

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	struct pl_goal goal;
	bool page_priced;
	bool memory_priced;
	bool json;
};

static const struct pl_usage usage = {
	.synopsis = "TRACE [OPTION]...",
	.about = "Show how the miss ratio falls with memory, and advise a memory.max: the least that meets --miss-ratio, else the cheapest at the prices given, else that of the curve's knee. Nothing is changed. The exit status is 1 if the trace is too short to tell, or the target cannot be met. TRACE may be - for standard input.",
	.more = "  pagelab record --cgroup system.slice/db.service --duration 10m -o db.plt\n"
		"  pagelab advise db.plt --miss-ratio 2%\n"
		"  pagelab advise db.plt --fault-price 2e-8 --memory-price 0.005\n",
	.min_args = 1,
	.max_args = 1,
};

static void parse(struct arguments *args, int argc, char **argv)
{
	struct pl_goal *goal = &args->goal;
	const struct pl_option options[] = {
		PL_OPT_REAL("miss-ratio", "R", &goal->miss_ratio,
			    "the share of requests that may miss once the cache has filled, such as 0.02 or 2%",
			    .given = &goal->targeted),
		PL_OPT_REAL("fault-price", "PRICE", &goal->fault_price,
			    "the price of one fault, in any currency",
			    .given = &goal->priced),
		PL_OPT_REAL("memory-price", "PRICE", &goal->memory_price,
			    "the price of 1 GiB of memory for an hour",
			    .given = &args->memory_priced),
		PL_OPT_REAL("page-price", "PRICE", &goal->page_price,
			    "or that of one page for the time of one request",
			    .given = &args->page_priced),
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&args->json),
		{}
	};

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	if (args->memory_priced)
		args->trace.want |= PL_WANT_TIMES;
}

static int check_usage(const struct arguments *args)
{
	if (args->goal.miss_ratio > 1)
		return pl_bad_usage("--miss-ratio: give a share from 0 to 1, such as 0.02 or 2%%");
	if (args->page_priced + args->memory_priced != args->goal.priced)
		return pl_bad_usage("--fault-price goes with either --memory-price or --page-price");
	return PL_EXIT_OK;
}

static int advise(const struct arguments *args)
{
	struct pl_advice advice;
	struct pl_trace *trace;
	struct pl_error error;
	int ret;

	if (pl_trace_open(&trace, args->path, &args->trace, &error))
		return pl_report(&error);
	ret = pl_advise(&advice, trace, &args->goal, &error);
	if (!ret && args->json)
		pl_advice_json(&advice, stdout);
	else if (!ret)
		pl_advice_print(&advice, stdout);
	pl_trace_close(trace);
	if (ret)
		return pl_report(&error);
	if (advice.outcome == PL_ADVICE_OK)
		return PL_EXIT_OK;
	return pl_shares_stderr(stdout) ? PL_EXIT_FAILURE :
					  pl_report(&advice.reason);
}

static int run_advise(int argc, char **argv)
{
	struct arguments args = { .trace.want = PL_WANT_FLAGS };

	parse(&args, argc, argv);
	return check_usage(&args) ?: advise(&args);
}

const struct pl_command pl_advise_command = {
	.name = "advise",
	.summary = "advise a memory limit from a trace",
	.run = run_advise,
};
