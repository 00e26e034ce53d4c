// SPDX-License-Identifier: GPL-2.0
#include <sched.h>

#include "util/memory.h"
#include "util/parallel.h"

struct pool {
	int (*task)(void *context, size_t i, struct pl_error *error);
	void *context;
	pthread_mutex_t lock; /* covers the rest */
	size_t next;
	size_t end; /* the number of tasks, or the lowest that failed */
	int failure;
	struct pl_error *error;
};

unsigned int pl_nr_threads(unsigned int asked)
{
	cpu_set_t cpus;

	if (asked)
		return asked;
	return sched_getaffinity(0, sizeof(cpus), &cpus) ? 1 : CPU_COUNT(&cpus);
}

static void *work(void *argument)
{
	struct pool *pool = argument;
	struct pl_error error;

	pthread_mutex_lock(&pool->lock);
	while (pool->next < pool->end) {
		size_t i = pool->next++;
		int ret;

		pthread_mutex_unlock(&pool->lock);
		ret = pool->task(pool->context, i, &error);
		pthread_mutex_lock(&pool->lock);
		if (ret && i < pool->end) {
			pool->end = i;
			pool->failure = ret;
			*pool->error = error;
		}
	}
	pthread_mutex_unlock(&pool->lock);
	return NULL;
}

int pl_parallel(unsigned int threads, size_t n,
		int (*task)(void *context, size_t i, struct pl_error *error),
		void *context, struct pl_error *error)
{
	struct pool pool = {
		.task = task,
		.context = context,
		.end = n,
		.error = error,
	};
	size_t wanted = min_t(size_t, threads, n), started = 0;
	pthread_t *helpers = pl_alloc(wanted, sizeof(*helpers));

	pthread_mutex_init(&pool.lock, NULL);

	/* If the system grants fewer threads, those do it all. */
	while (started + 1 < wanted &&
	       !pthread_create(&helpers[started], NULL, work, &pool))
		started++;
	work(&pool);
	while (started)
		pthread_join(helpers[--started], NULL);
	free(helpers);
	return pool.failure;
}
