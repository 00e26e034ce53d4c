// SPDX-License-Identifier: GPL-2.0
/* What mappings let an area see, and the ways in which they could wedge it. */
#include <kselftest_harness.h>
#include <fcntl.h>
#include <linux/mman.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include "stack.h"

#define counter(name) pl_test_area_get(&self->area, name)
#define configure(file, value) \
	ASSERT_EQ(0, pl_test_area_set(&self->area, file, value))

FIXTURE(mapping) {
	struct pl_test_area area;
};

FIXTURE_SETUP(mapping)
{
	stack_up(&self->area, "ext4", "capacity=64");
}

FIXTURE_TEARDOWN(mapping)
{
	stack_down(&self->area);
}

static void touch(const char *map, int page)
{
	(void)__atomic_load_n(map + page * PAGE, __ATOMIC_SEQ_CST);
}

static void loop(const char *map, int pages, int rounds)
{
	int i;

	for (i = 0; i < pages * rounds; i++)
		touch(map, i % pages);
}

TEST_F(mapping, a_loop_one_page_too_long_always_faults)
{
	loop(map_new_file("file", 65), 65, 10);
	EXPECT_EQ(650U, counter("stats/requests"));
	EXPECT_EQ(650U, counter("stats/faults"));
	EXPECT_EQ(650U, counter("stats/lower_reads"));
	EXPECT_EQ(64U, pl_test_cached_pages(".", "file"));
}

TEST_F(mapping, the_window_hides_hits_on_just_that_many_pages)
{
	const char *map = map_new_file("file", 9);

	loop(map, 8, 10);
	EXPECT_EQ(8U, counter("stats/requests"));
	configure("mmap_window", "8");
	loop(map, 9, 10);
	EXPECT_EQ(8U + 90, counter("stats/requests"));
	EXPECT_EQ(9U, counter("stats/faults"));
}

TEST_F(mapping, a_window_of_one_gives_the_textbook_counts)
{
	static const int pages[] = { 1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5 };
	const char *map = map_new_file("file", 6);
	size_t i;

	configure("capacity_pages", "3");
	configure("mmap_window", "1");
	configure("shadows", "fifo");
	for (i = 0; i < ARRAY_SIZE(pages); i++)
		touch(map, pages[i]);
	EXPECT_EQ(12U, counter("stats/requests"));
	EXPECT_EQ(10U, counter("stats/faults"));
	EXPECT_EQ(9U, counter("policies/fifo/faults"));
}

/* One instruction, whose source and destination each straddle two pages. */
static void move_across(char *map, int from, int to)
{
	char *source = map + from * PAGE - 4, *target = map + to * PAGE - 4;

#ifdef __x86_64__
	asm volatile("movsq" : "+S"(source), "+D"(target) : : "memory");
#else
	memmove(target, source, 8);
#endif
}

static void wait_for_lingerers(const struct pl_test_area *area)
{
	while (pl_test_area_get(area, "lingering_pages"))
		usleep(20000);
}

TEST_F(mapping, an_instruction_gets_more_pages_than_the_area_has)
{
	char *map = map_new_file("file", 8);

	configure("capacity_pages", "1");
	configure("mmap_window", "1");
	memcpy(map + PAGE - 4, "straddle", 8);
	move_across(map, 1, 4);
	move_across(map, 4, 7);
	EXPECT_EQ(0, memcmp(map + 7 * PAGE - 4, "straddle", 8));
	wait_for_lingerers(&self->area);
	EXPECT_EQ(1U, pl_test_cached_pages(".", "file"));
}

TEST_F(mapping, mru_does_not_starve_an_instruction)
{
	char *map = map_new_file("file", 80);

	configure("policy", "mru");
	memcpy(map + PAGE - 4, "straddle", 8);
	loop(map, 64, 1);
	move_across(map, 1, 70);
	move_across(map, 70, 75);
	EXPECT_EQ(0, memcmp(map + 75 * PAGE - 4, "straddle", 8));
}

TEST_F(mapping, system_calls_between_a_file_and_its_own_mapping)
{
	char *map = map_new_file("file", 12), expected[3 * PAGE];
	int fd = open("file", O_RDWR);
	size_t i;

	for (i = 0; i < sizeof(expected); i++)
		expected[i] = i % 253;
	memcpy(map + 5, expected, sizeof(expected));
	configure("capacity_pages", "1");
	ASSERT_EQ(3 * PAGE, pwrite(fd, map + 5, 3 * PAGE, 4 * PAGE));
	ASSERT_EQ(3 * PAGE, pread(fd, map + 8 * PAGE + 9, 3 * PAGE, 4 * PAGE));
	EXPECT_EQ(0, memcmp(map + 8 * PAGE + 9, expected, sizeof(expected)));
}

#define COUNTERS 6
#define WORKERS 4
#define ROUNDS 100

static int count_up(void *map)
{
	int i;

	for (i = 0; i < COUNTERS * ROUNDS; i++)
		__atomic_fetch_add((int *)((char *)map + i % COUNTERS * PAGE), 1,
				   __ATOMIC_SEQ_CST);
	return 0;
}

TEST_F(mapping, processes_lose_no_update)
{
	char *map = map_new_file("file", COUNTERS);
	pid_t workers[WORKERS];
	int i, fd, sum;

	configure("capacity_pages", "2");
	for (i = 0; i < WORKERS; i++)
		workers[i] = spawn(count_up, map);
	for (i = 0; i < WORKERS; i++)
		EXPECT_EQ(0, reap(workers[i]));
	munmap(map, COUNTERS * PAGE);

	stack_peel(&self->area);
	fd = open("file", O_RDONLY);
	for (i = 0; i < COUNTERS; i++) {
		ASSERT_EQ(4, pread(fd, &sum, 4, i * PAGE));
		EXPECT_EQ(WORKERS * ROUNDS, sum);
	}
}

/* The device stores into pages that the area wants to evict meanwhile. */
TEST_F(mapping, a_direct_read_into_a_mapping_is_not_lost)
{
	const u64 *map = map_new_file("file", 32);
	int i, fd;

	pl_test_make_file(self->area.lower, "source", 32);
	fd = open(below(&self->area, "source"), O_RDONLY | O_DIRECT);
	configure("capacity_pages", "2");
	ASSERT_EQ(32 * PAGE, read(fd, (void *)map, 32 * PAGE));
	wait_for_lingerers(&self->area);
	EXPECT_GE(2U, pl_test_cached_pages(".", "file"));
	for (i = 0; i < 32; i++)
		EXPECT_EQ((u64)i, map[(i + 1) * PAGE / sizeof(*map) - 1]);
}

TEST_F(mapping, a_shrink_says_when_pinned_pages_stay)
{
	struct iovec pinned = { map_new_file("file", 8), 8 * PAGE };
	int ends[2];

	memset(pinned.iov_base, 1, pinned.iov_len);
	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(8 * PAGE, vmsplice(ends[1], &pinned, 1, 0));
	EXPECT_EQ(-EBUSY, pl_test_area_set(&self->area, "capacity_pages", "2"));
	EXPECT_EQ(2U, counter("capacity_pages"));
	EXPECT_EQ(6U, counter("lingering_pages"));

	close(ends[0]);
	close(ends[1]);
	configure("capacity_pages", "2");
	EXPECT_EQ(2U, pl_test_cached_pages(".", "file"));
}

#define HUGE_PAGES 512

/* With CONFIG_READ_ONLY_THP_FOR_FS, the kernel can make one folio of a text. */
TEST_F(mapping, a_request_for_huge_pages_changes_no_data)
{
	const size_t size = HUGE_PAGES * PAGE;
	void *map = aligned_alloc(size, size);
	int fd;

	pl_test_make_file(self->area.lower, "text", HUGE_PAGES);
	configure("capacity_pages", "4M");
	fd = open("text", O_RDONLY);
	pl_test_read_pages(fd, 0, HUGE_PAGES);
	ASSERT_EQ(map, mmap(map, size, PROT_READ | PROT_EXEC,
			    MAP_PRIVATE | MAP_FIXED, fd, 0));
	EXPECT_EQ(-1, madvise(map, size, MADV_COLLAPSE));
	pl_test_read_pages(fd, 0, HUGE_PAGES);
	close(fd);
}

static int touch_second_page(void *map)
{
	touch(map, 1);
	return 0;
}

TEST_F(mapping, a_page_beyond_the_end_is_a_bus_error)
{
	char *map = map_new_file("file", 2);

	EXPECT_EQ(0, reap(spawn(touch_second_page, map)));
	ASSERT_EQ(0, truncate("file", PAGE));
	EXPECT_EQ(128 + SIGBUS, reap(spawn(touch_second_page, map)));
	EXPECT_EQ(0U, counter("resident_pages"));
}

TEST_HARNESS_MAIN
