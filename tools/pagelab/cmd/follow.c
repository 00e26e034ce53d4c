// SPDX-License-Identifier: GPL-2.0
/* pagelab follow: an area's capacity, from a cgroup's limits or a schedule. */
#include <poll.h>
#include <unistd.h>

#include "cgroup/cgroup.h"
#include "cmd/commands.h"
#include "live/schedule.h"
#include "live/show.h"
#include "live/signals.h"
#include "util/clock.h"
#include "util/options.h"

/* A cgroup has no notice of a change in an ancestor's limits. */
#define POLL_NS (100 * PL_NSEC_PER_MSEC)

static const struct pl_usage usage = {
	.synopsis = "AREA (--cgroup PATH | --schedule FILE) [OPTION]...",
	.about = "Keep an area's capacity at the lowest memory.max or memory.high of a cgroup and its ancestors; while there is none, at the capacity it had at the start. Or play a schedule of capacities. Each change is printed. It ends with the area, the cgroup or the schedule, or on Ctrl-C, and leaves the last capacity. Needs CAP_SYS_ADMIN.",
	.more = "A schedule has a time and a size on each line:\n"
		"  0     64M\n"
		"  30s   25%     # of the capacity at the start\n"
		"  +10s  100%    # ten seconds after the line above\n",
	.min_args = 1,
	.max_args = 1,
};

struct follow {
	const char *cgroup;
	const char *schedule_path;
	const char *reserve;
	double share;
	bool share_given;
	bool repeat;
	bool json;

	struct pl_control *control;
	struct pl_signals signals;
	struct pl_area first; /* as it was at the start */
	u32 reserve_pages;
	u64 start_ns;
	bool done;
};

static int check_usage(struct follow *follow)
{
	u32 page_size = getpagesize();
	struct pl_error error;

	if (!follow->cgroup == !follow->schedule_path)
		return pl_bad_usage("name either a --cgroup or a --schedule");
	if (!follow->cgroup && (follow->share_given || follow->reserve))
		return pl_bad_usage("--share and --reserve go with --cgroup");
	if (follow->cgroup && follow->repeat)
		return pl_bad_usage("--repeat goes with --schedule");
	if (follow->reserve && pl_parse_size(follow->reserve, page_size, page_size,
					     &follow->reserve_pages, &error))
		return pl_bad_usage("--reserve: %s", error.text);
	return PL_EXIT_OK;
}

static void print_change(const struct follow *follow, u32 capacity)
{
	double seconds = (pl_now_ns() - follow->start_ns) / 1e9;
	const struct pl_area *area = &follow->first;
	struct json_object *root;

	if (follow->json) {
		root = pl_json_object(NULL, NULL);
		pl_json_real(root, "seconds", seconds, 3);
		pl_json_u64(root, "capacity_pages", capacity);
		pl_json_u64(root, "capacity_bytes", (u64)capacity * area->page_size);
		pl_json_print(root, stdout);
	} else {
		printf("%.1fs  %s: %u page%s (%s)\n", seconds, area->name,
		       capacity, pl_plural(capacity),
		       pl_area_bytes(area, capacity).text);
	}
	fflush(stdout);
}

static int end(struct follow *follow, const char *kind, const char *name)
{
	pl_inform("the %s %s is gone", kind, name);
	follow->done = true;
	return 0;
}

/* Another area may have taken the name since. */
static int resize(struct follow *follow, u32 capacity, struct pl_error *error)
{
	const struct pl_area_change change = { .config.capacity = capacity };
	const struct pl_area *first = &follow->first;
	struct pl_area area;
	int ret = pl_control_get(follow->control, first->name, &area, error);

	if (!ret && (area.device != first->device ||
		     strcmp(area.lower, first->lower)))
		ret = -ENOENT;
	if (!ret && area.capacity == capacity)
		return 0;
	ret = ret ?: pl_control_set(follow->control, area.name, &change, error);
	if (ret == -ENOENT)
		return end(follow, "area", first->name);
	if (ret && ret != -EBUSY)
		return ret;
	if (ret)
		pl_warn("%s: %s", area.name, error->text);
	print_change(follow, capacity);
	return 0;
}

/* Returns whether to go on. */
static bool sleep_until(struct follow *follow, u64 due_ns)
{
	struct pollfd signal = { .fd = follow->signals.fd, .events = POLLIN };

	while (!follow->done) {
		follow->done = poll(&signal, 1, pl_ms_until(due_ns)) > 0;
		if (pl_now_ns() >= due_ns)
			break;
	}
	return !follow->done;
}

static u32 capacity_for(const struct follow *follow, u64 limit)
{
	u64 pages;

	if (limit == PL_NO_LIMIT)
		return follow->first.capacity;
	pages = (limit - min_t(u64, limit, follow->reserve_pages)) * follow->share;
	return min_t(u64, pages ?: 1, PL_MAX_CAPACITY);
}

static int follow_cgroup(struct follow *follow, struct pl_error *error)
{
	int ret, dir = pl_cgroup_open(follow->cgroup, error);
	u64 limit, used;

	if (dir < 0)
		return dir;
	/* Asked last, because a cgroup that is gone seems to have no limit. */
	do {
		limit = pl_cgroup_lowest_limit(dir);
		if (pl_cgroup_read(dir, "memory.current", &used))
			ret = end(follow, "cgroup", follow->cgroup);
		else
			ret = resize(follow, capacity_for(follow, limit), error);
	} while (!ret && sleep_until(follow, pl_now_ns() + POLL_NS));
	close(dir);
	return ret;
}

static int play(struct follow *follow, const struct pl_schedule *schedule,
		struct pl_error *error)
{
	u64 period_ns = schedule->steps[schedule->len - 1].at_ns;
	u64 origin_ns = follow->start_ns;
	size_t i = 0;
	int ret = 0;

	if (follow->repeat && !period_ns)
		return pl_fail(error, -EINVAL,
			       "%s takes no time, so it cannot repeat; end it with a line at the time when it is to begin again",
			       follow->schedule_path);
	while (!ret && i < schedule->len &&
	       sleep_until(follow, origin_ns + schedule->steps[i].at_ns)) {
		ret = resize(follow, schedule->steps[i].capacity, error);
		if (++i == schedule->len && follow->repeat) {
			origin_ns += period_ns;
			i = 0;
		}
	}
	return ret;
}

static int start(struct follow *follow, const char *name, struct pl_error *error)
{
	struct pl_area *area = &follow->first;
	struct pl_schedule schedule = {};
	int ret;

	/* An empty change shows now, not hours later, that none is permitted. */
	ret = pl_control_open(&follow->control, error) ?:
	      pl_control_find(follow->control, name, area, error) ?:
	      pl_control_set(follow->control, area->name,
			     &(struct pl_area_change){}, error);
	if (!ret && follow->schedule_path)
		ret = pl_schedule_read(&schedule, follow->schedule_path,
				       area->page_size, area->capacity, error);
	ret = ret ?: pl_signals_catch(&follow->signals, error);
	follow->start_ns = pl_now_ns();
	if (!ret)
		ret = follow->cgroup ? follow_cgroup(follow, error) :
				       play(follow, &schedule, error);
	free(schedule.steps);
	pl_control_close(follow->control);
	return ret;
}

static int run_follow(int argc, char **argv)
{
	struct follow follow = { .share = 1 };
	const struct pl_option options[] = {
		PL_OPT_STRING("cgroup", "PATH", &follow.cgroup,
			      "follow this cgroup's limits"),
		PL_OPT_STRING("reserve", "SIZE", &follow.reserve,
			      "leave this much of the limit to the cgroup's other memory"),
		PL_OPT_SHARE("share", "SHARE", &follow.share,
			     "take this share of the rest, such as 80% (default: all)",
			     .given = &follow.share_given),
		PL_OPT_STRING("schedule", "FILE", &follow.schedule_path,
			      "play this schedule, or for - that on stdin"),
		PL_OPT_FLAG("repeat", &follow.repeat,
			    "begin the schedule again at the time of its last line"),
		PL_OPT_FLAG("json", &follow.json, "print each change as JSON"),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_error error;
	int status = check_usage(&follow);

	if (!status && start(&follow, args.words[0], &error))
		return pl_report(&error);
	return status;
}

const struct pl_command pl_follow_command = {
	.name = "follow",
	.summary = "resize an area by a cgroup's limits or a schedule",
	.run = run_follow,
};
