// SPDX-License-Identifier: GPL-2.0
/* pagelab list: a line for each area. */
#include "cmd/commands.h"
#include "live/show.h"
#include "util/options.h"
#include "util/table.h"

static const struct pl_usage usage = {
	.synopsis = "[OPTION]...",
	.about = "List the areas that are mounted, in any mount namespace.",
};

static void print_json(const struct pl_area *areas, size_t count)
{
	struct json_object *root = pl_json_object(NULL, NULL);
	struct json_object *list = pl_json_array(root, "areas");
	size_t i;

	for (i = 0; i < count; i++)
		pl_area_json(&areas[i], pl_json_object(list, NULL));
	pl_json_print(root, stdout);
}

static void print_table(const struct pl_area *areas, size_t count)
{
	const struct pl_area *area;
	struct pl_table table = {};

	pl_table_column(&table, "area", PL_LEFT);
	pl_table_column(&table, "policy", PL_LEFT);
	pl_table_column(&table, "resident", PL_RIGHT);
	pl_table_column(&table, "capacity", PL_RIGHT);
	pl_table_column(&table, "requests", PL_RIGHT);
	pl_table_column(&table, "faults", PL_RIGHT);
	pl_table_column(&table, "lower", PL_LEFT);
	for (area = areas; area < areas + count; area++) {
		pl_table_cell(&table, "%s", area->name);
		pl_table_cell(&table, "%s", area->members[0].policy);
		pl_table_cell(&table, "%s",
			      pl_area_bytes(area, area->resident).text);
		pl_table_cell(&table, "%s",
			      pl_area_bytes(area, area->capacity).text);
		pl_table_cell(&table, "%llu", area->requests);
		pl_table_cell(&table, "%llu", area->faults);
		pl_table_cell(&table, "%s", area->lower);
	}
	pl_table_print(&table, stdout);
}

static int run_list(int argc, char **argv)
{
	bool json = false;
	const struct pl_option options[] = { PL_OPT_JSON(&json), {} };
	struct pl_control *control;
	struct pl_area *areas;
	struct pl_error error;
	size_t count;
	int ret;

	pl_parse_options(argc, argv, &usage, options);
	if (pl_control_open(&control, &error))
		return pl_report(&error);
	ret = pl_control_list(control, &areas, &count, &error);
	pl_control_close(control);
	if (ret)
		return pl_report(&error);

	if (json)
		print_json(areas, count);
	else if (count)
		print_table(areas, count);
	else
		fputs("No area is mounted; see pagelab run --help.\n", stderr);
	free(areas);
	return PL_EXIT_OK;
}

const struct pl_command pl_list_command = {
	.name = "list",
	.summary = "list the mounted areas",
	.run = run_list,
};
