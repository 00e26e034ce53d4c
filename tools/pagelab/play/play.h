/* SPDX-License-Identifier: GPL-2.0 */
/* Playing a trace against a file on an area. */
#ifndef _PL_PLAY_PLAY_H
#define _PL_PLAY_PLAY_H

#include "live/control.h"
#include "trace/trace.h"

/**
 * struct pl_play - the caller fills in the first four fields
 * @trace: has been loaded, with PL_WANT_FLAGS
 * @whole: its one span; playing splits its sets as it had to for the kernel
 * @capacity: at the start, in pages
 * @resizes: follow the trace's
 * @before: the area as the first request found it
 * @after: the area as the last one left it
 * @split: sets that took more than one system call
 */
struct pl_play {
	struct pl_trace *trace;
	struct pl_span whole;
	u32 capacity;
	bool resizes;
	struct pl_area before;
	struct pl_area after;
	u64 split;
};

/*
 * Plays on @area, which @path is on. In a directory that is against a scratch
 * file; a file that exists is only read. The area gets its capacity back, even
 * after a failure, or a signal to stop.
 */
int pl_play(struct pl_play *play, struct pl_control *control,
	    const struct pl_area *area, const char *path, struct pl_error *error);

#endif /* _PL_PLAY_PLAY_H */
