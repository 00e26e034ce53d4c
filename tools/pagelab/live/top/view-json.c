// SPDX-License-Identifier: GPL-2.0
/* A monitor as JSON: what pagelab stat gives, with rates and the meter. */
#include "cgroup/stats.h"
#include "live/show.h"
#include "live/top/view.h"

static void add_rates(struct json_object *object, struct pl_rates rates)
{
	pl_json_real(object, "requests_per_second", rates.requests, 1);
	pl_json_real(object, "faults_per_second", rates.faults, 1);
}

static void add_counts(struct json_object *object, const struct pl_meter_row *row)
{
	pl_json_u64(object, "requests", row->requests);
	pl_json_u64(object, "faults", row->faults);
	pl_json_u64(object, "opt_faults", row->opt_faults);
	pl_json_real(object, "ratio", (double)row->faults / row->opt_faults, 4);
}

static void add_reading(struct json_object *parent,
			const struct pl_meter_reading *reading)
{
	struct json_object *object, *rows, *row;
	unsigned int i;

	if (!reading) {
		pl_json_null(parent, "so_far");
		return;
	}
	object = pl_json_object(parent, "so_far");
	add_counts(object, &reading->kernel);
	pl_json_bool(object, "approximate", reading->windows);
	pl_json_u64(object, "lost_events", reading->lost);
	rows = pl_json_array(object, "results");
	for (i = 0; i < reading->nr_rows; i++) {
		row = pl_json_object(rows, NULL);
		pl_json_string(row, "policy", reading->rows[i].policy);
		add_counts(row, &reading->rows[i]);
	}
}

static void add_area(struct json_object *object, const struct pl_monitor *monitor,
		     const struct pl_area *area)
{
	struct json_object *members;
	unsigned int i;

	pl_area_json(area, object);
	add_rates(object, pl_monitor_area_rates(monitor, area));
	members = json_object_object_get(object, "policies");
	for (i = 0; i < area->nr_members; i++)
		add_rates(json_object_array_get_idx(members, i),
			  pl_monitor_member_rates(monitor, area, i));
	add_reading(object, pl_monitor_reading(monitor, area));
}

static void add_cgroup(struct json_object *object,
		       const struct pl_monitor *monitor)
{
	pl_json_string(object, "path", monitor->cgroup);
	pl_json_u64(object, "usage_bytes", monitor->usage);
	if (monitor->limit == PL_NO_LIMIT)
		pl_json_null(object, "limit_bytes");
	else
		pl_json_u64(object, "limit_bytes", monitor->limit);
	add_rates(object, pl_monitor_row_rates(monitor, &monitor->reading.kernel));
	add_reading(object, pl_monitor_reading(monitor, NULL));
}

void pl_top_view_json(const struct pl_monitor *monitor, FILE *out)
{
	struct json_object *areas, *root = pl_json_object(NULL, NULL);
	size_t i;

	if (monitor->cgroup) {
		add_cgroup(pl_json_object(root, "cgroup"), monitor);
	} else {
		areas = pl_json_array(root, "areas");
		for (i = 0; i < monitor->now.count; i++)
			add_area(pl_json_object(areas, NULL), monitor,
				 &monitor->now.areas[i]);
	}
	pl_json_print(root, out);
}
