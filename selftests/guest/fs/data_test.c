// SPDX-License-Identifier: GPL-2.0
/* Every way to move data works in an area too small to hold it. */
#include <kselftest_harness.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>

#include "stack.h"

#define CAPACITY 4
#define SIZE (20 * PAGE + 123)
#define GIB (1LL << 30)

#define counter(name) pl_test_area_get(&self->area, name)

static _Alignas(PAGE) char pattern[SIZE];
static _Alignas(PAGE) char got[SIZE + PAGE];
static const char zeros[SIZE];

FIXTURE(data) {
	struct pl_test_area area;
	int fd;
};

FIXTURE_VARIANT(data) {
	const char *type;
};

FIXTURE_VARIANT_ADD(data, ext4) { .type = "ext4" };
FIXTURE_VARIANT_ADD(data, xfs) { .type = "xfs" };
FIXTURE_VARIANT_ADD(data, tmpfs) { .type = "tmpfs" };

FIXTURE_SETUP(data)
{
	size_t i;

	for (i = 0; i < SIZE; i++)
		pattern[i] = 1 + i % 251;
	stack_up(&self->area, variant->type, "capacity=4");
	self->fd = open("file", O_RDWR | O_CREAT, 0644);
	ASSERT_EQ(SIZE, write(self->fd, pattern, SIZE));
}

FIXTURE_TEARDOWN(data)
{
	close(self->fd);
	stack_down(&self->area);
}

static bool holds(int fd, off_t pos, const char *expected, ssize_t len)
{
	return pread(fd, got, len, pos) == len && !memcmp(got, expected, len);
}

static bool is_pattern(const char *path)
{
	int fd = open(path, O_RDONLY);
	bool same = read(fd, got, sizeof(got)) == SIZE &&
		    !memcmp(got, pattern, SIZE);

	close(fd);
	return same;
}

TEST_F(data, fsync_makes_the_lower_file_whole_and_leaves_it_uncached)
{
	ASSERT_EQ(0, fsync(self->fd));
	EXPECT_EQ(21U, counter("stats/lower_writes"));
	EXPECT_EQ(0U, counter("stats/lower_reads"));
	EXPECT_TRUE(is_pattern("file"));
	EXPECT_EQ(21U, counter("stats/lower_reads"));
	EXPECT_EQ(CAPACITY, (int)pl_test_cached_pages(".", "file"));
	if (strcmp(variant->type, "tmpfs"))
		EXPECT_EQ(0U, pl_test_cached_pages(self->area.lower, "file"));
	EXPECT_TRUE(is_pattern(below(&self->area, "file")));
}

TEST_F(data, a_page_that_the_kernel_reclaimed_is_a_refault)
{
	ASSERT_EQ(0, fsync(self->fd));
	close(self->fd);
	/* The first takes the pages, and the second may take the inode. */
	ASSERT_EQ(0, put_text("/proc/sys/vm/drop_caches", "3"));
	ASSERT_EQ(0, put_text("/proc/sys/vm/drop_caches", "2"));
	self->fd = open("file", O_RDONLY);
	EXPECT_TRUE(holds(self->fd, 18 * PAGE, pattern + 18 * PAGE, 2 * PAGE));
	EXPECT_EQ(21U, counter("stats/faults"));
	EXPECT_EQ(2U, counter("stats/refaults"));
	EXPECT_EQ(2U, counter("stats/lower_reads"));
}

TEST_F(data, append_and_truncate_on_open)
{
	int fd = open("file", O_WRONLY | O_APPEND);

	ASSERT_EQ(4, pwrite(fd, "tail", 4, 0));
	close(fd);
	EXPECT_TRUE(holds(self->fd, 0, pattern, SIZE));
	EXPECT_TRUE(holds(self->fd, SIZE, "tail", 4));

	close(open("file", O_WRONLY | O_TRUNC));
	EXPECT_EQ(0U, counter("resident_pages"));
	EXPECT_EQ(0, pread(self->fd, got, 1, 0));
	ASSERT_EQ(0, ftruncate(self->fd, SIZE));
	EXPECT_TRUE(holds(self->fd, 0, zeros, SIZE));
}

TEST_F(data, holes_and_offsets_past_4_gib)
{
	struct stat status;

	ASSERT_EQ(PAGE, pwrite(self->fd, pattern, PAGE, 5 * GIB + 7));
	EXPECT_TRUE(holds(self->fd, 4 * GIB - 100, zeros, SIZE));
	EXPECT_EQ(5 * GIB, lseek(self->fd, GIB, SEEK_DATA));
	EXPECT_EQ(21 * PAGE, lseek(self->fd, 0, SEEK_HOLE));
	EXPECT_TRUE(holds(self->fd, 5 * GIB + 7, pattern, PAGE));
	EXPECT_TRUE(holds(self->fd, 0, pattern, SIZE));
	ASSERT_EQ(0, stat(below(&self->area, "file"), &status));
	EXPECT_EQ(5 * GIB + 7 + PAGE, status.st_size);
	EXPECT_GT(100000, status.st_blocks);
}

TEST_F(data, unwritten_data_has_blocks)
{
	struct stat status;

	ASSERT_EQ(0, put_text("small", "text"));
	ASSERT_EQ(0, stat("small", &status));
	EXPECT_EQ(PAGE / 512, status.st_blocks);
}

TEST_F(data, fallocate_reserves_and_punches)
{
	const int punch = FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE;

	ASSERT_EQ(0, fallocate(self->fd, punch, 17 * PAGE + 5, 2 * PAGE));
	EXPECT_EQ(CAPACITY - 1U, counter("resident_pages"));
	memset(pattern + 17 * PAGE + 5, 0, 2 * PAGE);
	EXPECT_TRUE(holds(self->fd, 0, pattern, SIZE));

	ASSERT_EQ(0, fallocate(self->fd, FALLOC_FL_KEEP_SIZE, 0, 3 * SIZE));
	EXPECT_EQ(SIZE, lseek(self->fd, 0, SEEK_END));
	ASSERT_EQ(0, fallocate(self->fd, 0, SIZE, SIZE));
	EXPECT_EQ(2 * SIZE, lseek(self->fd, 0, SEEK_END));
	EXPECT_TRUE(holds(self->fd, SIZE, zeros, SIZE));
	ASSERT_EQ(-1, fallocate(self->fd, FALLOC_FL_COLLAPSE_RANGE, 0, PAGE));
	EXPECT_EQ(EOPNOTSUPP, errno);
}

TEST_F(data, direct_io_is_counted_and_written_through)
{
	int fd = open("direct", O_RDWR | O_CREAT | O_DIRECT, 0644);
	int lower = open(below(&self->area, "direct"), O_RDONLY);

	ASSERT_EQ(2 * PAGE, write(fd, pattern, 2 * PAGE));
	EXPECT_TRUE(holds(lower, 0, pattern, 2 * PAGE));
	EXPECT_TRUE(holds(fd, 0, pattern, 2 * PAGE));
	EXPECT_EQ(2U, counter("stats/hits"));
	close(lower);
	close(fd);
}

TEST_F(data, splice_sendfile_and_copy_file_range)
{
	int ends[2], fd = open("copy", O_RDWR | O_CREAT, 0644);
	off_t from = 0;

	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(8 * PAGE, splice(self->fd, &from, ends[1], NULL, 8 * PAGE, 0));
	/* What the pipe holds is evicted by now. */
	EXPECT_TRUE(holds(self->fd, 0, pattern, SIZE));
	ASSERT_EQ(8 * PAGE, splice(ends[0], NULL, fd, NULL, 8 * PAGE, 0));
	ASSERT_EQ(5 * PAGE + 1, sendfile(fd, self->fd, &from, 5 * PAGE + 1));
	while (from < SIZE)
		ASSERT_LT(0, copy_file_range(self->fd, &from, fd, NULL, SIZE, 0));
	close(fd);
	EXPECT_TRUE(is_pattern("copy"));
}

TEST_F(data, an_unlinked_file_lives_until_it_is_closed)
{
	ASSERT_EQ(0, unlink("file"));
	ASSERT_EQ(SIZE, pwrite(self->fd, pattern, SIZE, SIZE));
	EXPECT_TRUE(holds(self->fd, 0, pattern, SIZE));
	EXPECT_TRUE(holds(self->fd, SIZE, pattern, SIZE));
	EXPECT_EQ(CAPACITY, (int)counter("resident_pages"));
	close(self->fd);
	EXPECT_EQ(0U, counter("resident_pages"));
}

TEST_F(data, a_private_mapping_keeps_its_changes_to_itself)
{
	char *map = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE,
			 self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	map[PAGE] = 0;
	EXPECT_TRUE(is_pattern("file"));
	pattern[PAGE] = 0;
	EXPECT_EQ(0, memcmp(map, pattern, SIZE));
	munmap(map, SIZE);
}

TEST_F(data, a_store_beyond_the_end_never_becomes_data)
{
	char *map = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED,
			 self->fd, 0);

	ASSERT_NE(MAP_FAILED, map);
	map[SIZE + 10] = 'x';
	ASSERT_EQ(0, ftruncate(self->fd, SIZE + 100));
	EXPECT_TRUE(holds(self->fd, SIZE, zeros, 100));
	map[SIZE + 200] = 'x';
	ASSERT_EQ(1, pwrite(self->fd, "y", 1, SIZE + 300));
	EXPECT_TRUE(holds(self->fd, SIZE, zeros, 300));
	munmap(map, SIZE);
}

TEST_F(data, a_bad_buffer_changes_nothing)
{
	char *map = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	ASSERT_EQ(0, mprotect(map + PAGE, PAGE, PROT_NONE));
	EXPECT_EQ(-1, pwrite(self->fd, map + PAGE, PAGE, 0));
	EXPECT_EQ(-1, pread(self->fd, map + PAGE, PAGE, 0));
	EXPECT_EQ(EFAULT, errno);

	/* Half of a whole-page write must not leave the other half undefined. */
	EXPECT_EQ(PAGE / 2, pwrite(self->fd, map + PAGE / 2, PAGE, 2 * PAGE));
	memset(pattern + 2 * PAGE, 0, PAGE / 2);
	EXPECT_TRUE(is_pattern("file"));
}

TEST_HARNESS_MAIN
