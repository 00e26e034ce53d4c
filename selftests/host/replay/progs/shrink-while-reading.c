// SPDX-License-Identifier: GPL-2.0
/* Starts to read a trace, empties its file, and reads on. */
#include <err.h>
#include <unistd.h>

#include "trace/trace.h"

int main(int argc, char **argv)
{
	struct pl_span span = {};
	struct pl_trace *trace;
	struct pl_error error;

	if (argc != 2)
		errx(2, "name a trace");
	if (pl_trace_open(&trace, argv[1], NULL, &error) ||
	    pl_trace_peek(trace, &error))
		errx(2, "%s", error.text);
	if (truncate(argv[1], 0))
		err(2, "%s", argv[1]);
	if (pl_trace_load(trace, &span, &error))
		errx(1, "%s", error.text);
	return 0;
}
