// SPDX-License-Identifier: GPL-2.0
#include <sys/stat.h>
#include <unistd.h>

#include "util/overwrite.h"

int pl_check_overwrite(const char *output, const char *trace,
		       struct pl_error *error)
{
	struct stat in, out;

	if (!strcmp(output, "-") || stat(output, &out) || !S_ISREG(out.st_mode))
		return 0;
	if (strcmp(trace, "-") ? stat(trace, &in) : fstat(STDIN_FILENO, &in))
		return 0;
	if (in.st_dev != out.st_dev || in.st_ino != out.st_ino)
		return 0;
	return pl_fail(error, -EINVAL,
		       "%s is the trace itself; give -o another file", output);
}
