/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The event ring: bytes from one source to one reader. The source serializes
 * its own calls, of which only creating and waiting can sleep.
 */
#ifndef _PL_TRACE_RING_H
#define _PL_TRACE_RING_H

#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/pagelab.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/workqueue.h>
#include <pagelab/error.h>

/**
 * struct pl_ring - a stream of events
 * @ref: the open device holds one, and so does each task that waits for room
 * @fifo: the events
 * @start_ns: local_clock() at time 0
 * @lost: events that did not fit, and are not yet reported in the stream
 * @closing: the last events may use up the reserve
 * @ended: no more will come
 * @due: what is there has waited long enough
 * @ticker: sets @due
 * @reader: waits for events
 * @writers: wait for room
 * @read_lock: makes several readers one
 * @source: the source's own
 * @stop: makes the source end the stream, if it has not. The device calls it
 *	exactly once, and the source must be done with the ring on return.
 */
struct pl_ring {
	struct kref ref;
	struct kfifo fifo;
	u64 start_ns;
	u64 lost;
	bool closing;
	bool ended;
	bool due;
	struct delayed_work ticker;
	wait_queue_head_t reader;
	wait_queue_head_t writers;
	struct mutex read_lock;
	void *source;
	void (*stop)(struct pl_ring *ring);
};

/*
 * Returns a ring of the @bytes that a user asked for, which may be 0, and room
 * for @opening_events more; or an ERR_PTR().
 */
struct pl_ring *pl_ring_create(u32 bytes, u32 opening_events,
			       struct pl_error *error);
void pl_ring_put(struct pl_ring *ring);

/* Stamps and adds an event with any @text, or counts it as lost. */
void pl_ring_add(struct pl_ring *ring, struct pagelab_event *event,
		 const char *text);

/* For a request and its file's path, with plenty to spare for drops. */
#define PL_RING_ROOM SZ_32K

static inline bool pl_ring_has_room(struct pl_ring *ring)
{
	return kfifo_avail(&ring->fifo) >= PL_RING_ROOM;
}

/* Waits, killably, until there is room or the stream has ended. */
int pl_ring_wait(struct pl_ring *ring);

/* A stream's last events, up to 4 KiB, go between these and always fit. */
void pl_ring_begin_end(struct pl_ring *ring);
void pl_ring_end(struct pl_ring *ring);

ssize_t pl_ring_read(struct pl_ring *ring, char __user *buffer, size_t len,
		     bool wait);
__poll_t pl_ring_poll(struct pl_ring *ring, struct file *file,
		      poll_table *table);

#endif /* _PL_TRACE_RING_H */
