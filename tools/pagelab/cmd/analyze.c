// SPDX-License-Identifier: GPL-2.0
/* pagelab analyze: a trace's locality, and the bounds that follow from it. */
#include <pagelab/cache.h>

#include "analysis/profile.h"
#include "cmd/commands.h"
#include "trace/cli.h"

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	const char *capacity;
	const char *opt_capacity;
	double epsilon; /* or 0 */
	u64 seed;
	bool json;
};

static int compute(const struct arguments *args, struct pl_history history, u32 h,
		   struct pl_profile *profile, struct pl_error *error)
{
	const struct pl_locality *locality = &profile->locality;
	u32 k = pl_locality_capacity(locality, history.start);

	profile->epsilon_given = args->epsilon;
	profile->epsilon = args->epsilon ?: pl_locality_top_share(locality);
	profile->diffuse = pl_diffuse_bounds(profile->epsilon, k);
	return pl_analyze(&profile->analysis, locality, history.start,
			  args->seed, error) ?:
	       pl_handicap(&profile->handicap, locality, history, h,
			   args->seed, error);
}

/* A share is of the policies' largest capacity, @k. */
static int choose_h(const struct arguments *args, const struct pl_trace *trace,
		    u32 k, u32 *h, struct pl_error *error)
{
	int ret = pl_capacity_parse(args->opt_capacity, trace->page_size, k, h,
				    error);

	if (!ret && *h > k)
		return pl_fail(error, -EINVAL,
			       "--opt-capacity is %u pages, but must not be above the policies' %u",
			       *h, k);
	return ret;
}

/* Returns the exit status. */
static int examine(const struct arguments *args, struct pl_trace *trace,
		   const struct pl_span *whole)
{
	struct pl_profile profile = { .trace = trace };
	struct pl_history history;
	struct pl_error error;
	int ret;
	u32 h;

	if (!whole->len)
		return pl_complain("%s has no requests to analyze", trace->name);
	if (pl_history_choose(&history, trace, whole, args->capacity, &error) ||
	    choose_h(args, trace, history.most, &h, &error))
		return pl_bad_usage("%s", error.text);

	pl_locality_init(&profile.locality, trace, whole);
	ret = compute(args, history, h, &profile, &error);
	if (!ret && args->json)
		pl_profile_json(&profile, stdout);
	else if (!ret)
		pl_profile_print(&profile, stdout);
	pl_locality_free(&profile.locality);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

static const struct pl_usage usage = {
	.synopsis = "TRACE [OPTION]...",
	.about = "Measure a trace's locality, and set what the theory of paging predicts from it beside what happens: bounds on OPT and on the ratios of lru, fifo and fwf, phases, the diffuse adversary, and an OPT with less memory.",
	.more = "Example:\n"
		"  pagelab analyze db.plt --capacity 64M --opt-capacity 90%\n",
	.min_args = 1,
	.max_args = 1,
};

static void parse(struct arguments *args, int argc, char **argv)
{
	const struct pl_option options[] = {
		PL_OPT_CAPACITY("capacity", &args->capacity,
				"k (default: the trace's own, else 10% of its pages)"),
		PL_OPT_SHARE("epsilon", "E", &args->epsilon,
			     "the most probability that the diffuse adversary gives a page (default: the hottest page's share)"),
		PL_OPT_CAPACITY("opt-capacity", &args->opt_capacity,
				"h, what OPT has where the policies have their most; a share is of that (default: 50%)"),
		PL_OPT_SEED(&args->seed, "seed of mark (default: 1)"),
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&args->json),
		{}
	};

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
}

static int run_analyze(int argc, char **argv)
{
	struct arguments args = { .opt_capacity = "50%", .seed = PL_DEFAULT_SEED };
	struct pl_span whole = {};
	struct pl_trace *trace;
	struct pl_error error;
	int status;

	parse(&args, argc, argv);
	if (pl_trace_open_whole(&trace, &whole, args.path, &args.trace, &error))
		status = pl_report(&error);
	else
		status = examine(&args, trace, &whole);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return status;
}

const struct pl_command pl_analyze_command = {
	.name = "analyze",
	.summary = "measure a trace's locality, and check the bounds on it",
	.run = run_analyze,
};
