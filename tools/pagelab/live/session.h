/* SPDX-License-Identifier: GPL-2.0 */
/* Recording a source until a command ends, time is up or a signal comes. */
#ifndef _PL_LIVE_SESSION_H
#define _PL_LIVE_SESSION_H

#include "live/child.h"
#include "live/recording.h"
#include "live/stream.h"
#include "util/options.h"

/**
 * struct pl_session - what `record` and `run` have in common
 *
 * From the caller:
 * @source: what to record
 * @signals: caught
 * @recording: open
 * @ring_bytes: or 0
 * @duration_ns: or 0. A command that outlasts it goes on unrecorded.
 * @grace_ns: how long to wait for what the command left running
 * @child: the command, unless its argv is NULL
 *
 * Results:
 * @leftovers: processes that the command started are still running
 * @totals: of the events
 *
 * @stream: private
 * @failed: private
 */
struct pl_session {
	struct pl_source *source;
	struct pl_signals signals;
	struct pl_recording_file recording;
	u32 ring_bytes;
	u64 duration_ns;
	u64 grace_ns;
	struct pl_child child;

	bool leftovers;
	struct pl_stream_totals totals;

	struct pl_stream *stream;
	bool failed;
};

pl_option_setter pl_set_ring_size;

#define PL_OPT_RING_SIZE(value)						\
	PL_OPT("ring-size", "BYTES", pl_set_ring_size, u32, value,	\
	       "the kernel's buffer for events, from 64K to 1G")
#define PL_OPT_USER(value)						\
	PL_OPT_STRING("user", "USER", value,				\
		      "run COMMAND as USER, who also owns a new FILE (default: whoever ran sudo)")

/*
 * Returns whether the recording is whole. Failures are reported as they happen,
 * because the command may go on for hours.
 */
bool pl_session_run(struct pl_session *session);

/* Frees the source, the recording and the user, as far as they were set up. */
void pl_session_destroy(struct pl_session *session);

#endif /* _PL_LIVE_SESSION_H */
