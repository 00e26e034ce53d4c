// SPDX-License-Identifier: GPL-2.0
/* pagelab stat: one area's settings and counters. */
#include "cmd/commands.h"
#include "live/show.h"
#include "util/options.h"

static const struct pl_usage usage = {
	.synopsis = "AREA [OPTION]...",
	.about = "Print an area's settings, its counters, and the faults of its active policy and shadows, all as of one instant. AREA is a name or a path on the area.",
	.min_args = 1,
	.max_args = 1,
};

static int run_stat(int argc, char **argv)
{
	bool json = false;
	const struct pl_option options[] = { PL_OPT_JSON(&json), {} };
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_control *control;
	struct pl_error error;
	struct pl_area area;
	int ret;

	ret = pl_control_open(&control, &error) ?:
	      pl_control_find(control, args.words[0], &area, &error);
	pl_control_close(control);
	if (ret)
		return pl_report(&error);
	pl_area_show(&area, json);
	return PL_EXIT_OK;
}

const struct pl_command pl_stat_command = {
	.name = "stat",
	.summary = "print an area's settings and counters",
	.run = run_stat,
};
