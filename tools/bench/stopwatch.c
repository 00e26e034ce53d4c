// SPDX-License-Identifier: GPL-2.0
/*
 * stopwatch FILE COMMAND...: runs COMMAND, and appends to FILE its wall time in
 * microseconds and its peak memory in KiB.
 */
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/clock.h"
#include "util/message.h"

int main(int argc, char **argv)
{
	FILE *log = argc > 2 ? fopen(argv[1], "ae") : NULL;
	u64 start = pl_now_ns();
	struct rusage usage;
	pid_t child;
	int status;

	if (!log)
		return pl_bad_usage("usage: stopwatch FILE COMMAND...");
	child = fork();
	if (!child) {
		execvp(argv[2], argv + 2);
		_exit(pl_complain("cannot run %s: %m", argv[2]));
	}
	if (child < 0 || wait4(child, &status, 0, &usage) < 0)
		return pl_complain("cannot run %s: %m", argv[2]);
	fprintf(log, "%llu %ld\n", (pl_now_ns() - start) / 1000, usage.ru_maxrss);
	return fclose(log) || status;
}
