// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "trial.h"

#define PAGE PL_TEST_PAGE_SIZE
#define PAGES PL_TRIAL_FILE_PAGES
#define HOT_PAGES 5
#define LONGEST 4

const char *const pl_trial_file_names[] = { "a", "b", "c" };

/* Some pages of one file. */
struct range {
	u32 file;
	u32 index;
	u32 count;
};

static u32 below(struct pl_trial *trial, u32 bound)
{
	return pl_random_below(&trial->rng, bound);
}

/* Half of all picks are among each file's first pages, so that policies differ. */
static struct range pick(struct pl_trial *trial)
{
	struct range range;

	range.file = below(trial, PL_TRIAL_FILES);
	range.index = below(trial, below(trial, 2) ? HOT_PAGES : PAGES);
	range.count = below(trial, 3) ? 1 : 1 + below(trial, LONGEST);
	range.count = min(range.count, PAGES - range.index);
	return range;
}

static u32 first_page(struct range range)
{
	return range.file * PAGES + range.index;
}

static void open_file(struct pl_trial *trial, u32 file)
{
	int fd = pl_test_open(trial->area.mountpoint, pl_trial_file_names[file],
			      trial->read_only ? O_RDONLY : O_RDWR | O_CREAT);

	if (!lseek(fd, 0, SEEK_END))
		pl_test_require(!ftruncate(fd, PAGES * PAGE), "ftruncate");
	trial->fds[file] = fd;
	trial->maps[file] = mmap(NULL, PAGES * PAGE,
				 PROT_READ | (trial->read_only ? 0 : PROT_WRITE),
				 MAP_SHARED, fd, 0);
	pl_test_require(trial->maps[file] != MAP_FAILED, "mmap");
}

static void close_file(struct pl_trial *trial, u32 file)
{
	munmap(trial->maps[file], PAGES * PAGE);
	close(trial->fds[file]);
}

/* The transfer may begin and end in the middle of a page. */
static void transfer(struct pl_trial *trial, struct range range, bool write)
{
	static char buffer[LONGEST * PAGE];
	u32 skip = below(trial, 2) * 100, fd = trial->fds[range.file];
	ssize_t len = range.count * PAGE - skip - below(trial, 2) * 100;
	off_t offset = range.index * PAGE + skip;

	pl_test_require((write ? pwrite(fd, buffer, len, offset) :
				 pread(fd, buffer, len, offset)) == len,
			write ? "pwrite" : "pread");
	pl_test_model_request(&trial->model, first_page(range), range.count);
}

/* The page is unmapped again, so that no later touch of it goes unseen. */
static void touch(struct pl_trial *trial, struct range range, bool write)
{
	u64 *word = trial->maps[range.file] + range.index * PAGE / sizeof(u64);
	u64 value = range.index;

	if (write)
		__atomic_store_n(word, value, __ATOMIC_RELAXED);
	else
		value = __atomic_load_n(word, __ATOMIC_RELAXED);
	pl_test_require(!trial->read_only || value == range.index, "wrong data");
	pl_test_require(!madvise(word, PAGE, MADV_DONTNEED), "madvise");
	pl_test_model_request(&trial->model, first_page(range), 1);
}

static void drop(struct pl_trial *trial, struct range range)
{
	int fd = trial->fds[range.file];
	char path[128];

	switch (below(trial, 4)) {
	case 0:
		range.count = PAGES - range.index;
		pl_test_require(!ftruncate(fd, range.index * PAGE) &&
				!ftruncate(fd, PAGES * PAGE), "ftruncate");
		break;
	case 1:
		snprintf(path, sizeof(path), "%s/%s", trial->area.mountpoint,
			 pl_trial_file_names[range.file]);
		pl_test_require(!unlink(path), path);
		transfer(trial, range, false);
		close_file(trial, range.file);
		open_file(trial, range.file);
		range = (struct range){ range.file, 0, PAGES };
		break;
	default:
		pl_test_require(!fallocate(fd, FALLOC_FL_PUNCH_HOLE |
					       FALLOC_FL_KEEP_SIZE,
					   range.index * PAGE, range.count * PAGE),
				"fallocate");
	}
	pl_test_model_drop(&trial->model, first_page(range), range.count);
}

void pl_trial_work(struct pl_trial *trial, unsigned int steps)
{
	while (steps--) {
		bool write = !trial->read_only && !below(trial, 4);
		struct range range = pick(trial);

		if (!trial->read_only && steps % 25 == 12)
			drop(trial, range);
		else if (!below(trial, 4))
			touch(trial, range, write);
		else
			transfer(trial, range, write);
	}
}

void pl_trial_resize(struct pl_trial *trial, u32 capacity)
{
	errno = -pl_test_area_set(&trial->area, "capacity_pages", "%u", capacity);
	pl_test_require(!errno, "capacity_pages");
	pl_test_model_resize(&trial->model, capacity);
}

void pl_trial_switch(struct pl_trial *trial, const char *policy)
{
	errno = -pl_test_area_set(&trial->area, "policy", "%s", policy);
	pl_test_require(!errno, policy);
	pl_test_model_switch(&trial->model, policy);
}

void pl_trial_init(struct pl_trial *trial, bool read_only)
{
	u32 file;

	trial->read_only = read_only;
	pl_test_area_init(&trial->area);
	for (file = 0; file < PL_TRIAL_FILES; file++)
		pl_test_make_file(trial->area.lower, pl_trial_file_names[file],
				  PAGES);
}

void pl_trial_begin(struct pl_trial *trial, const struct pl_config *config,
		    u64 seed, bool sets)
{
	u32 file;

	errno = -pl_test_area_mount(&trial->area,
				    "capacity=%u,policy=%s,seed=%llu%s,shadows=%s",
				    config->capacity, config->policy, seed,
				    sets ? ",sets" : "", config->shadows ?: "none");
	pl_test_require(!errno, "mount");
	pl_test_model_init(&trial->model, config, seed, sets);
	trial->rng.state = seed;
	for (file = 0; file < PL_TRIAL_FILES; file++)
		open_file(trial, file);
}

void pl_trial_end(struct pl_trial *trial)
{
	u32 file;

	for (file = 0; file < PL_TRIAL_FILES; file++)
		close_file(trial, file);
	pl_test_require(!pl_test_area_unmount(&trial->area), "umount");
	pl_test_model_destroy(&trial->model);
}

u32 pl_trial_cached_pages(const char *dir)
{
	u32 file, pages = 0;

	for (file = 0; file < PL_TRIAL_FILES; file++)
		pages += pl_test_cached_pages(dir, pl_trial_file_names[file]);
	return pages;
}

size_t pl_trial_policies(char names[PL_MAX_SHADOWS][PL_SPEC_LEN])
{
	struct pl_test_area area;
	const char *list, *name;
	size_t len, count = 0;

	pl_test_area_init(&area);
	pl_test_require(!pl_test_area_mount(&area, "capacity=1"), "mount");
	list = pl_test_area_text(&area, "available_policies");
	while ((name = pl_spec_next(&list, &len))) {
		pl_test_require(count < PL_MAX_SHADOWS,
				"the policies no longer fit in one area");
		snprintf(names[count++], PL_SPEC_LEN, "%.*s", (int)len, name);
	}
	pl_test_area_destroy(&area);
	return count;
}
