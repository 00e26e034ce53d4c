// SPDX-License-Identifier: GPL-2.0
/* An area's folder in sysfs: what it shows, takes and refuses. */
#include <fcntl.h>
#include <sys/stat.h>

#include "area.h"
#include "unprivileged.h"

#include <kselftest_harness.h>

#define FILE_PAGES 64

#define GET(...) pl_test_area_get(&self->area, __VA_ARGS__)
#define SET(...) pl_test_area_set(&self->area, __VA_ARGS__)
#define TEXT(file) pl_test_area_text(&self->area, file)

/* The textbook's example of Belady's anomaly. */
static const int belady[] = { 1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5 };

FIXTURE(sysfs) {
	struct pl_test_area area;
	int fd;
};

FIXTURE_SETUP(sysfs)
{
	pl_test_area_init(&self->area);
	pl_test_make_file(self->area.lower, "data", FILE_PAGES);
	ASSERT_EQ(0, pl_test_area_mount(&self->area,
					"policy=lru,capacity=3,shadows=fifo"));
	self->fd = pl_test_open(self->area.mountpoint, "data", O_RDONLY);
}

FIXTURE_TEARDOWN(sysfs)
{
	close(self->fd);
	pl_test_area_destroy(&self->area);
}

static void read_belady(int fd)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(belady); i++)
		pl_test_read_pages(fd, belady[i], 1);
}

static bool exists(const struct pl_test_area *area, const char *file)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/fs/pagelab/%s/%s", area->name, file);
	return !access(path, F_OK);
}

TEST_F(sysfs, counts_the_textbook_example)
{
	read_belady(self->fd);
	EXPECT_EQ(12, GET("stats/requests"));
	EXPECT_EQ(2, GET("stats/hits"));
	EXPECT_EQ(10, GET("stats/faults"));
	EXPECT_EQ(7, GET("stats/evictions"));
	EXPECT_EQ(0, GET("stats/refaults"));
	EXPECT_EQ(10, GET("stats/lower_reads"));
	EXPECT_EQ(0, GET("stats/lower_writes"));
	EXPECT_EQ(3, GET("resident_pages"));
	EXPECT_EQ(0, GET("lingering_pages"));
	EXPECT_LT(0, GET("bookkeeping_bytes"));
	EXPECT_EQ(12, GET("policies/lru/requests"));
	EXPECT_EQ(10, GET("policies/lru/faults"));
	EXPECT_EQ(12, GET("policies/fifo/requests"));
	EXPECT_EQ(9, GET("policies/fifo/faults"));
}

TEST_F(sysfs, takes_sizes_in_every_spelling)
{
	static const struct {
		const char *file, *text;
		u64 pages;
	} cases[] = {
		{ "capacity_pages", "100\n", 100 },
		{ "capacity_pages", "1M", 256 },
		{ "capacity_pages", "64kib", 16 },
		{ "capacity_bytes", "8192\n", 2 },
		{ "capacity_bytes", "12289", 3 },
		{ "capacity_bytes", "2MB", 512 },
		{ "capacity_bytes", "1T", 1 << 28 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(0, SET(cases[i].file, "%s", cases[i].text));
		EXPECT_EQ(cases[i].pages, GET("capacity_pages"));
		EXPECT_EQ(cases[i].pages * PL_TEST_PAGE_SIZE,
			  GET("capacity_bytes"));
	}
}

TEST_F(sysfs, a_shrink_returns_once_the_pages_are_gone)
{
	ASSERT_EQ(0, SET("capacity_pages", "%d", FILE_PAGES));
	pl_test_read_pages(self->fd, 0, FILE_PAGES);
	EXPECT_EQ(FILE_PAGES, pl_test_cached_pages(self->area.mountpoint, "data"));
	ASSERT_EQ(0, SET("capacity_pages", "5"));
	EXPECT_EQ(5, pl_test_cached_pages(self->area.mountpoint, "data"));
	EXPECT_EQ(5, GET("resident_pages"));
	EXPECT_EQ(FILE_PAGES - 5, GET("stats/evictions"));
}

TEST_F(sysfs, a_switch_keeps_the_pages)
{
	pl_test_read_pages(self->fd, 0, 3);
	ASSERT_EQ(0, SET("policy", "CLOCK:Insert=0\n"));
	EXPECT_STREQ("clock:insert=0", TEXT("policy"));
	pl_test_read_pages(self->fd, 0, 3);
	EXPECT_EQ(3, GET("stats/faults"));
	EXPECT_EQ(3, GET("stats/lower_reads"));
	EXPECT_EQ(3, GET("policies/clock:insert=0/requests"));
	EXPECT_EQ(0, GET("policies/clock:insert=0/faults"));
	EXPECT_FALSE(exists(&self->area, "policies/lru"));
}

TEST_F(sysfs, shadows_come_and_go)
{
	read_belady(self->fd);
	ASSERT_EQ(0, SET("shadows", "fwf,fifo\n"));
	EXPECT_STREQ("fwf,fifo", TEXT("shadows"));
	EXPECT_EQ(9, GET("policies/fifo/faults"));
	EXPECT_EQ(0, GET("policies/fwf/requests"));

	ASSERT_EQ(0, SET("shadows", "\n"));
	EXPECT_FALSE(exists(&self->area, "policies/fifo"));
	EXPECT_FALSE(exists(&self->area, "policies/fwf"));
	EXPECT_EQ(10, GET("policies/lru/faults"));
}

TEST_F(sysfs, a_shadow_can_become_the_active_policy_too)
{
	read_belady(self->fd);
	ASSERT_EQ(0, SET("policy", "fifo"));
	EXPECT_STREQ("fifo", TEXT("shadows"));
	ASSERT_EQ(0, SET("shadows", "none"));
	EXPECT_EQ(0, GET("policies/fifo/requests"));
}

TEST_F(sysfs, a_refusal_changes_nothing)
{
	static const char *const cases[][2] = {
		{ "policy", "nonesuch" },
		{ "policy", "opt" },
		{ "policy", "\n" },
		{ "policy", "fifo,fwf" },
		{ "policy", "clock:insert=2" },
		{ "policy", "fifo:depth=1" },
		{ "shadows", "fwf,nonesuch" },
		{ "shadows", "fwf,fwf" },
		{ "capacity_pages", "0" },
		{ "capacity_pages", "-1" },
		{ "capacity_pages", "12 monkeys" },
		{ "capacity_pages", "10%" },
		{ "capacity_pages", "18446744073709551621" },
		{ "capacity_bytes", "4095" },
		{ "mmap_window", "65537" },
		{ "mmap_window", "wide" },
	};
	u64 window = GET("mmap_window");
	size_t i;

	read_belady(self->fd);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		int ret = SET(cases[i][0], "%s", cases[i][1]);

		EXPECT_TRUE(ret == -EINVAL || ret == -ERANGE)
			TH_LOG("%s=%s gave %d", cases[i][0], cases[i][1], ret);
	}
	EXPECT_STREQ("lru", TEXT("policy"));
	EXPECT_STREQ("fifo", TEXT("shadows"));
	EXPECT_EQ(3, GET("capacity_pages"));
	EXPECT_EQ(window, GET("mmap_window"));
	EXPECT_EQ(10, GET("policies/lru/faults"));
	EXPECT_EQ(9, GET("policies/fifo/faults"));
}

TEST_F(sysfs, changes_need_cap_sys_admin)
{
	pl_test_set_admin(false);
	EXPECT_EQ(-EPERM, SET("policy", "fifo"));
	EXPECT_EQ(-EPERM, SET("shadows", "fwf"));
	EXPECT_EQ(-EPERM, SET("capacity_pages", "9"));
	EXPECT_EQ(-EPERM, SET("capacity_bytes", "1M"));
	EXPECT_EQ(-EPERM, SET("mmap_window", "9"));
	EXPECT_STREQ("lru", TEXT("policy"));
	EXPECT_EQ(3, GET("capacity_pages"));
	pl_test_set_admin(true);
}

TEST_F(sysfs, areas_are_independent)
{
	struct pl_test_area other;
	int fd;

	pl_test_area_init(&other);
	pl_test_make_file(other.lower, "data", FILE_PAGES);
	ASSERT_EQ(0, pl_test_area_mount(&other, "policy=fifo,capacity=4"));
	fd = pl_test_open(other.mountpoint, "data", O_RDONLY);
	read_belady(fd);
	close(fd);
	EXPECT_EQ(10, pl_test_area_get(&other, "stats/faults"));
	EXPECT_EQ(0, GET("stats/requests"));

	EXPECT_EQ(0, pl_test_area_unmount(&other));
	EXPECT_FALSE(exists(&other, ""));
	EXPECT_TRUE(exists(&self->area, ""));
	pl_test_area_destroy(&other);
}

TEST_F(sysfs, an_open_file_outlives_its_area)
{
	char dir[64], text[32];
	int fd;

	snprintf(dir, sizeof(dir), "/sys/fs/pagelab/%s", self->area.name);
	fd = pl_test_open(dir, "capacity_pages", O_RDWR);
	close(self->fd);
	self->fd = -1;
	ASSERT_EQ(0, pl_test_area_unmount(&self->area));
	EXPECT_EQ(-1, read(fd, text, sizeof(text)));
	EXPECT_EQ(-1, write(fd, "9", 1));
	close(fd);
}

TEST_HARNESS_MAIN
