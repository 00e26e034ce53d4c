/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An output file that appears whole or not at all. Until the commit, data goes
 * to a temporary file beside it, which an exit or a fatal signal removes.
 * "-" is stdout; a device or a pipe is written directly.
 */
#ifndef _PL_UTIL_OUTPUT_H
#define _PL_UTIL_OUTPUT_H

#include <pagelab/error.h>

struct pl_output {
	FILE *file; /* write to this; the commit notices any error */
	const char *name; /* for messages */
	char *target;
	char *temporary;
	struct pl_output *next;
};

/* Refuses an @output that is the file @trace. Either may be "-". */
int pl_check_overwrite(const char *output, const char *trace,
		       struct pl_error *error);

int pl_output_open(struct pl_output *output, const char *path,
		   struct pl_error *error);

/* Closes it. A commit that fails leaves the old file. */
int pl_output_commit(struct pl_output *output, struct pl_error *error);

/*
 * Ends a command: commits if its exit @status so far is 0, and else discards
 * what was written. Returns the exit status, having reported any new failure.
 */
int pl_output_finish(struct pl_output *output, int status);

/* Whether @path ends in one of the space-separated @suffixes, in any case. */
bool pl_has_suffix(const char *path, const char *suffixes);

#define PL_PACKED_SUFFIXES ".gz .xz .zst .bz2 .lz4 .zip"

#endif /* _PL_UTIL_OUTPUT_H */
