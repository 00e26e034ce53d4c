/* SPDX-License-Identifier: GPL-2.0 */
/* What the events of a watched cgroup mean, beyond those of an area. */
#ifndef _PL_TRACE_WATCH_H
#define _PL_TRACE_WATCH_H

#include "trace/trace.h"

struct pl_watch;

struct pl_watch *pl_watch_create(void);
void pl_watch_destroy(struct pl_watch *watch);

/*
 * Sees each event first, START included. Returns 1 if it has dealt with it, 0
 * to leave it to the rules of an area, or -EINVAL.
 */
int pl_watch_event(struct pl_watch *watch, struct pl_trace *trace,
		   const struct pagelab_event *event);

/* After the last event, of a cut recording too: the kernel's counts, notes. */
void pl_watch_finish(struct pl_watch *watch, struct pl_trace *trace);

#endif /* _PL_TRACE_WATCH_H */
