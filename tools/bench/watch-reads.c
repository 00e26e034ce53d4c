// SPDX-License-Identifier: GPL-2.0
/*
 * watch-reads FILE: prints the nanoseconds that a cached 4 KiB read takes, as
 * the median and as the mean of many short batches.
 */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

#include "util/clock.h"

#define PAGE_BYTES 4096
#define PAGES 256
#define BATCHES 601

static int compare_times(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) -
	       (*(const u64 *)a < *(const u64 *)b);
}

/* With a stride, so that the reads are no stream. */
static u64 time_batch(int fd)
{
	static char page[PAGE_BYTES] __attribute__((aligned(PAGE_BYTES)));
	u64 start = pl_now_ns();
	off_t i;

	for (i = 0; i < PAGES; i++)
		if (pread(fd, page, PAGE_BYTES,
			  i * 37 % PAGES * PAGE_BYTES) != PAGE_BYTES)
			err(1, "cannot read");
	return pl_now_ns() - start;
}

int main(int argc, char **argv)
{
	int i, fd = argc == 2 ? open(argv[1], O_RDONLY) : -1;
	u64 times[BATCHES], sum = 0;

	if (fd < 0)
		errx(2, "usage: FILE, of %d pages or more", PAGES);
	time_batch(fd);
	for (i = 0; i < BATCHES; i++)
		sum += times[i] = time_batch(fd);
	qsort(times, BATCHES, sizeof(*times), compare_times);
	printf("%llu %llu\n", times[BATCHES / 2] / PAGES, sum / BATCHES / PAGES);
	return 0;
}
