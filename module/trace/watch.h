/* SPDX-License-Identifier: GPL-2.0 */
/* A cgroup as a source of events; see <linux/pagelab_watch.h>. */
#ifndef _PL_TRACE_WATCH_H
#define _PL_TRACE_WATCH_H

#include <linux/cgroup.h>
#include <linux/hash.h>
#include <linux/memcontrol.h>
#include <linux/pagelab_watch.h>
#include <linux/pagemap.h>
#include <pagelab/error.h>

#include "trace/watch-queue.h"

#define PL_WATCH_TASK_BITS 10
#define PL_WATCH_FILE_BITS 12

/**
 * struct pl_watch - one cgroup, watched for one reader
 * @node: in the list of watches, which probes walk under RCU
 * @cgroup: holds a reference
 * @queue: the probes fill it
 * @named: by hash, files whose path has been queued. Probes share it without a
 *	lock: the worst is that a path is repeated.
 *
 * The rest is the worker's, or the owner's while there is no worker.
 * @ring: the stream
 * @sample: as in struct pagelab_watch
 * @requests: pages, sampled or not
 * @run: unless its count is 0, an event that is held back for its next pages
 * @latest: by pid, a task's latest request. When two tasks take turns in one
 *	entry, a fetch on demand may pass for readahead.
 */
struct pl_watch {
	struct list_head node;
	struct cgroup *cgroup;
	struct pl_queue queue;
	u64 named[1 << PL_WATCH_FILE_BITS] ____cacheline_aligned_in_smp;

	struct pl_ring *ring;
	u32 sample;
	u64 requests;
	struct pagelab_event run;
	struct pl_sighting latest[1 << PL_WATCH_TASK_BITS];
};

/* PAGELAB_IOC_WATCH. Returns the ring or an ERR_PTR(). */
struct pl_ring *pl_watch_start(const void __user *argument,
			       struct pl_error *error);

/* Has the probes report to @watch. They exist only while there is one. */
int pl_watch_attach(struct pl_watch *watch, struct pl_error *error);

/* No probe sees @watch once this returns. */
void pl_watch_detach(struct pl_watch *watch);

/* Reports the pages that are charged to the cgroup. Returns 0 or -EINTR. */
int pl_watch_scan(struct pl_watch *watch);

/* Turns one sighting into events, or all that are queued. The second sleeps. */
void pl_watch_report(struct pl_watch *watch, const struct pl_sighting *seen);
void pl_watch_drain(struct pl_watch *watch);

/* The generation tells a file from an earlier one with its inode number. */
static inline u64 pl_watch_file_id(const struct inode *inode)
{
	u32 origin = __hash_32(inode->i_sb->s_dev) + inode->i_generation;

	return ((u64)origin << 32) ^ inode->i_ino;
}

/* @folio is locked and in a mapping. */
static inline struct pl_sighting pl_sight_folio(struct folio *folio, u8 type)
{
	return (struct pl_sighting){
		.type = type,
		.file = pl_watch_file_id(folio->mapping->host),
		.first = folio->index,
		.count = folio_nr_pages(folio),
		.pid = current->pid,
	};
}

/* Whether reclaim decides what @mapping holds: not tmpfs, ramfs or DAX. */
static inline bool pl_is_cache(struct address_space *mapping)
{
	return mapping->a_ops->read_folio && !mapping_unevictable(mapping);
}

static inline bool pl_is_file_cache(struct address_space *mapping)
{
	return S_ISREG(mapping->host->i_mode) && pl_is_cache(mapping);
}

/* Whether the locked @folio is charged to the cgroup, or to one below it. */
static inline bool pl_watch_owns(const struct pl_watch *watch,
				 struct folio *folio)
{
#ifdef CONFIG_MEMCG
	struct mem_cgroup *memcg = folio_memcg(folio);

	return memcg && cgroup_is_descendant(memcg->css.cgroup, watch->cgroup);
#else
	return false;
#endif
}

#endif /* _PL_TRACE_WATCH_H */
