/* SPDX-License-Identifier: GPL-2.0 */
/* Signals as a file descriptor, for commands that must clean up. */
#ifndef _PL_LIVE_SIGNALS_H
#define _PL_LIVE_SIGNALS_H

#include <signal.h>

#include <pagelab/error.h>

/**
 * struct pl_signals - SIGCHLD, and the signals that ask a program to end
 * @fd: readable while one is pending
 * @old_mask: the signals that were blocked before
 */
struct pl_signals {
	int fd;
	sigset_t old_mask;
};

/**
 * struct pl_signal - one that arrived
 * @number: or 0 if none was pending
 * @from_terminal: then the whole foreground process group got it
 */
struct pl_signal {
	int number;
	bool from_terminal;
};

int pl_signals_catch(struct pl_signals *signals, struct pl_error *error);
struct pl_signal pl_signals_next(const struct pl_signals *signals);

/* Discards what is pending, and lets signals act as they did before. */
void pl_signals_release(const struct pl_signals *signals);

#endif /* _PL_LIVE_SIGNALS_H */
