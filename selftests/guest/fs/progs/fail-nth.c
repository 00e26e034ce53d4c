// SPDX-License-Identifier: GPL-2.0
/*
 * fail-nth: makes each allocation of each operation on an area fail in turn,
 * on a kernel with fault injection. The operation may then fail, but the area
 * must go on working. Prints the number of failures injected.
 */
#include <fcntl.h>
#include <linux/pagelab.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "area.h"

#define PAGE PL_TEST_PAGE_SIZE
#define PAGES 12

static struct pl_test_area area;
static char file[128], other[128];
static int fail_nth;

/* Copies from and to user space count too, and so these two can be hit. */
static void arm(int nth)
{
	if (dprintf(fail_nth, "%d", nth) < 0)
		pl_test_require(dprintf(fail_nth, "%d", nth) > 0, "fail-nth");
}

/* True if the failure was injected before now. */
static bool disarm(void)
{
	char left[16] = "";
	bool injected = pread(fail_nth, left, sizeof(left) - 1, 0) > 0 &&
			!atoi(left);

	arm(0);
	return injected;
}

static int mount_area(void)
{
	return pl_test_area_mount(&area, "capacity=4,shadows=arc+random");
}

static void remount(void)
{
	if (!pl_test_area_unmount(&area) || errno == EINVAL)
		mount_area();
}

static void set(const char *name, const char *value)
{
	char path[128];
	int fd;

	snprintf(path, sizeof(path), "/sys/fs/pagelab/%s/%s", area.name, name);
	fd = open(path, O_WRONLY);
	dprintf(fd, "%s", value);
	close(fd);
}

static void reconfigure(void)
{
	set("policy", "lirs");
	set("mmap_window", "2");
	set("capacity_pages", "2");
}

/* Reads the file and writes the same bytes back. */
static void rewrite(void)
{
	static char data[PAGES * PAGE];
	int fd = open(file, O_RDWR);
	ssize_t len = read(fd, data, sizeof(data));

	if (len > 1 && pwrite(fd, data + 1, len - 1, 1) > 0)
		fsync(fd);
	close(fd);
}

/* Through the kernel, where a failed fault is an error and not a signal. */
static void fault(void)
{
	int fd = open(file, O_RDWR);
	void *map = mmap(NULL, 6 * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	madvise(map, 6 * PAGE, MADV_POPULATE_WRITE);
	munmap(map, 6 * PAGE);
	close(fd);
}

static void create_and_delete(void)
{
	int fd = open(other, O_WRONLY | O_CREAT, 0644);

	if (pwrite(fd, "x", 1, 1000 * PAGE) == 1)
		unlink(other);
	close(fd);
}

static void record(void)
{
	struct pagelab_record options = { .ring_bytes = PAGELAB_MIN_RING_BYTES };
	int fd = open(PAGELAB_DEVICE, O_RDONLY);

	strcpy(options.name, area.name);
	ioctl(fd, PAGELAB_IOC_RECORD, &options);
	close(fd);
}

static void require_whole_file(void)
{
	static u64 words[PAGES * PAGE / sizeof(u64)];
	int fd = open(file, O_RDONLY);
	size_t i;

	pl_test_require(read(fd, words, sizeof(words)) == sizeof(words), file);
	errno = EBADMSG;
	for (i = 0; i < ARRAY_SIZE(words); i++)
		pl_test_require(words[i] == i * sizeof(u64) / PAGE, file);
	close(fd);
}

static int fail_each_allocation(void (*operation)(void))
{
	bool injected = true;
	int nth;

	for (nth = 1; injected; nth++) {
		remount();
		if (operation == reconfigure || operation == record)
			rewrite();
		arm(nth);
		operation();
		injected = disarm();
		if (access(file, F_OK))
			pl_test_require(!mount_area(), "mounting");
		require_whole_file();
	}
	return nth - 2;
}

int main(void)
{
	static void (*const operations[])(void) = {
		remount, reconfigure, rewrite, fault, create_and_delete, record,
	};
	int injected = 0;
	size_t i;

	fail_nth = pl_test_open("/proc/thread-self", "fail-nth", O_RDWR);
	pl_test_area_init(&area);
	pl_test_make_file(area.lower, "file", PAGES);
	snprintf(file, sizeof(file), "%s/file", area.mountpoint);
	snprintf(other, sizeof(other), "%s/other", area.mountpoint);
	for (i = 0; i < ARRAY_SIZE(operations); i++)
		injected += fail_each_allocation(operations[i]);
	pl_test_area_destroy(&area);
	printf("%d\n", injected);
	return 0;
}
