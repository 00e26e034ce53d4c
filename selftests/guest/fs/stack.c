// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stack.h"

/* The spare disk keeps its filesystem from one test to the next. */
static void mount_xfs(const char *path)
{
	const char *disk = getenv("PAGELAB_SPARE_DISK");

	if (!mount(disk, path, "xfs", MS_SILENT, NULL))
		return;
	pl_test_require(!system("modprobe xfs; mkfs.xfs -qfK $PAGELAB_SPARE_DISK"),
			"mkfs.xfs");
	pl_test_require(!mount(disk, path, "xfs", 0, NULL), "mount xfs");
}

void stack_up(struct pl_test_area *area, const char *type, const char *options)
{
	pl_test_area_init(area);
	if (!strcmp(type, "xfs"))
		mount_xfs(area->lower);
	else if (!strcmp(type, "tmpfs"))
		pl_test_require(!mount("none", area->lower, type, 0, "mode=755"),
				"mount tmpfs");
	errno = -pl_test_area_mount(area, "%s", options);
	pl_test_require(!errno && !chdir(area->mountpoint), "mount the area");
}

void stack_peel(const struct pl_test_area *area)
{
	pl_test_require(!chdir(area->lower), "chdir");
	errno = -pl_test_area_unmount(area);
	pl_test_require(!errno, "unmount the area");
}

void stack_down(const struct pl_test_area *area)
{
	pl_test_require(!chdir("/"), "chdir");
	pl_test_area_destroy(area);
	umount2(area->lower, MNT_DETACH);
	rmdir(area->lower);
}

const char *below(const struct pl_test_area *area, const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", area->lower, name);
	return path;
}

int put_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);
	ssize_t written;

	if (fd < 0)
		return -1;
	written = write(fd, text, strlen(text));
	return close(fd) || written != (ssize_t)strlen(text) ? -1 : 0;
}

const char *get_text(const char *path)
{
	static char text[256];
	int fd = open(path, O_RDONLY);
	ssize_t len = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);

	if (len < 0)
		snprintf(text, sizeof(text), "%s", strerrorname_np(errno));
	else
		text[len] = '\0';
	if (fd >= 0)
		close(fd);
	return text;
}

void *map_new_file(const char *path, size_t pages)
{
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL, 0644);
	void *map;

	pl_test_require(fd >= 0 && !ftruncate(fd, pages * PAGE), path);
	map = mmap(NULL, pages * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	pl_test_require(map != MAP_FAILED, "mmap");
	close(fd);
	return map;
}

pid_t spawn(int (*fn)(void *argument), void *argument)
{
	pid_t child = fork();

	pl_test_require(child >= 0, "fork");
	if (!child)
		_exit(fn(argument));
	return child;
}

int reap(pid_t child)
{
	int status;

	pl_test_require(waitpid(child, &status, 0) == child, "waitpid");
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
