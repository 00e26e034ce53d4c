/* SPDX-License-Identifier: GPL-2.0 */
/* A watched cgroup as a source of events. */
#ifndef _PL_CGROUP_SOURCE_H
#define _PL_CGROUP_SOURCE_H

#include "live/source.h"

/*
 * @path is as for pl_cgroup_open(), and @sample is above 0 and up to 1. The
 * stream ends when the cgroup is removed.
 */
int pl_cgroup_source(struct pl_source **source, const char *path, double sample,
		     struct pl_error *error);

/* Watches the root cgroup for a moment, to see whether that can be done. */
int pl_watch_check(struct pl_error *error);

#endif /* _PL_CGROUP_SOURCE_H */
