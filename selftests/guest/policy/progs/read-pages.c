// SPDX-License-Identifier: GPL-2.0
/* read-pages FILE: read a byte of each page whose number is on stdin. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int fd = argc == 2 ? open(argv[1], O_RDONLY) : -1;
	char line[32];

	if (fd < 0)
		errx(2, "name a file that can be read");
	while (fgets(line, sizeof(line), stdin))
		if (pread(fd, line, 1, atoll(line) * getpagesize()) != 1)
			err(1, "%s", argv[1]);
	return 0;
}
