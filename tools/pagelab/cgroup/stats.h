/* SPDX-License-Identifier: GPL-2.0 */
/* What the events of a watched cgroup add up to. All is in pages. */
#ifndef _PL_CGROUP_STATS_H
#define _PL_CGROUP_STATS_H

#include <linux/pagelab_watch.h>
#include <pagelab/port.h>

#define PL_NO_LIMIT U64_MAX

struct json_object;

/**
 * struct pl_watch_memory - what a cgroup holds
 * @cache: files, but not tmpfs
 * @mapped: the part of @cache that is mapped
 * @anon: anonymous and shared memory
 * @kernel: the kernel's, and sockets
 */
struct pl_watch_memory {
	u64 cache;
	u64 mapped;
	u64 anon;
	u64 kernel;
};

/**
 * struct pl_watch_stats - zeroed, it has seen nothing
 * @sample_rate: the share of all pages that the next six counts are for
 * @requests: pages requested
 * @mapped: those of @requests that were faults on a mapping
 * @demand: fetched by the kernel because a request asked for them
 * @readahead: fetched by it unasked
 * @metadata: fetched by it for directories and block devices
 * @found: requested and in memory, though neither resident at the start nor
 *	ever fetched: mostly another cgroup's. Only a whole trace sets this.
 * @all_requests: at the end: pages requested, sampled or not
 * @time_ns: of the latest event
 * @max: memory.max now, or PL_NO_LIMIT; 0 until it is known
 * @high: likewise, memory.high
 * @machine: the machine's memory
 * @now: the latest use of memory
 * @peak: the most of each kind
 */
struct pl_watch_stats {
	double sample_rate;
	u64 requests;
	u64 mapped;
	u64 demand;
	u64 readahead;
	u64 metadata;
	u64 found;
	u64 all_requests;
	u64 time_ns;
	u64 max;
	u64 high;
	u64 machine;
	struct pl_watch_memory now;
	struct pl_watch_memory peak;
};

/* Takes every event of the stream. */
void pl_watch_stats_add(struct pl_watch_stats *stats,
			const struct pagelab_event *event);

/* What the limits leave for the page cache now: 0 if there is no limit. */
u32 pl_watch_capacity(const struct pl_watch_stats *stats);

/* Adds the object "cgroup" to @root, with counts scaled up from a sample. */
void pl_watch_stats_json(const struct pl_watch_stats *stats, const char *path,
			 struct json_object *root);

#endif /* _PL_CGROUP_STATS_H */
