/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_UTIL_PARALLEL_H
#define _PL_UTIL_PARALLEL_H

#include <pagelab/error.h>

/* @asked, or if that is 0 the CPUs that this process may run on. */
unsigned int pl_nr_threads(unsigned int asked);

/*
 * Calls @task for each number below @n, starting them in order, on up to
 * @threads threads, this one included. After a failure no more are started,
 * and the error is that of the lowest number.
 */
int pl_parallel(unsigned int threads, size_t n,
		int (*task)(void *context, size_t i, struct pl_error *error),
		void *context, struct pl_error *error);

#endif /* _PL_UTIL_PARALLEL_H */
