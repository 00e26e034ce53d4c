// SPDX-License-Identifier: GPL-2.0
/* pagelab top: areas or a cgroup, as they run. */
#include <stdint.h>
#include <time.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "live/top/screen.h"
#include "live/top/view.h"
#include "plugin/plugin.h"
#include "trace/cli.h"
#include "util/clock.h"

#define MIN_INTERVAL_NS (10 * PL_NSEC_PER_MSEC)
#define CGROUP_POLICIES "lru,fifo,clock,arc,lirs,s3fifo"

static const struct pl_usage usage = {
	.synopsis = "[AREA | --cgroup PATH] [OPTION]...",
	.about = "Show each area's usage, the fault rates of its active policy and shadows, and how far they have been from OPT since top began. OPT is measured for AREA, for the only area, or on the key o. That needs CAP_SYS_ADMIN, and is a recording: the policies start anew from the resident pages, and pagelab record has to wait.",
	.more = "Keys:\n"
		"  up, down   select an area        p   type a policy\n"
		"  + -        grow, shrink          c   type a capacity\n"
		"  1 to 9     activate that shadow  s   edit the shadows\n"
		"  o          start or stop OPT     q   quit\n",
	.max_args = 1,
};

struct top {
	struct pl_monitor monitor;
	char *policies;
	u64 interval_ns;
	u64 count;
	bool no_opt;
	bool json;
};

static int check_usage(const struct top *top)
{
	struct pl_policy_list list = {};
	int status;

	if (top->monitor.only && top->monitor.cgroup)
		return pl_bad_usage("name an AREA or a --cgroup, not both");
	if (top->interval_ns < MIN_INTERVAL_NS)
		return pl_bad_usage("--interval: give at least 10ms");
	if (top->no_opt && top->monitor.cgroup)
		return pl_bad_usage("--no-opt is for areas; a cgroup is known only by its events");
	if (!top->policies)
		return PL_EXIT_OK;
	if (!top->monitor.cgroup)
		return pl_bad_usage("--policy goes with --cgroup; an area shows its own shadows");
	status = pl_policy_option(&list, top->policies);
	pl_policy_list_free(&list);
	return status;
}

static void print_text(const struct pl_monitor *monitor)
{
	struct pl_top_view view;
	size_t i;

	pl_top_view_init(&view, monitor, SIZE_MAX);
	for (i = 0; i < view.len; i++)
		puts(view.lines[i].text);
	pl_top_view_destroy(&view);
}

static int print_samples(struct top *top, struct pl_error *error)
{
	const struct timespec interval = {
		.tv_sec = top->interval_ns / PL_NSEC_PER_SEC,
		.tv_nsec = top->interval_ns % PL_NSEC_PER_SEC,
	};
	u64 i;

	for (i = 0; i < (top->count ?: U64_MAX) && !fflush(stdout); i++) {
		int ret;

		nanosleep(&interval, NULL);
		ret = pl_monitor_sample(&top->monitor, error);
		if (ret)
			return ret;
		if (i && !top->json)
			putchar('\n');
		if (top->json)
			pl_top_view_json(&top->monitor, stdout);
		else
			print_text(&top->monitor);
	}
	return 0;
}

static int show(struct top *top, struct pl_error *error)
{
	struct pl_monitor *monitor = &top->monitor;
	int ret = pl_monitor_open(monitor, error);

	if (ret)
		return ret;
	pl_progress_disable();
	if (monitor->cgroup || (!top->no_opt && monitor->now.count == 1))
		pl_monitor_measure(monitor);
	if (monitor->cgroup && !monitor->stream)
		return pl_fail(error, -EIO, "%s", monitor->problem.text);

	if (top->json && *monitor->problem.text)
		pl_warn("OPT is not measured: %s", monitor->problem.text);
	if (top->json || top->count || !isatty(STDIN_FILENO) ||
	    !isatty(STDOUT_FILENO))
		return print_samples(top, error);
	return pl_screen_run(monitor, top->interval_ns, error);
}

static int run_top(int argc, char **argv)
{
	struct top top = { .interval_ns = PL_NSEC_PER_SEC };
	const struct pl_option options[] = {
		PL_OPT_STRING("cgroup", "PATH", &top.monitor.cgroup,
			      "watch this cgroup instead of areas"),
		PL_OPT_LIST("policy", &top.policies,
			    "with --cgroup, the policies to replay (default: " CGROUP_POLICIES ")"),
		PL_OPT_DURATION("interval", &top.interval_ns,
				"between samples (default: 1s)"),
		PL_OPT_U64("count", "N", &top.count, 1, U64_MAX,
			   "print N samples as plain text, and exit"),
		PL_OPT_FLAG("no-opt", &top.no_opt,
			    "only read counters, and leave the area as it is"),
		PL_OPT_PLUGIN,
		PL_OPT_FLAG("json", &top.json, "print each sample as JSON"),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_error error;
	int status;

	top.monitor.only = args.count ? args.words[0] : NULL;
	if (top.monitor.cgroup)
		top.monitor.policies = top.policies ?: CGROUP_POLICIES;
	status = check_usage(&top);
	if (!status) {
		status = show(&top, &error) ? pl_report(&error) : PL_EXIT_OK;
		pl_monitor_close(&top.monitor);
	}
	free(top.policies);
	return status;
}

const struct pl_command pl_top_command = {
	.name = "top",
	.summary = "show areas or a cgroup live, with the distance from OPT",
	.run = run_top,
};
