/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_UTIL_CLOCK_H
#define _PL_UTIL_CLOCK_H

#include <limits.h>
#include <pagelab/port.h>
#include <time.h>

#define PL_NSEC_PER_USEC 1000ULL
#define PL_NSEC_PER_MSEC 1000000ULL
#define PL_NSEC_PER_SEC 1000000000ULL

/* The monotonic clock. */
static inline u64 pl_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * PL_NSEC_PER_SEC + now.tv_nsec;
}

/* A time-out for poll() that does not end before @due_ns, if it can help it. */
static inline int pl_ms_until(u64 due_ns)
{
	u64 now = pl_now_ns();

	if (now >= due_ns)
		return 0;
	return min_t(u64, (due_ns - now) / PL_NSEC_PER_MSEC + 1, INT_MAX);
}

#endif /* _PL_UTIL_CLOCK_H */
