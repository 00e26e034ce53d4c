// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "cgroup/stats.h"
#include "live/show.h"
#include "live/top/view.h"
#include "util/memory.h"
#include "util/table.h"

#define BAR_WIDTH 16

__printf(3, 4)
static void add_line(struct pl_top_view *view, enum pl_style style,
		     const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	pl_make_room(view->lines, view->room, view->len + 1);
	view->lines[view->len++] = (struct pl_top_line){ pl_safe(text), style };
	free(text);
}

static void add_gap(struct pl_top_view *view)
{
	add_line(view, PL_STYLE_PLAIN, "%s", "");
}

/* Row 0 is the one below the headings. */
static void add_table(struct pl_top_view *view, struct pl_table *table, size_t chosen)
{
	struct pl_buffer buffer;
	char *text, *line, *rest;
	size_t row = 0;

	pl_table_print(table, pl_buffer_open(&buffer));
	text = pl_buffer_close(&buffer);
	add_line(view, PL_STYLE_HEADING, "%s", strtok_r(text, "\n", &rest));
	while ((line = strtok_r(NULL, "\n", &rest)))
		add_line(view, row++ == chosen ? PL_STYLE_CHOSEN : PL_STYLE_PLAIN,
			 "%s", line);
	free(text);
}

static struct pl_short_text bar_text(u64 part, u64 whole)
{
	int i, filled = llround((double)BAR_WIDTH * min(part, whole) / whole);
	struct pl_short_text out = { "[" };

	for (i = 0; i < BAR_WIDTH; i++)
		out.text[1 + i] = i < filled ? '#' : '.';
	out.text[1 + i] = ']';
	return out;
}

static void add_fault_cells(struct pl_table *table, struct pl_rates rates)
{
	pl_table_cell(table, "%.0f", rates.faults);
	if (rates.requests)
		pl_table_cell(table, "%.1f%%", 100 * rates.faults / rates.requests);
	else
		pl_table_cell(table, "-");
}

static void add_area_row(struct pl_table *table, const struct pl_monitor *monitor,
			 const struct pl_area *area)
{
	struct pl_rates rates = pl_monitor_area_rates(monitor, area);

	pl_table_cell(table, "%s", area->name);
	pl_table_cell(table, "%s", area->members[0].policy);
	pl_table_cell(table, "%s", bar_text(area->resident, area->capacity).text);
	pl_table_cell(table, "%s/%s", pl_area_bytes(area, area->resident).text,
		      pl_area_bytes(area, area->capacity).text);
	pl_table_cell(table, "%.0f", rates.requests);
	add_fault_cells(table, rates);
}

static void add_areas(struct pl_top_view *view, const struct pl_monitor *monitor,
		      size_t max_areas)
{
	size_t chosen = pl_monitor_area(monitor) - monitor->now.areas;
	size_t first = chosen - chosen % max_areas;
	size_t i, count = min(max_areas, monitor->now.count - first);
	struct pl_table table = {};

	pl_table_column(&table, "area", PL_LEFT);
	pl_table_column(&table, "policy", PL_LEFT);
	pl_table_column(&table, "usage", PL_LEFT);
	pl_table_column(&table, "", PL_RIGHT);
	pl_table_column(&table, "requests/s", PL_RIGHT);
	pl_table_column(&table, "faults/s", PL_RIGHT);
	pl_table_column(&table, "miss", PL_RIGHT);
	for (i = first; i < first + count; i++)
		add_area_row(&table, monitor, &monitor->now.areas[i]);
	add_table(view, &table, chosen - first);
	if (count < monitor->now.count)
		add_line(view, PL_STYLE_PLAIN, "(areas %zu to %zu of %zu)",
			 first + 1, first + count, monitor->now.count);
}

static void add_policy_columns(struct pl_table *table, bool measured)
{
	pl_table_column(table, "policy", PL_LEFT);
	pl_table_column(table, "role", PL_LEFT);
	pl_table_column(table, "faults/s", PL_RIGHT);
	pl_table_column(table, "miss", PL_RIGHT);
	pl_table_column(table, measured ? "faults so far" : "", PL_RIGHT);
	pl_table_column(table, measured ? "vs OPT" : "", PL_RIGHT);
}

/* @row may be NULL. */
static void add_policy_row(struct pl_table *table, const char *policy,
			   const char *role, struct pl_rates rates,
			   const struct pl_meter_row *row)
{
	pl_table_cell(table, "%s", policy);
	pl_table_cell(table, "%s", role);
	add_fault_cells(table, rates);
	pl_table_cell(table, row ? "%llu" : "", row ? row->faults : 0);
	if (row && row->opt_faults)
		pl_table_cell(table, "%.2fx", (double)row->faults / row->opt_faults);
	else
		pl_table_cell(table, row ? "-" : "");
}

static void add_opt_row(struct pl_table *table, const struct pl_monitor *monitor,
			struct pl_rates active)
{
	struct pl_meter_row opt = monitor->reading.kernel;

	opt.faults = opt.opt_faults;
	add_policy_row(table, "opt", "offline",
		       pl_monitor_opt_rates(monitor, active.requests), &opt);
}

static void add_remarks(struct pl_top_view *view, const struct pl_monitor *monitor,
			const struct pl_meter_reading *reading)
{
	add_gap(view);
	if (!reading) {
		add_line(view, PL_STYLE_PLAIN, "OPT is not measured%s%s",
			 *monitor->problem.text ? ": " : ".",
			 monitor->problem.text);
		return;
	}
	add_line(view, PL_STYLE_PLAIN, "So far: %llu requests%s.",
		 reading->kernel.requests, reading->windows ?
		 ", replayed in windows, so approximately" : "");
	if (reading->lost)
		add_line(view, PL_STYLE_PLAIN,
			 "%llu events were lost, so no count is exact.",
			 reading->lost);
}

static void add_members(struct pl_top_view *view, const struct pl_monitor *monitor,
			const struct pl_area *area)
{
	const struct pl_meter_reading *reading = pl_monitor_reading(monitor, area);
	struct pl_table table = {};
	char role[32] = "active";
	unsigned int i;

	add_line(view, PL_STYLE_PLAIN, "%s caches %s", area->name, area->lower);
	add_policy_columns(&table, reading);
	for (i = 0; i < area->nr_members; i++) {
		if (i)
			snprintf(role, sizeof(role), "shadow %u", i);
		add_policy_row(&table, area->members[i].policy, role,
			       pl_monitor_member_rates(monitor, area, i),
			       pl_monitor_member_row(monitor, area, i));
	}
	if (reading)
		add_opt_row(&table, monitor, pl_monitor_area_rates(monitor, area));
	add_table(view, &table, 0);
	add_remarks(view, monitor, reading);
}

static void add_cgroup(struct pl_top_view *view, const struct pl_monitor *monitor)
{
	const struct pl_meter_reading *reading = &monitor->reading;
	struct pl_rates rates = pl_monitor_row_rates(monitor, &reading->kernel);
	struct pl_table table = {};
	unsigned int i;

	add_line(view, PL_STYLE_HEADING, "cgroup %s", monitor->cgroup);
	if (monitor->limit == PL_NO_LIMIT)
		add_line(view, PL_STYLE_PLAIN, "%s with no limit, %.0f requests/s",
			 pl_bytes_text(monitor->usage).text, rates.requests);
	else
		add_line(view, PL_STYLE_PLAIN, "%s  %s/%s, %.0f requests/s",
			 bar_text(monitor->usage, monitor->limit ?: 1).text,
			 pl_bytes_text(monitor->usage).text,
			 pl_bytes_text(monitor->limit).text, rates.requests);
	add_gap(view);

	add_policy_columns(&table, true);
	add_policy_row(&table, "kernel", "active", rates, &reading->kernel);
	for (i = 0; i < reading->nr_rows; i++)
		add_policy_row(&table, reading->rows[i].policy, "replayed",
			       pl_monitor_row_rates(monitor, &reading->rows[i]),
			       &reading->rows[i]);
	add_opt_row(&table, monitor, rates);
	add_table(view, &table, 0);
	add_remarks(view, monitor, pl_monitor_reading(monitor, NULL));
	add_line(view, PL_STYLE_PLAIN,
		 "The kernel's faults include readahead. Hits on mapped pages are not seen.");
}

void pl_top_view_init(struct pl_top_view *view, const struct pl_monitor *monitor,
		      size_t max_areas)
{
	const struct pl_area *area = pl_monitor_area(monitor);

	*view = (struct pl_top_view){};
	if (monitor->cgroup) {
		add_cgroup(view, monitor);
	} else if (area) {
		add_areas(view, monitor, max_areas);
		add_gap(view);
		add_members(view, monitor, area);
	} else if (monitor->only) {
		add_line(view, PL_STYLE_PLAIN, "The area %s is not mounted.",
			 monitor->selected);
	} else {
		add_line(view, PL_STYLE_PLAIN,
			 "No area is mounted; see pagelab run --help.");
	}
}

void pl_top_view_destroy(struct pl_top_view *view)
{
	while (view->len)
		free(view->lines[--view->len].text);
	free(view->lines);
}
