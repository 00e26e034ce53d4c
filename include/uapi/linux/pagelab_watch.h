/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * Watching a cgroup: what the tasks of a cgroup and of those below it ask of
 * the kernel's own page cache, and what the kernel fetches for them. A watch
 * changes nothing and never makes a task wait; when the ring is full, events
 * are lost and counted. Any number of watches may overlap.
 *
 * The stream is that of <linux/pagelab.h>, with these differences:
 *
 * START	has PAGELAB_START_WATCH, and its text is the cgroup's path in
 *		the hierarchy. SAMPLE follows it.
 * RESIDENT	is for the pages charged to the cgroup, in no order. value is 1
 *		if the kernel has seen them used since it fetched them.
 * FILE		may be repeated, and at times comes late or not at all.
 * REQUEST	has no faults. For a read, value is the most pages that the open
 *		file lets the kernel read ahead; else 0. Faults of one task on
 *		one page, with no other request of its own between, are one.
 * DROP		is for pages that were charged to the cgroup and left the cache
 *		other than by reclaim: truncated, deleted or discarded.
 * END		index is the pages requested, whether sampled or not.
 *
 * There is no CONFIG and no MEMBER. The order of events is exact, but their
 * times are late by up to some 10 ms. The low half of a file's number is that of
 * its inode number. Removing the cgroup silences the stream but does not end it.
 */
#ifndef _UAPI_LINUX_PAGELAB_WATCH_H
#define _UAPI_LINUX_PAGELAB_WATCH_H

#include <linux/pagelab.h>

/**
 * enum pagelab_watch_event_type - what the fields of an event mean
 * @PAGELAB_EVENT_SAMPLE: value is struct pagelab_watch's sample. RESIDENT,
 *	REQUEST and FETCH events are for the sampled pages only.
 * @PAGELAB_EVENT_FETCH: the kernel put count pages from index in its cache.
 *	flags are PAGELAB_FETCH_*; with none, they are read ahead.
 * @PAGELAB_EVENT_LIMITS: added by the recorder. value is memory.max and index
 *	memory.high, each the lowest on the way to the root, or all ones; file
 *	is the machine's memory.
 * @PAGELAB_EVENT_MEMORY: added by the recorder, from memory.stat. file is the
 *	page cache and count its mapped part; index is anonymous and shared
 *	memory, and value is kernel and socket memory.
 */
enum pagelab_watch_event_type {
	PAGELAB_EVENT_SAMPLE = PAGELAB_EVENT_WATCH_BASE,
	PAGELAB_EVENT_FETCH,
	PAGELAB_EVENT_LIMITS,
	PAGELAB_EVENT_MEMORY,
};

#define PAGELAB_FETCH_DEMAND 0x01 /* part of the task's latest request */
#define PAGELAB_FETCH_METADATA 0x02 /* of a directory or a block device */

/**
 * struct pagelab_watch - argument of PAGELAB_IOC_WATCH
 * @cgroup_fd: an open directory of cgroup v2
 * @ring_bytes: size of the ring, rounded up to a power of two, or 0. Allow for
 *	a RESIDENT event for each sampled page in the cgroup's cache.
 * @sample: 1 to PAGELAB_SAMPLE_ALL: the share of all pages to report. A hash of
 *	file and index chooses them, the same in every watch.
 * @flags: must be 0
 * @reason: on failure, the kernel writes why
 *
 * EBADF: not such a directory. EBUSY: the file has been attached before.
 * EINVAL: a field is out of range. ENXIO: a probe cannot be attached.
 */
struct pagelab_watch {
	__s32 cgroup_fd;
	__u32 ring_bytes;
	__u32 sample;
	__u32 flags;
	char reason[192];
};

#define PAGELAB_SAMPLE_ALL 1000000000

#define PAGELAB_IOC_WATCH _IOWR(PAGELAB_IOC_MAGIC, 0x42, struct pagelab_watch)

#endif /* _UAPI_LINUX_PAGELAB_WATCH_H */
