/* SPDX-License-Identifier: GPL-2.0 */
/* An area as a source of events. They are added under the area's lock. */
#ifndef _PL_TRACE_RECORDER_H
#define _PL_TRACE_RECORDER_H

#include <pagelab/cache.h>

struct pl_area;
struct pl_file;
struct pl_request;
struct pl_ring;

/**
 * struct pl_recorder - covered by the area's lock
 * @ring: NULL unless the area is being recorded
 * @serial: counts the recordings
 * @lossy: never wait for room
 * @closed: the area was unmounted
 * @before: the engine's counts when the recording began
 * @text: room for an event's text, while recording
 */
struct pl_recorder {
	struct pl_ring *ring;
	u64 serial;
	bool lossy;
	bool closed;
	struct pl_counts before;
	char *text;
};

/* PAGELAB_IOC_RECORD. Returns the ring or an ERR_PTR(). */
struct pl_ring *pl_recorder_start(const void __user *argument,
				  struct pl_error *error);

/* Ends any recording, for good. Takes the area's lock. */
void pl_recorder_close(struct pl_area *area);

/*
 * Called with the area's lock, which it lets go of while it waits for room.
 * Returns 0 with the lock, or -EINTR without.
 */
int pl_recorder_wait(struct pl_area *area);

/* Only while recording: @count pages from request->index were served. */
void pl_record_request(const struct pl_request *request, u32 count, u64 faults);

/* These do nothing unless the area is being recorded. */
void pl_record_config(struct pl_area *area);
void pl_record_drop(struct pl_area *area, const struct pl_file *file,
		    pgoff_t start, pgoff_t end);

#endif /* _PL_TRACE_RECORDER_H */
