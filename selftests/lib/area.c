// SPDX-License-Identifier: GPL-2.0
/* Areas for tests in the guest. */
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "area.h"

#define FORMAT(buffer, format)						\
	do {								\
		va_list _args;						\
									\
		va_start(_args, format);				\
		vsnprintf(buffer, sizeof(buffer), format, _args);	\
		va_end(_args);						\
	} while (0)

/* Aborts, since the harness takes some exit statuses for verdicts. */
void pl_test_require(bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "# %s: %m\n", what);
	abort();
}

void pl_test_area_init(struct pl_test_area *area)
{
	static unsigned int serial;
	char name[sizeof(area->name)];

	snprintf(name, sizeof(name), "t%d-%u", getpid(), serial++);
	memcpy(area->name, name, sizeof(name));
	snprintf(area->lower, sizeof(area->lower), "/scratch/%s.lower", name);
	snprintf(area->mountpoint, sizeof(area->mountpoint), "/scratch/%s",
		 name);
	pl_test_require(!mkdir(area->lower, 0755), area->lower);
	pl_test_require(!mkdir(area->mountpoint, 0755), area->mountpoint);
}

int pl_test_area_mount(const struct pl_test_area *area, const char *format, ...)
{
	char given[2048], options[sizeof(given) + 64];

	FORMAT(given, format);
	snprintf(options, sizeof(options), "name=%s,%s", area->name, given);
	return mount(area->lower, area->mountpoint, "pagelab", 0, options) ?
		-errno : 0;
}

int pl_test_area_unmount(const struct pl_test_area *area)
{
	return umount(area->mountpoint) ? -errno : 0;
}

static int remove_entry(const char *path, const struct stat *status, int type,
			struct FTW *position)
{
	remove(path);
	return 0;
}

void pl_test_area_destroy(const struct pl_test_area *area)
{
	umount2(area->mountpoint, MNT_DETACH);
	rmdir(area->mountpoint);
	nftw(area->lower, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static int open_sysfs(const struct pl_test_area *area, const char *file,
		      int flags)
{
	char dir[64];

	snprintf(dir, sizeof(dir), "/sys/fs/pagelab/%s", area->name);
	return pl_test_open(dir, file, flags);
}

const char *pl_test_area_text(const struct pl_test_area *area, const char *file)
{
	static __thread char text[PL_TEST_PAGE_SIZE + 1];
	int fd = open_sysfs(area, file, O_RDONLY);
	ssize_t len = read(fd, text, sizeof(text) - 1);

	pl_test_require(len >= 0, file);
	close(fd);
	text[len - (len && text[len - 1] == '\n')] = '\0';
	return text;
}

u64 pl_test_area_get(const struct pl_test_area *area, const char *format, ...)
{
	const char *text;
	char file[256], *end;
	u64 value;

	FORMAT(file, format);
	text = pl_test_area_text(area, file);
	value = strtoull(text, &end, 10);
	errno = EINVAL;
	pl_test_require(end > text && !*end, file);
	return value;
}

int pl_test_area_set(const struct pl_test_area *area, const char *file,
		     const char *format, ...)
{
	int ret, fd = open_sysfs(area, file, O_WRONLY);
	char text[PL_TEST_PAGE_SIZE];

	FORMAT(text, format);
	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

int pl_test_open(const char *dir, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, flags | O_CLOEXEC, 0644);
	pl_test_require(fd >= 0, path);
	return fd;
}

void pl_test_make_file(const char *dir, const char *name, u32 pages)
{
	int fd = pl_test_open(dir, name, O_WRONLY | O_CREAT | O_TRUNC);
	u64 page[PL_TEST_PAGE_SIZE / sizeof(u64)];
	size_t word;
	u32 index;

	for (index = 0; index < pages; index++) {
		for (word = 0; word < ARRAY_SIZE(page); word++)
			page[word] = index;
		pl_test_require(write(fd, page, sizeof(page)) == sizeof(page),
				name);
	}
	pl_test_require(!fdatasync(fd), name);
	posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	close(fd);
}

void pl_test_read_pages(int fd, u32 index, u32 count)
{
	const size_t words = PL_TEST_PAGE_SIZE / sizeof(u64);
	ssize_t bytes = (size_t)count * PL_TEST_PAGE_SIZE;
	u64 *data = malloc(bytes);
	u32 i;

	pl_test_require(pread(fd, data, bytes,
			      (off_t)index * PL_TEST_PAGE_SIZE) == bytes,
			"pread");
	errno = EILSEQ;
	for (i = 0; i < count; i++)
		pl_test_require(data[i * words] == index + i &&
				data[(i + 1) * words - 1] == index + i,
				"a page holds the wrong data");
	free(data);
}

u32 pl_test_cached_pages(const char *dir, const char *name)
{
	int fd = pl_test_open(dir, name, O_RDONLY);
	off_t size = lseek(fd, 0, SEEK_END);
	u32 i, cached = 0, pages = DIV_ROUND_UP(size, PL_TEST_PAGE_SIZE);
	unsigned char *present = pl_calloc(pages, 1);
	void *map;

	if (size) {
		map = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);
		pl_test_require(map != MAP_FAILED &&
				!mincore(map, size, present), name);
		munmap(map, size);
	}
	for (i = 0; i < pages; i++)
		cached += present[i] & 1;
	free(present);
	close(fd);
	return cached;
}
