// SPDX-License-Identifier: GPL-2.0
/*
 * disk-reads-load FILE WORKLOAD REQUESTS SEED [random]
 *
 * Reads FILE a page at a time, in the order of a WORKLOAD of pagelab gen; names
 * beyond its end wrap round, and plain zipf is scattered all over it. "random"
 * tells the kernel not to read ahead.
 */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

#include "gen/workload.h"

#define PAGE_BYTES 4096

int main(int argc, char **argv)
{
	struct pl_workload_options options = { .alpha = 1 };
	static char page[PAGE_BYTES];
	struct pl_workload *workload;
	struct pl_error error;
	u64 name;
	int fd;

	if (argc < 5 || argc > 6)
		errx(2, "usage: FILE WORKLOAD REQUESTS SEED [random]");
	fd = open(argv[1], O_RDONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);
	if (argc == 6 && posix_fadvise(fd, 0, 0, POSIX_FADV_RANDOM))
		errx(1, "%s takes no advice", argv[1]);

	options.pages = lseek(fd, 0, SEEK_END) / PAGE_BYTES;
	options.requests = strtoull(argv[3], NULL, 10);
	options.seed = strtoull(argv[4], NULL, 10);
	options.scatter = !strcmp(argv[2], "zipf");
	if (pl_workload_create(&workload, argv[2], &options, &error))
		errx(2, "%s", error.text);
	while (pl_workload_read(workload, &name, 1))
		if (pread(fd, page, PAGE_BYTES,
			  name % options.pages * PAGE_BYTES) != PAGE_BYTES)
			err(1, "cannot read %s", argv[1]);
	pl_workload_destroy(workload);
	return 0;
}
