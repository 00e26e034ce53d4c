// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <unistd.h>

#include "cgroup/cgroup.h"
#include "live/top/monitor.h"
#include "util/clock.h"

/* Events pile up here while the meter replays. */
#define RING_BYTES (32U << 20)

static const struct pl_area *find(const struct pl_area_sample *sample,
				  const char *name)
{
	size_t i;

	for (i = 0; i < sample->count; i++)
		if (!strcmp(sample->areas[i].name, name))
			return &sample->areas[i];
	return NULL;
}

const struct pl_area *pl_monitor_area(const struct pl_monitor *monitor)
{
	return find(&monitor->now, monitor->selected);
}

void pl_monitor_select(struct pl_monitor *monitor, int step)
{
	const struct pl_area *area = pl_monitor_area(monitor);
	size_t index = area ? area - monitor->now.areas + step : 0;

	if (index < monitor->now.count)
		memcpy(monitor->selected, monitor->now.areas[index].name,
		       sizeof(monitor->selected));
}

static int sample_areas(struct pl_monitor *monitor, struct pl_error *error)
{
	struct pl_area_sample *now = &monitor->now;
	const struct pl_area *area;
	int ret;

	free(monitor->before.areas);
	monitor->before = *now;
	ret = pl_control_list(monitor->control, &now->areas, &now->count, error);
	now->time_ns = pl_now_ns();
	if (!monitor->only) {
		pl_monitor_select(monitor, 0);
		return ret;
	}
	area = pl_monitor_area(monitor);
	now->count = !!area;
	if (area)
		memmove(now->areas, area, sizeof(*area));
	return ret;
}

static int sample_cgroup(struct pl_monitor *monitor, struct pl_error *error)
{
	int dir = monitor->cgroup_dir;
	u64 pages = pl_cgroup_lowest_limit(dir);

	monitor->limit = pages == PL_NO_LIMIT ? pages : pages * getpagesize();
	if (pl_cgroup_read(dir, "memory.current", &monitor->usage))
		return pl_fail(error, -ENOENT, "the cgroup %s is gone",
			       monitor->cgroup);
	return 0;
}

static void sample_meter(struct pl_monitor *monitor)
{
	struct pollfd ended = { pl_stream_fd(monitor->stream), POLLIN, 0 };
	struct pl_meter_reading reading;

	pl_meter_read(monitor->meter, &reading);
	if (reading.time_ns != monitor->reading.time_ns) {
		monitor->earlier = monitor->reading;
		monitor->reading = reading;
	}
	if (poll(&ended, 1, 0) > 0)
		pl_monitor_stop_measuring(monitor);
}

int pl_monitor_sample(struct pl_monitor *monitor, struct pl_error *error)
{
	if (monitor->stream)
		sample_meter(monitor);
	return monitor->cgroup ? sample_cgroup(monitor, error) :
				 sample_areas(monitor, error);
}

int pl_monitor_open(struct pl_monitor *monitor, struct pl_error *error)
{
	struct pl_area area;
	int ret;

	monitor->cgroup_dir = -1;
	ret = pl_control_open(&monitor->control, error);
	if (!ret && monitor->cgroup)
		ret = monitor->cgroup_dir = pl_cgroup_open(monitor->cgroup, error);
	if (ret < 0)
		return ret;
	if (monitor->only) {
		ret = pl_control_find(monitor->control, monitor->only, &area,
				      error);
		if (ret)
			return ret;
		memcpy(monitor->selected, area.name, sizeof(area.name));
	}
	return pl_monitor_sample(monitor, error);
}

void pl_monitor_close(struct pl_monitor *monitor)
{
	pl_monitor_stop_measuring(monitor);
	if (monitor->cgroup_dir >= 0)
		close(monitor->cgroup_dir);
	free(monitor->now.areas);
	free(monitor->before.areas);
	pl_control_close(monitor->control);
}

/* Lossy, because looking at a workload must never hold it up. */
void pl_monitor_measure(struct pl_monitor *monitor)
{
	struct pl_error *error = &monitor->problem;
	int ret = 0;

	pl_monitor_stop_measuring(monitor);
	*error->text = '\0';
	memcpy(monitor->measured, monitor->selected, sizeof(monitor->measured));
	monitor->meter = pl_meter_create(monitor->policies, PL_METER_WINDOW);
	if (monitor->cgroup)
		ret = pl_cgroup_source(&monitor->source, monitor->cgroup, 1, error);
	else
		monitor->source = pl_area_source(monitor->measured, true);
	if (ret ||
	    pl_stream_open(&monitor->stream, monitor->source, RING_BYTES, error) ||
	    pl_stream_start(monitor->stream, pl_meter_sink(monitor->meter), error))
		pl_monitor_stop_measuring(monitor);
}

void pl_monitor_stop_measuring(struct pl_monitor *monitor)
{
	if (monitor->stream)
		pl_stream_close(monitor->stream, NULL, &monitor->problem);
	if (monitor->source)
		monitor->source->destroy(monitor->source);
	pl_meter_destroy(monitor->meter);
	monitor->stream = NULL;
	monitor->source = NULL;
	monitor->meter = NULL;
	memset(&monitor->reading, 0, sizeof(monitor->reading));
	memset(&monitor->earlier, 0, sizeof(monitor->earlier));
}

const struct pl_meter_reading *
pl_monitor_reading(const struct pl_monitor *monitor, const struct pl_area *area)
{
	return monitor->stream && (!area || !strcmp(area->name, monitor->measured)) ?
		&monitor->reading : NULL;
}

const struct pl_meter_row *
pl_monitor_member_row(const struct pl_monitor *monitor,
		      const struct pl_area *area, unsigned int member)
{
	const struct pl_meter_reading *reading = pl_monitor_reading(monitor, area);

	if (!reading)
		return NULL;
	return member ? pl_meter_row(reading, area->members[member].policy) :
			&reading->kernel;
}

/* A counter that fell has begun anew. */
static struct pl_rates rates(u64 requests, u64 faults, u64 old_requests,
			     u64 old_faults, u64 ns)
{
	bool anew = requests < old_requests || faults < old_faults;

	return (struct pl_rates){
		.requests = (requests - (anew ? 0 : old_requests)) * 1e9 / ns,
		.faults = (faults - (anew ? 0 : old_faults)) * 1e9 / ns,
	};
}

struct pl_rates pl_monitor_area_rates(const struct pl_monitor *monitor,
				      const struct pl_area *area)
{
	const struct pl_area *old = find(&monitor->before, area->name);

	if (!old)
		return (struct pl_rates){};
	return rates(area->requests, area->faults, old->requests, old->faults,
		     monitor->now.time_ns - monitor->before.time_ns);
}

struct pl_rates pl_monitor_member_rates(const struct pl_monitor *monitor,
					const struct pl_area *area,
					unsigned int member)
{
	const struct pl_area *old = find(&monitor->before, area->name);
	const struct pl_area_member *now = &area->members[member];
	unsigned int i;

	if (!member)
		return pl_monitor_area_rates(monitor, area);
	for (i = 1; old && i < old->nr_members; i++)
		if (!strcmp(old->members[i].policy, now->policy))
			return rates(now->requests, now->faults,
				     old->members[i].requests,
				     old->members[i].faults,
				     monitor->now.time_ns - monitor->before.time_ns);
	return (struct pl_rates){};
}

struct pl_rates pl_monitor_row_rates(const struct pl_monitor *monitor,
				     const struct pl_meter_row *row)
{
	const struct pl_meter_reading *earlier = &monitor->earlier;
	const struct pl_meter_row *old = row == &monitor->reading.kernel ?
		&earlier->kernel : pl_meter_row(earlier, row->policy);

	if (!old || !earlier->time_ns)
		return (struct pl_rates){};
	return rates(row->requests, row->faults, old->requests, old->faults,
		     monitor->reading.time_ns - earlier->time_ns);
}

struct pl_rates pl_monitor_opt_rates(const struct pl_monitor *monitor,
				     double requests)
{
	const struct pl_meter_row *now = &monitor->reading.kernel;
	const struct pl_meter_row *old = &monitor->earlier.kernel;

	if (now->requests == old->requests)
		return (struct pl_rates){};
	return (struct pl_rates){
		.requests = requests,
		.faults = requests * (now->opt_faults - old->opt_faults) /
			  (now->requests - old->requests),
	};
}
