/* SPDX-License-Identifier: GPL-2.0 */
/* What the tool says on stderr. Control characters in names are escaped. */
#ifndef _PL_UTIL_MESSAGE_H
#define _PL_UTIL_MESSAGE_H

#include <pagelab/error.h>

enum pl_exit {
	PL_EXIT_OK,
	PL_EXIT_FAILURE,
	PL_EXIT_USAGE,
};

/* These return the exit status, as in "return pl_complain(...);". */
__printf(1, 2) int pl_complain(const char *format, ...);
__printf(1, 2) int pl_bad_usage(const char *format, ...);

static inline int pl_report(const struct pl_error *error)
{
	return pl_complain("%s", error->text);
}

__printf(1, 2) void pl_inform(const char *format, ...);
__printf(1, 2) void pl_warn(const char *format, ...);
__printf(1, 2) __attribute__((noreturn)) void pl_die(const char *format, ...);

/* Whether @out and stderr are one terminal or file, where once is enough. */
bool pl_shares_stderr(FILE *out);

/* Names the command whose --help pl_bad_usage() points to. */
void pl_set_command_name(const char *name);

/*
 * Shows how far long work has come, if stderr is a terminal and the work has
 * lasted half a second. A @total of 0 is unknown. Any thread may call it, once
 * a batch; a message wipes the line.
 */
void pl_progress(const char *what, u64 done, u64 total);
void pl_progress_end(void);

/* For a command that draws on the terminal itself. */
void pl_progress_disable(void);

#endif /* _PL_UTIL_MESSAGE_H */
