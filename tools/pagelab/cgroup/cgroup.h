/* SPDX-License-Identifier: GPL-2.0 */
/* The files of a memory cgroup. */
#ifndef _PL_CGROUP_CGROUP_H
#define _PL_CGROUP_CGROUP_H

#include <pagelab/error.h>

#include "cgroup/stats.h"

#define PL_CGROUP_MOUNT "/sys/fs/cgroup"

/*
 * Opens a cgroup v2 that has the memory controller. @path is its directory, or
 * its path in the hierarchy, as /proc/PID/cgroup has it. Returns a descriptor
 * or a negative errno.
 */
int pl_cgroup_open(const char *path, struct pl_error *error);

/*
 * These return 0 or a negative errno; that is ENOENT or ENODEV once the cgroup
 * has been removed. "max" reads as PL_NO_LIMIT.
 */
int pl_cgroup_read(int dir, const char *file, u64 *value);
int pl_cgroup_write(int dir, const char *file, const char *text);
int pl_cgroup_memory(int dir, struct pl_watch_memory *memory);

/* The lowest value of @file, in pages, from @dir up to the root. */
u64 pl_cgroup_limit(int dir, const char *file);

/* The same of memory.max and memory.high, whichever is lower. */
u64 pl_cgroup_lowest_limit(int dir);

#endif /* _PL_CGROUP_CGROUP_H */
