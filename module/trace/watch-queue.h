/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From the probes, on any CPU, to one worker. A probe claims an entry with one
 * atomic operation and never waits, which suits both a cached read, where every
 * nanosecond shows, and a caller that holds a mapping's i_pages lock.
 */
#ifndef _PL_TRACE_WATCH_QUEUE_H
#define _PL_TRACE_WATCH_QUEUE_H

#include <linux/atomic.h>
#include <linux/cache.h>
#include <linux/preempt.h>
#include <linux/workqueue.h>

/* The worker is woken early for this part of the queue. */
#define PL_QUEUE_WAKE_SHARE 4

/**
 * struct pl_sighting - what a probe saw
 * @file: as in an event
 * @first: the first page
 * @path: instead of that, for FILE: from kmalloc()
 * @count: of pages
 * @pid: the task
 * @value: as in an event
 * @flags: likewise
 * @type: likewise; 0 in the queue until the entry is filled in
 */
struct pl_sighting {
	u64 file;
	union {
		pgoff_t first;
		char *path;
	};
	u32 count;
	pid_t pid;
	u32 value;
	u8 flags;
	u8 type;
};

/**
 * struct pl_queue - a circle of sightings
 * @entries: a power of two of them
 * @mask: their number less one
 * @worker: empties it
 * @head: entries claimed so far
 * @lost: sightings that found it full, and are not yet reported
 * @tail: entries that the worker has given back
 */
struct pl_queue {
	struct pl_sighting *entries;
	unsigned long mask;
	struct delayed_work worker;
	unsigned long head ____cacheline_aligned_in_smp;
	atomic_long_t lost;
	unsigned long tail ____cacheline_aligned_in_smp;
};

/* With preemption disabled, lest the entry hold up those behind it. */
static __always_inline bool pl_queue_push(struct pl_queue *queue,
					  struct pl_sighting seen)
{
	unsigned long head = READ_ONCE(queue->head), mask = queue->mask;
	struct pl_sighting *entry;

	do {
		/* Pairs with pl_queue_release(). A stale head is below the tail. */
		if (unlikely((long)(head - smp_load_acquire(&queue->tail)) >
			     (long)mask)) {
			atomic_long_inc(&queue->lost);
			return false;
		}
	} while (!try_cmpxchg(&queue->head, &head, head + 1));

	entry = &queue->entries[head & mask];
	entry->file = seen.file;
	entry->first = seen.first;
	entry->count = seen.count;
	entry->pid = seen.pid;
	entry->value = seen.value;
	entry->flags = seen.flags;
	/* Pairs with pl_queue_take(). */
	smp_store_release(&entry->type, seen.type);
	/* From a kprobe's trap, the worker's period has to do. */
	if (unlikely(!(head & mask / PL_QUEUE_WAKE_SHARE)) && !in_nmi())
		mod_delayed_work(system_unbound_wq, &queue->worker, 0);
	return true;
}

/* The worker's: takes the entry at @position, unless it is not yet filled in. */
static inline bool pl_queue_take(struct pl_queue *queue, unsigned long position,
				 struct pl_sighting *seen)
{
	struct pl_sighting *entry = &queue->entries[position & queue->mask];

	/* Pairs with pl_queue_push(). */
	if (!smp_load_acquire(&entry->type))
		return false;
	*seen = *entry;
	entry->type = 0;
	return true;
}

/* Gives back the entries before @position. Seldom: every probe reads the tail. */
static inline void pl_queue_release(struct pl_queue *queue,
				    unsigned long position)
{
	/* Pairs with pl_queue_push(). */
	smp_store_release(&queue->tail, position);
}

#endif /* _PL_TRACE_WATCH_QUEUE_H */
