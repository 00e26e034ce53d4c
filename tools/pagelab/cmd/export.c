// SPDX-License-Identifier: GPL-2.0
/* pagelab export: the counters, for Prometheus. */
#include "cmd/commands.h"
#include "live/metrics.h"
#include "util/memory.h"
#include "util/options.h"
#include "util/output.h"

static const struct pl_usage usage = {
	.synopsis = "[AREA] [OPTION]...",
	.about = "Write the counters of every area, or of AREA, in Prometheus's text format. If the module does not answer, the output is \"pagelab_up 0\" and the exit status 1.",
	.more = "Example, for node_exporter's textfile collector:\n"
		"  pagelab export -o /var/lib/prometheus/node-exporter/pagelab.prom\n",
	.max_args = 1,
};

static int collect(struct pl_control *control, const char *name,
		   struct pl_area **areas, size_t *count, struct pl_error *error)
{
	int ret;

	if (!name)
		return pl_control_list(control, areas, count, error);
	*areas = pl_alloc(1, sizeof(**areas));
	ret = pl_control_find(control, name, *areas, error);
	*count = !ret;
	return ret;
}

static int run_export(int argc, char **argv)
{
	const char *path = "-";
	const struct pl_option options[] = {
		PL_OPT_OUTPUT(&path, "replace FILE in one step, so that no reader sees half of it"),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_area *areas = NULL;
	struct pl_control *control;
	struct pl_output output;
	struct pl_error error;
	size_t count = 0;
	int status = PL_EXIT_OK;

	if (pl_output_open(&output, path, &error))
		return pl_report(&error);
	/* The file is written regardless: old counters would pass for new. */
	if (pl_control_open(&control, &error) ||
	    collect(control, args.count ? args.words[0] : NULL, &areas, &count,
		    &error))
		status = pl_report(&error);
	pl_metrics_write(areas, count, control, output.file);
	pl_control_close(control);
	free(areas);
	return pl_output_finish(&output, PL_EXIT_OK) ?: status;
}

const struct pl_command pl_export_command = {
	.name = "export",
	.summary = "write the counters in Prometheus's text format",
	.run = run_export,
};
