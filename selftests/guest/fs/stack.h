/* SPDX-License-Identifier: GPL-2.0 */
/* An area on a lower filesystem of choice, as the working directory. */
#ifndef _PL_SELFTESTS_STACK_H
#define _PL_SELFTESTS_STACK_H

#include <sys/types.h>

#include "area.h"

#define PAGE PL_TEST_PAGE_SIZE
#define NOBODY 65534

/* @type is ext4, xfs or tmpfs. */
void stack_up(struct pl_test_area *area, const char *type, const char *options);
void stack_down(const struct pl_test_area *area);

/* Unmounts the area, and makes its lower directory the working directory. */
void stack_peel(const struct pl_test_area *area);

/* The path of @name in the lower directory, valid until the next call. */
const char *below(const struct pl_test_area *area, const char *name);

/* Replaces a file's contents. Returns 0 or -1 with errno. */
int put_text(const char *path, const char *text);

/* A file's first line, or the error's name; valid until the next call. */
const char *get_text(const char *path);

/* Maps @pages of a new file of zeros, shared and writable. */
void *map_new_file(const char *path, size_t pages);

/* Runs @fn in a child. It exits with what @fn returns. */
pid_t spawn(int (*fn)(void *argument), void *argument);

/* The child's exit status, or 128 plus its signal. */
int reap(pid_t child);

#endif /* _PL_SELFTESTS_STACK_H */
