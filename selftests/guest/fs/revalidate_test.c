// SPDX-License-Identifier: GPL-2.0
/* Discarding the cache of a file that changed below loses no store above. */
#include <kselftest_harness.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "stack.h"

#define shell(command) pl_test_require(!system(command), command)

/* The lower filesystem is on a disk that can be held up. */
FIXTURE(revalidate) {
	struct pl_test_area area;
	int fd;
};

FIXTURE_SETUP(revalidate)
{
	shell("modprobe dm-mod; dmsetup create --noudevsync slow --table \"0 131072 linear $PAGELAB_SPARE_DISK 0\"");
	shell("dmsetup mknodes slow && mkfs.ext4 -qF -b 4096 /dev/mapper/slow");
	pl_test_area_init(&self->area);
	ASSERT_EQ(0, mount("/dev/mapper/slow", self->area.lower, "ext4",
			   MS_NOATIME, NULL));
	pl_test_make_file(self->area.lower, "file", 2);
	ASSERT_EQ(0, pl_test_area_mount(&self->area, "capacity=4"));
	self->fd = pl_test_open(self->area.mountpoint, "file", O_RDWR);
}

FIXTURE_TEARDOWN(revalidate)
{
	shell("dmsetup resume --noudevsync slow");
	close(self->fd);
	stack_down(&self->area);
	shell("dmsetup remove --noudevsync slow");
}

static int read_second_page(void *fd)
{
	pl_test_read_pages(*(int *)fd, 1, 1);
	return 0;
}

static int get_status(void *fd)
{
	struct stat status;

	return fstat(*(int *)fd, &status);
}

static int store(void *fd)
{
	char *map = mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, *(int *)fd, 0);

	*map = 'x';
	return 0;
}

/* Runs @fn in a child, until that has ended or waits in the kernel. */
static pid_t run_until_stuck(int (*fn)(void *fd), int *fd)
{
	pid_t child = spawn(fn, fd);
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/stat", child);
	do
		usleep(200000);
	while (!strchr("DZ", strrchr(get_text(path), ')')[2]));
	return child;
}

/* fstat() sees the change, and then has to wait for a read that is held up. */
TEST_F(revalidate, keeps_a_store_that_is_made_meanwhile)
{
	const struct timespec old[2] = { { 1000, 0 }, { 1000, 0 } };
	pid_t reader, observer, writer;
	char byte;

	pl_test_read_pages(self->fd, 0, 1);
	ASSERT_EQ(0, utimensat(AT_FDCWD, below(&self->area, "file"), old, 0));
	shell("dmsetup suspend --nolockfs slow");
	reader = run_until_stuck(read_second_page, &self->fd);
	observer = run_until_stuck(get_status, &self->fd);
	writer = run_until_stuck(store, &self->fd);
	shell("dmsetup resume --noudevsync slow");

	EXPECT_EQ(0, reap(reader));
	EXPECT_EQ(0, reap(observer));
	EXPECT_EQ(0, reap(writer));
	ASSERT_EQ(1, pread(self->fd, &byte, 1, 0));
	EXPECT_EQ('x', byte);
}

TEST_HARNESS_MAIN
