/* SPDX-License-Identifier: GPL-2.0 */
/* The command that is run while a recording is made. */
#ifndef _PL_LIVE_CHILD_H
#define _PL_LIVE_CHILD_H

#include "live/signals.h"
#include "live/source.h"
#include "live/user.h"

/**
 * struct pl_child - a command and how it ended
 * @argv: ends with NULL
 * @user: whom it runs as
 * @area: its PAGELAB_AREA, or NULL
 * @directory: where it starts, or NULL for here
 * @quiet_stdout: its stdout is our stderr, because ours carries a result
 * @pid: while it runs, else 0
 * @status: once it has ended, as a shell would report it
 */
struct pl_child {
	char **argv;
	struct pl_user user;
	const char *area;
	const char *directory;
	bool quiet_stdout;
	pid_t pid;
	int status;
};

/* A command that cannot be executed says so itself, and ends with 126 or 127. */
int pl_child_start(struct pl_child *child, struct pl_source *source,
		   const struct pl_signals *signals, struct pl_error *error);

/* Collects the children that have ended. Returns whether any is left. */
bool pl_child_reap(struct pl_child *child);

#endif /* _PL_LIVE_CHILD_H */
