// SPDX-License-Identifier: GPL-2.0
/* pagelab set: changing a mounted area. */
#include <unistd.h>

#include "cmd/commands.h"
#include "live/show.h"
#include "util/options.h"

static const struct pl_usage usage = {
	.synopsis = "AREA KEY=VALUE... [OPTION]...",
	.about = "Change an area while it is in use. The settings apply together, or if one is refused not at all. AREA is a name or a path on the area. Needs CAP_SYS_ADMIN.",
	.more = "Settings:\n"
		"  policy=POLICY    the active policy; the resident pages stay\n"
		"  shadows=LIST     policies that only count their faults, or none\n"
		"  capacity=SIZE    pages, or bytes with K, M, G or T; a shrink returns once\n"
		"                   the pages are gone\n"
		"  window=PAGES     how many pages stay mapped, so that hits on them are unseen\n",
	.min_args = 2,
	.max_args = INT_MAX,
};

/* The value in @setting if its key is @key, else NULL. */
static const char *value_of(const char *setting, const char *key)
{
	size_t len = strlen(key);

	return !strncmp(setting, key, len) && setting[len] == '=' ?
		setting + len + 1 : NULL;
}

static int parse_window(const char *text, struct pl_area_change *change,
			struct pl_error *error)
{
	u64 pages = 0;
	int ret = pl_parse_u64(text, 1, PAGELAB_MAX_WINDOW, &pages, error);

	change->window = pages;
	return ret;
}

/* The names of the sysfs files are keys too. */
static int parse_setting(const char *setting, struct pl_area_change *change,
			 struct pl_error *error)
{
	struct pl_config *config = &change->config;
	u32 page_size = getpagesize();
	const char *value;

	value = value_of(setting, "capacity") ?:
		value_of(setting, "capacity_pages");
	if (value)
		return pl_parse_size(value, page_size, page_size,
				     &config->capacity, error);
	value = value_of(setting, "capacity_bytes");
	if (value)
		return pl_parse_size(value, 1, page_size, &config->capacity,
				     error);
	value = value_of(setting, "window") ?: value_of(setting, "mmap_window");
	if (value)
		return parse_window(value, change, error);

	if (value_of(setting, "policy"))
		config->policy = value_of(setting, "policy");
	else if (value_of(setting, "shadows"))
		config->shadows = value_of(setting, "shadows");
	else
		return pl_fail(error, -EINVAL,
			       "give policy=, shadows=, capacity= or window=");
	return 0;
}

static int apply(struct pl_control *control, const char *name,
		 const struct pl_area_change *change, bool json)
{
	struct pl_error error;
	struct pl_area area;
	int ret;

	if (pl_control_find(control, name, &area, &error))
		return pl_report(&error);
	ret = pl_control_set(control, area.name, change, &error);
	if (pl_control_bad_value(ret))
		return pl_bad_usage("%s: %s", area.name, error.text);
	if (ret)
		return pl_complain("%s: %s", area.name, error.text);
	if (!json)
		return PL_EXIT_OK;
	if (pl_control_find(control, name, &area, &error))
		return pl_report(&error);
	pl_area_show(&area, true);
	return PL_EXIT_OK;
}

static int run_set(int argc, char **argv)
{
	bool json = false;
	const struct pl_option options[] = {
		PL_OPT_FLAG("json", &json, "then print the area as JSON"),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_area_change change = {};
	struct pl_control *control;
	struct pl_error error;
	int i, status;

	for (i = 1; i < args.count; i++)
		if (parse_setting(args.words[i], &change, &error))
			return pl_bad_usage("%s: %s", args.words[i], error.text);
	if (pl_control_open(&control, &error))
		return pl_report(&error);
	status = apply(control, args.words[0], &change, json);
	pl_control_close(control);
	return status;
}

const struct pl_command pl_set_command = {
	.name = "set",
	.summary = "switch an area's policy, resize it or change its shadows",
	.run = run_set,
};
