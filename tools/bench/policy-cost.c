// SPDX-License-Identifier: GPL-2.0
/*
 * The engine's time for a request and its memory for a frame, by policy, on
 * Zipf requests over ten times as many pages as fit. No file is read.
 */
#include <malloc.h>
#include <time.h>

#include <pagelab/type.h>

#include "gen/workload.h"
#include "util/lists.h"
#include "util/options.h"

#define REQUESTS 2048000
#define BATCH 256
#define ROUNDS 3
#define MAX_WEIGHED 10000 /* pages: larger arrays are rounded up to huge pages */

static const struct pl_usage usage = {
	.synopsis = "POLICIES CAPACITY",
	.about = "Time policies in the engine, against the first of them.",
	.min_args = 2,
	.max_args = 2,
};

static u32 *make_requests(u32 nr_pages)
{
	const struct pl_workload_options options = {
		.requests = REQUESTS, .seed = 1, .pages = nr_pages, .alpha = 1,
	};
	u32 *pages = pl_calloc(REQUESTS, sizeof(*pages));
	struct pl_workload *workload;
	struct pl_error error;
	size_t i;
	u64 name;

	if (!pages || pl_workload_create(&workload, "zipf", &options, &error))
		pl_die("out of memory");
	for (i = 0; pl_workload_read(workload, &name, 1); i++)
		pages[i] = name - 1;
	pl_workload_destroy(workload);
	return pages;
}

static size_t bytes_in_use(void)
{
	struct mallinfo2 info = mallinfo2();

	return info.uordblks + info.hblkhd;
}

/* Returns CPU ns a request. @bytes leaves out the map from pages to slots. */
static double measure(const char *policy, u32 capacity, const u32 *pages,
		      size_t *bytes)
{
	size_t i, before = bytes_in_use();
	clock_t start = clock(), ticks;
	struct pl_cache *cache;
	struct pl_error error;

	if (pl_cache_create(&cache, policy, capacity, PL_DEFAULT_SEED, &error))
		pl_die("%s", error.text);
	for (i = 0; i < REQUESTS; i += BATCH) {
		if (pl_cache_reserve(cache, 10 * capacity, BATCH))
			pl_die("out of memory");
		pl_cache_serve(cache, &pages[i], BATCH);
	}
	ticks = clock() - start;
	*bytes = bytes_in_use() - before - cache->nr_pages * sizeof(s32);
	pl_cache_destroy(cache);
	return 1e9 * ticks / CLOCKS_PER_SEC / REQUESTS;
}

int main(int argc, char **argv)
{
	const struct pl_option options[] = { {} };
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_policy_list policies = {};
	struct pl_error error;
	double first = 0;
	size_t i, bytes;
	u64 capacity;
	u32 *pages;

	if (pl_policy_list_parse(&policies, args.words[0], &error) ||
	    pl_parse_u64(args.words[1], 1, 10000000, &capacity, &error))
		return pl_bad_usage("%s", error.text);
	pages = make_requests(10 * capacity);
	for (i = 0; i < policies.len; i++) {
		double best = 1e9;
		int round;

		for (round = 0; round < ROUNDS; round++)
			best = min(best, measure(policies.names[i], capacity,
						 pages, &bytes));
		first = first ?: best;
		printf("%-13s %8llu pages %7.1f ns %6.1fx", policies.names[i],
		       capacity, best, best / first);
		if (capacity <= MAX_WEIGHED)
			printf(" %6.0f bytes a frame", (double)bytes / capacity);
		putchar('\n');
		fflush(stdout);
	}
	pl_free(pages);
	pl_policy_list_free(&policies);
	return PL_EXIT_OK;
}
