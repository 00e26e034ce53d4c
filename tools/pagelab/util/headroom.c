// SPDX-License-Identifier: GPL-2.0
#include <limits.h>

#include "util/headroom.h"

/* The number after @key at the start of a line of @path, or @otherwise. */
static u64 number_in(const char *path, const char *key, u64 otherwise)
{
	FILE *file = fopen(path, "re");
	char line[256];

	if (!file)
		return otherwise;
	while (fgets(line, sizeof(line), file))
		if (!strncmp(line, key, strlen(key)) &&
		    sscanf(line + strlen(key), "%llu", &otherwise) == 1)
			break;
	fclose(file);
	return otherwise;
}

/* The lowest limit from @cgroup up, which is cut short on the way. */
static u64 lowest_limit(const char *mount, char *cgroup, const char *name)
{
	u64 limit = U64_MAX;
	char path[PATH_MAX];
	char *slash;

	do {
		snprintf(path, sizeof(path), "%s%s/%s", mount, cgroup, name);
		limit = min(limit, number_in(path, "", U64_MAX));
		slash = strrchr(cgroup, '/');
		if (slash)
			*slash = '\0';
	} while (slash);
	return limit;
}

static u64 cgroup_limit(void)
{
	FILE *file = fopen("/proc/self/cgroup", "re");
	char line[PATH_MAX / 2];
	u64 limit = U64_MAX;

	if (!file)
		return limit;
	while (fscanf(file, "%*u%2047[^\n]", line) == 1) {
		if (!strncmp(line, "::", 2))
			limit = min(limit, lowest_limit("/sys/fs/cgroup", line + 2,
							"memory.max"));
		else if (!strncmp(line, ":memory:", 8))
			limit = min(limit, lowest_limit("/sys/fs/cgroup/memory",
							line + 8,
							"memory.limit_in_bytes"));
	}
	fclose(file);
	return limit;
}

u64 pl_headroom(void)
{
	u64 available = number_in("/proc/meminfo", "MemAvailable:", U64_MAX >> 12);
	u64 swap_space = number_in("/proc/meminfo", "SwapFree:", 0);
	u64 used = number_in("/proc/self/status", "RssAnon:", 0);
	u64 limit = cgroup_limit() >> 10;

	return (min(available, limit - min(used, limit)) + swap_space) << 10;
}
