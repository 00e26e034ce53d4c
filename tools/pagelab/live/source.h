/* SPDX-License-Identifier: GPL-2.0 */
/* What can be recorded: an area, or a watched cgroup. */
#ifndef _PL_LIVE_SOURCE_H
#define _PL_LIVE_SOURCE_H

#include <linux/pagelab.h>

#include <pagelab/error.h>

#define PL_SOURCE_TICK_MS 100

/**
 * struct pl_sink - takes the events of a stream, in order
 * @event: @text is the event's size bytes of text, or "" if it has none
 * @flush: optional; comes a few times a second, and after the last event
 *
 * Both return 0, or a negative errno with @error filled in, which detaches the
 * source at once.
 */
struct pl_sink {
	int (*event)(struct pl_sink *sink, const struct pagelab_event *event,
		     const char *text, struct pl_error *error);
	int (*flush)(struct pl_sink *sink, struct pl_error *error);
};

/**
 * struct pl_source - embedded in whatever a kind of source needs to remember
 * @attach: attaches @device, an open PAGELAB_DEVICE. @ring_bytes may be 0.
 * @enter: optional; runs in a new process, before it gives up its privileges
 *	and executes the command that is to be recorded
 * @tick: optional; may add events of its own to @sink. It comes right after
 *	PAGELAB_EVENT_START, then every PL_SOURCE_TICK_MS, and
 *	once more before PAGELAB_EVENT_END. @time_ns is the stream's clock.
 * @destroy: frees the source
 *
 * The first three return 0, or a negative errno with @error filled in.
 */
struct pl_source {
	int (*attach)(struct pl_source *source, int device, u32 ring_bytes,
		      struct pl_error *error);
	int (*enter)(struct pl_source *source, struct pl_error *error);
	int (*tick)(struct pl_source *source, struct pl_sink *sink, u64 time_ns,
		    struct pl_error *error);
	void (*destroy)(struct pl_source *source);
};

/* With @lossy, a full ring loses events instead of making the workload wait. */
struct pl_source *pl_area_source(const char *name, bool lossy);

/*
 * @path is as for pl_cgroup_open(), and @sample is above 0 and up to 1. The
 * stream ends when the cgroup is removed.
 */
int pl_cgroup_source(struct pl_source **source, const char *path, double sample,
		     struct pl_error *error);

/* Watches the root cgroup for a moment, to see whether that can be done. */
int pl_watch_check(struct pl_error *error);

#endif /* _PL_LIVE_SOURCE_H */
