// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <sys/wait.h>
#include <unistd.h>

#include "live/child.h"
#include "util/message.h"

enum {
	STATUS_CANNOT_EXECUTE = 126,
	STATUS_NOT_FOUND = 127,
	STATUS_SIGNAL_BASE = 128,
};

static int set_up(const struct pl_child *child, struct pl_source *source,
		   struct pl_error *error)
{
	int ret = source->enter ? source->enter(source, error) : 0;

	if (ret)
		return ret;
	if (child->directory && chdir(child->directory))
		return pl_fail(error, -errno, "%s: %m", child->directory);
	if ((child->area && setenv("PAGELAB_AREA", child->area, 1)) ||
	    (child->quiet_stdout && dup2(STDERR_FILENO, STDOUT_FILENO) < 0))
		return pl_fail(error, -errno, "cannot prepare %s: %m",
			       child->argv[0]);
	return pl_user_become(&child->user, error);
}

/* A folder of PATH that may not be searched makes execvp() say EACCES too. */
static bool on_path(const char *name)
{
	const char *folder = getenv("PATH") ?: "";
	char path[PATH_MAX];

	while (*folder) {
		int len = strcspn(folder, ":");

		snprintf(path, sizeof(path), "%.*s/%s", len, folder, name);
		if (!access(path, F_OK))
			return true;
		folder += len + !!folder[len];
	}
	return false;
}

/* Returns only with the status to exit with. */
static int execute(const struct pl_child *child, struct pl_source *source,
		   const struct pl_signals *signals)
{
	const char *name = child->argv[0];
	struct pl_error error;
	int cause;

	sigprocmask(SIG_SETMASK, &signals->old_mask, NULL);
	if (set_up(child, source, &error)) {
		pl_report(&error);
		return STATUS_CANNOT_EXECUTE;
	}
	execvp(name, child->argv);
	cause = errno;
	if (!strchr(name, '/') && !on_path(name)) {
		pl_complain("%s: command not found%s", name,
			    child->user.other ?
			    "; sudo resets PATH, so try its full path" : "");
		return STATUS_NOT_FOUND;
	}
	pl_complain("cannot run %s: %s", name, strerror(cause));
	return cause == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_EXECUTE;
}

int pl_child_start(struct pl_child *child, struct pl_source *source,
		   const struct pl_signals *signals, struct pl_error *error)
{
	pid_t pid = fork();

	if (pid < 0)
		return pl_fail(error, -errno, "cannot start %s: %m",
			       child->argv[0]);
	if (!pid)
		_exit(execute(child, source, signals));
	child->pid = pid;
	return 0;
}

bool pl_child_reap(struct pl_child *child)
{
	int status;
	pid_t pid;

	while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
		if (pid != child->pid)
			continue;
		child->pid = 0;
		child->status = WIFSIGNALED(status) ?
			STATUS_SIGNAL_BASE + WTERMSIG(status) :
			WEXITSTATUS(status);
	}
	return !pid;
}
