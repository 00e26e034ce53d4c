/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Areas for tests in the guest, through mount(2) and sysfs. A helper that
 * returns no status ends the test with a message if it fails.
 */
#ifndef _PL_SELFTESTS_AREA_H
#define _PL_SELFTESTS_AREA_H

#include <pagelab/port.h>

#define PL_TEST_PAGE_SIZE 4096

/**
 * struct pl_test_area - an area with folders of its own on /scratch
 * @name: unique to it
 * @lower: the lower directory
 * @mountpoint: where it is, or will be, mounted
 */
struct pl_test_area {
	char name[32];
	char lower[64];
	char mountpoint[64];
};

/* Ends the test, naming @what and errno, unless @condition holds. */
void pl_test_require(bool condition, const char *what);

/* Names the area and makes its folders, so that @lower can be filled. */
void pl_test_area_init(struct pl_test_area *area);

/* @format gives mount options besides name=. Returns 0 or a negative errno. */
__printf(2, 3)
int pl_test_area_mount(const struct pl_test_area *area, const char *format, ...);
int pl_test_area_unmount(const struct pl_test_area *area);

/* Unmounts, lazily if need be, and removes the folders with their contents. */
void pl_test_area_destroy(const struct pl_test_area *area);

/* The number in a sysfs file of the area, such as "stats/faults". */
__printf(2, 3)
u64 pl_test_area_get(const struct pl_test_area *area, const char *format, ...);

/* The text of a sysfs file without its newline, valid until the next call. */
const char *pl_test_area_text(const struct pl_test_area *area, const char *file);

/* Writes to a sysfs file of the area. Returns 0 or a negative errno. */
__printf(3, 4)
int pl_test_area_set(const struct pl_test_area *area, const char *file,
		     const char *format, ...);

/* Opens @name in @dir, creating it with mode 0644 under O_CREAT. */
int pl_test_open(const char *dir, const char *name, int flags);

/*
 * Makes a file of @pages in @dir, none of them cached. Every u64 of a page
 * holds the page's index.
 */
void pl_test_make_file(const char *dir, const char *name, u32 pages);

/* Reads @count pages of such a file in one call, and checks what they hold. */
void pl_test_read_pages(int fd, u32 index, u32 count);

/* Pages of the file @name in @dir that are in the page cache. */
u32 pl_test_cached_pages(const char *dir, const char *name);

#endif /* _PL_SELFTESTS_AREA_H */
