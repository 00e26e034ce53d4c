// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <sys/prctl.h>

#include "live/session.h"
#include "util/clock.h"

#define WAKE_MS 200

int pl_set_ring_size(const struct pl_option *option, const char *text,
		     struct pl_error *error)
{
	const u32 *bytes = option->value;

	if (pl_set_bytes(option, text, error) || *bytes < PAGELAB_MIN_RING_BYTES)
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a size from 64K to 1G", text);
	return 0;
}

static void fail(struct pl_session *session, const struct pl_error *error)
{
	pl_report(error);
	session->failed = true;
}

static void stop_recording(struct pl_session *session)
{
	struct pl_error error;
	int ret;

	if (!session->stream)
		return;
	ret = pl_stream_close(session->stream, &session->totals, &error) ?:
	      pl_recording_finish(&session->recording, &error);
	session->stream = NULL;
	pl_progress_end();
	if (!ret)
		return;
	fail(session, &error);
	if (session->child.pid)
		pl_warn("the recording ends here; %s goes on without it",
			session->child.argv[0]);
}

/* With a command, it decides what a signal means. */
static void take_signals(struct pl_session *session)
{
	struct pl_child *child = &session->child;
	struct pl_signal signal;

	while ((signal = pl_signals_next(&session->signals)).number) {
		if (signal.number == SIGCHLD)
			session->leftovers = pl_child_reap(child) && child->argv;
		else if (!child->pid)
			stop_recording(session);
		else if (!signal.from_terminal)
			kill(child->pid, signal.number);
	}
}

/* Sleeps until something happens, but not beyond @deadline_ns. */
static void step(struct pl_session *session, u64 deadline_ns)
{
	struct pollfd fds[] = {
		{ .fd = session->signals.fd, .events = POLLIN },
		{ .fd = session->stream ? pl_stream_fd(session->stream) : -1,
		  .events = POLLIN },
	};

	poll(fds, ARRAY_SIZE(fds),
	     session->stream ? min(pl_ms_until(deadline_ns), WAKE_MS) : -1);
	take_signals(session);
	if (fds[1].revents || pl_now_ns() >= deadline_ns)
		stop_recording(session);
}

static void await_command(struct pl_session *session, u64 deadline_ns)
{
	while (session->child.pid)
		step(session, deadline_ns);
	deadline_ns = min(deadline_ns, pl_now_ns() + session->grace_ns);
	while (session->leftovers && session->stream)
		step(session, deadline_ns);
}

static void await_end(struct pl_session *session, u64 deadline_ns)
{
	/* A recorder that is suspended would soon suspend the workload. */
	signal(SIGTSTP, SIG_IGN);
	while (session->stream) {
		pl_progress("requests",
			    pl_stream_totals(session->stream).requests, 0);
		step(session, deadline_ns);
	}
}

static int start(struct pl_session *session, struct pl_error *error)
{
	int ret;

	ret = pl_stream_open(&session->stream, session->source,
			     session->ring_bytes, error) ?:
	      pl_stream_start(session->stream, &session->recording.sink, error);
	if (ret || !session->child.argv)
		return ret;
	/* Orphans become our children, so that we know when they are gone. */
	if (session->grace_ns)
		prctl(PR_SET_CHILD_SUBREAPER, 1);
	return pl_child_start(&session->child, session->source,
			      &session->signals, error);
}

bool pl_session_run(struct pl_session *session)
{
	struct pl_error error;
	u64 deadline_ns;

	if (start(session, &error)) {
		fail(session, &error);
		if (session->stream)
			pl_stream_close(session->stream, NULL, &error);
		return false;
	}
	deadline_ns = session->duration_ns ?
		pl_now_ns() + session->duration_ns : U64_MAX;
	if (session->child.argv)
		await_command(session, deadline_ns);
	else
		await_end(session, deadline_ns);
	stop_recording(session);
	return !session->failed;
}

void pl_session_destroy(struct pl_session *session)
{
	pl_recording_close(&session->recording);
	if (session->source)
		session->source->destroy(session->source);
	pl_user_free(&session->child.user);
}
