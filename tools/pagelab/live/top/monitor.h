/* SPDX-License-Identifier: GPL-2.0 */
/* What pagelab top knows: two samples of the areas or a cgroup, and a meter. */
#ifndef _PL_LIVE_TOP_MONITOR_H
#define _PL_LIVE_TOP_MONITOR_H

#include "live/control.h"
#include "live/stream.h"
#include "live/top/meter.h"

struct pl_area_sample {
	u64 time_ns;
	struct pl_area *areas;
	size_t count;
};

/**
 * struct pl_monitor - zeroed, with any of the first three set, it can be opened
 * @only: the one area to show, by name or path
 * @cgroup: the cgroup to show instead of areas
 * @policies: to replay for a cgroup
 * @control: the module
 * @now: the last sample of the areas
 * @before: the one before
 * @selected: the name of the area that keys act on
 * @cgroup_dir: @cgroup, open
 * @usage: the cgroup's memory.current
 * @limit: the lowest of its limits in bytes, or PL_NO_LIMIT
 * @measured: the name of the area that @meter measures
 * @source: that area or the cgroup, or NULL while nothing is measured
 * @stream: from @source
 * @meter: fed by @stream
 * @reading: its last reading
 * @earlier: the reading before that
 * @problem: why measuring failed, or ""
 */
struct pl_monitor {
	const char *only;
	const char *cgroup;
	const char *policies;

	struct pl_control *control;
	struct pl_area_sample now;
	struct pl_area_sample before;
	char selected[PAGELAB_NAME_LEN];

	int cgroup_dir;
	u64 usage;
	u64 limit;

	char measured[PAGELAB_NAME_LEN];
	struct pl_source *source;
	struct pl_stream *stream;
	struct pl_meter *meter;
	struct pl_meter_reading reading;
	struct pl_meter_reading earlier;
	struct pl_error problem;
};

/* Takes the first sample. The monitor needs closing even if this fails. */
int pl_monitor_open(struct pl_monitor *monitor, struct pl_error *error);
void pl_monitor_close(struct pl_monitor *monitor);
int pl_monitor_sample(struct pl_monitor *monitor, struct pl_error *error);

/* Begins to measure the selected area or the cgroup, or sets @problem. */
void pl_monitor_measure(struct pl_monitor *monitor);
void pl_monitor_stop_measuring(struct pl_monitor *monitor);

/* The selected area, or NULL if there is none. */
const struct pl_area *pl_monitor_area(const struct pl_monitor *monitor);
void pl_monitor_select(struct pl_monitor *monitor, int step);

/* The reading of @area, or NULL if it is not measured. */
const struct pl_meter_reading *
pl_monitor_reading(const struct pl_monitor *monitor, const struct pl_area *area);

/* Its row for a member: for the active one, the kernel's count. Or NULL. */
const struct pl_meter_row *
pl_monitor_member_row(const struct pl_monitor *monitor,
		      const struct pl_area *area, unsigned int member);

/* Pages a second, between the last two samples. */
struct pl_rates {
	double requests;
	double faults;
};

struct pl_rates pl_monitor_area_rates(const struct pl_monitor *monitor,
				      const struct pl_area *area);
struct pl_rates pl_monitor_member_rates(const struct pl_monitor *monitor,
					const struct pl_area *area,
					unsigned int member);

/* @row is in the monitor's reading. */
struct pl_rates pl_monitor_row_rates(const struct pl_monitor *monitor,
				     const struct pl_meter_row *row);

/*
 * Readings and samples are taken at different times. So that rows compare, this
 * is OPT's latest miss ratio at a rate of @requests.
 */
struct pl_rates pl_monitor_opt_rates(const struct pl_monitor *monitor,
				     double requests);

#endif /* _PL_LIVE_TOP_MONITOR_H */
