/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A capacity schedule: lines of "TIME SIZE", and # comments. TIME counts from
 * the start, or after a + from the line before.
 */
#ifndef _PL_LIVE_SCHEDULE_H
#define _PL_LIVE_SCHEDULE_H

#include <pagelab/error.h>

struct pl_schedule_step {
	u64 at_ns;
	u32 capacity;
};

struct pl_schedule {
	struct pl_schedule_step *steps; /* at least one; for free() */
	size_t len;
};

/* @path may be "-". A SIZE such as 50% is a share of @capacity. */
int pl_schedule_read(struct pl_schedule *schedule, const char *path,
		     u32 page_size, u32 capacity, struct pl_error *error);

#endif /* _PL_LIVE_SCHEDULE_H */
