// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <mntent.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cgroup/cgroup.h"

#define DIR_FLAGS (O_RDONLY | O_DIRECTORY | O_CLOEXEC)
#define V2_HINT "boot with systemd.unified_cgroup_hierarchy=1"

static int read_text(int dir, const char *file, char *text, size_t size)
{
	int ret, fd = openat(dir, file, O_RDONLY | O_CLOEXEC);
	ssize_t len;

	if (fd < 0)
		return -errno;
	len = read(fd, text, size - 1);
	ret = len < 0 ? -errno : 0;
	close(fd);
	text[max(len, 0)] = '\0';
	return ret;
}

int pl_cgroup_read(int dir, const char *file, u64 *value)
{
	char text[32], *end;
	int ret = read_text(dir, file, text, sizeof(text));

	if (ret)
		return ret;
	if (!strncmp(text, "max", 3)) {
		*value = PL_NO_LIMIT;
		return 0;
	}
	*value = strtoull(text, &end, 10);
	return end == text ? -EINVAL : 0;
}

int pl_cgroup_write(int dir, const char *file, const char *text)
{
	int ret, fd = openat(dir, file, O_WRONLY | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

/* @key is a whole name between a newline and a space. */
static u64 stat_pages(const char *text, const char *key)
{
	const char *line = strstr(text, key);

	return line ? strtoull(line + strlen(key), NULL, 10) / getpagesize() : 0;
}

int pl_cgroup_memory(int dir, struct pl_watch_memory *memory)
{
	char text[8192] = "\n";
	int ret = read_text(dir, "memory.stat", text + 1, sizeof(text) - 1);
	u64 shmem = stat_pages(text, "\nshmem ");

	/* Shared memory counts as files there, but needs swap to leave. */
	*memory = (struct pl_watch_memory){
		.cache = max(stat_pages(text, "\nfile "), shmem) - shmem,
		.mapped = max(stat_pages(text, "\nfile_mapped "), shmem) - shmem,
		.anon = stat_pages(text, "\nanon ") + shmem,
		.kernel = stat_pages(text, "\nkernel ") +
			  stat_pages(text, "\nsock "),
	};
	return ret;
}

u64 pl_cgroup_limit(int dir, const char *file)
{
	u64 bytes, lowest = PL_NO_LIMIT;
	int parent;

	/* The root has no limits, which ends the climb. */
	for (dir = dup(dir); !pl_cgroup_read(dir, file, &bytes); dir = parent) {
		lowest = min(lowest, bytes);
		parent = openat(dir, "..", DIR_FLAGS);
		close(dir);
	}
	close(dir);
	return lowest == PL_NO_LIMIT ? lowest : lowest / getpagesize();
}

u64 pl_cgroup_lowest_limit(int dir)
{
	return min(pl_cgroup_limit(dir, "memory.max"),
		   pl_cgroup_limit(dir, "memory.high"));
}

static long magic_of(int dir)
{
	struct statfs status;

	return fstatfs(dir, &status) ? 0 : status.f_type;
}

struct mounts {
	char v2[PATH_MAX]; /* or "" */
	bool v1;
	bool v1_memory;
};

static void find_mounts(struct mounts *mounts)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	const struct mntent *entry;

	*mounts = (struct mounts){};
	while (table && (entry = getmntent(table))) {
		if (!strcmp(entry->mnt_type, "cgroup")) {
			mounts->v1 = true;
			mounts->v1_memory |= !!hasmntopt(entry, "memory");
		} else if (!strcmp(entry->mnt_type, "cgroup2") && !*mounts->v2) {
			snprintf(mounts->v2, sizeof(mounts->v2), "%s",
				 entry->mnt_dir);
		}
	}
	if (table)
		endmntent(table);
}

static int open_in_hierarchy(const struct mounts *mounts, const char *path,
			     struct pl_error *error)
{
	char full[2 * PATH_MAX];
	int dir;

	if (!*mounts->v2)
		return pl_fail(error, -ENOTSUP, mounts->v1 ?
			       "%s: this system has only cgroup v1, and pagelab needs cgroup v2; " V2_HINT :
			       "%s: cgroup v2 is not mounted; run mount -t cgroup2 none " PL_CGROUP_MOUNT,
			       path);
	snprintf(full, sizeof(full), "%s/%s", mounts->v2, path);
	dir = open(full, DIR_FLAGS);
	if (dir >= 0 && *path && magic_of(dir) == CGROUP2_SUPER_MAGIC)
		return dir;
	if (dir >= 0)
		close(dir);
	else if (errno == EACCES)
		return pl_fail(error, -EACCES, "%s: %m; use sudo", path);
	return pl_fail(error, -ENOENT,
		       "%s: no such cgroup; name a directory under %s, or a path that /proc/PID/cgroup shows",
		       path, mounts->v2);
}

static int no_controller(const struct mounts *mounts, const char *path,
			 struct pl_error *error)
{
	return pl_fail(error, -ENOTSUP, mounts->v1_memory ?
		       "%s: cgroup v1 has the memory controller, and pagelab needs it in cgroup v2; " V2_HINT :
		       "%s: the cgroup has no memory controller; write +memory to cgroup.subtree_control in its parent",
		       path);
}

int pl_cgroup_open(const char *path, struct pl_error *error)
{
	int dir = open(path, DIR_FLAGS);
	long magic = magic_of(dir);
	struct mounts mounts;

	find_mounts(&mounts);
	if (magic != CGROUP2_SUPER_MAGIC) {
		if (dir >= 0)
			close(dir);
		if (magic == CGROUP_SUPER_MAGIC)
			return pl_fail(error, -ENOTSUP,
				       "%s is in cgroup v1, and pagelab needs cgroup v2; " V2_HINT,
				       path);
		dir = open_in_hierarchy(&mounts, path, error);
	}
	if (dir < 0 || !faccessat(dir, "memory.stat", F_OK, 0))
		return dir;
	close(dir);
	return no_controller(&mounts, path, error);
}
