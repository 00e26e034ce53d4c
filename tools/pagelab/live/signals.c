// SPDX-License-Identifier: GPL-2.0
#include <sys/signalfd.h>
#include <unistd.h>

#include "live/signals.h"

static bool ignored(int number)
{
	struct sigaction action;

	return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

int pl_signals_catch(struct pl_signals *signals, struct pl_error *error)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGCHLD);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGQUIT);
	sigaddset(&set, SIGTERM);
	if (!ignored(SIGHUP)) /* by nohup */
		sigaddset(&set, SIGHUP);

	signals->fd = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
	if (signals->fd < 0)
		return pl_fail(error, -errno, "cannot catch signals: %m");
	/* Were it ignored, a child's exit status would be thrown away. */
	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, &set, &signals->old_mask);
	return 0;
}

struct pl_signal pl_signals_next(const struct pl_signals *signals)
{
	struct signalfd_siginfo info;

	if (read(signals->fd, &info, sizeof(info)) != sizeof(info))
		return (struct pl_signal){};
	/* A hang-up goes to the session's leader alone. */
	return (struct pl_signal){
		.number = info.ssi_signo,
		.from_terminal = info.ssi_code == SI_KERNEL &&
				 info.ssi_signo != SIGHUP,
	};
}

void pl_signals_release(const struct pl_signals *signals)
{
	while (pl_signals_next(signals).number)
		;
	close(signals->fd);
	sigprocmask(SIG_SETMASK, &signals->old_mask, NULL);
}
