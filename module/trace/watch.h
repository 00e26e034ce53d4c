/* SPDX-License-Identifier: GPL-2.0 */
/* A cgroup as a source of events; see <linux/pagelab_watch.h>. */
#ifndef _PL_TRACE_WATCH_H
#define _PL_TRACE_WATCH_H

#include <linux/cgroup.h>
#include <linux/memcontrol.h>
#include <linux/pagelab_watch.h>
#include <linux/pagemap.h>
#include <pagelab/error.h>

#define PL_WATCH_TASK_BITS 10
#define PL_WATCH_FILE_BITS 12

/**
 * struct pl_watch_task - the latest request of a task
 * @pid: the task
 * @flags: PAGELAB_REQUEST_*
 * @file: its file
 * @first: its first page
 * @end: the page after its last
 */
struct pl_watch_task {
	pid_t pid;
	u8 flags;
	u64 file;
	pgoff_t first;
	pgoff_t end;
};

/**
 * struct pl_watch - one cgroup, watched for one reader
 * @node: in the list of watches, which probes walk under RCU
 * @cgroup: holds a reference
 * @sample: as in struct pagelab_watch
 * @requests: pages, sampled or not
 * @lock: covers @ring and @run. Innermost, but for waking the reader. It nests
 *	in a mapping's i_pages lock, and so disables interrupts.
 * @ring: the stream
 * @run: unless its count is 0, an event that is held back for its next pages
 * @tasks: by pid. Without a lock: when two tasks take turns in one entry, the
 *	worst is that a fetch on demand passes for readahead.
 * @named: by hash, files whose path is in the stream. Without a lock: the worst
 *	is that a path is repeated.
 */
struct pl_watch {
	struct list_head node;
	struct cgroup *cgroup;
	u32 sample;
	u64 __percpu *requests;
	spinlock_t lock ____cacheline_aligned_in_smp;
	struct pl_ring *ring;
	struct pagelab_event run;
	struct pl_watch_task tasks[1 << PL_WATCH_TASK_BITS];
	u64 named[1 << PL_WATCH_FILE_BITS];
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

/* The current task asks for the pages of @file from @first up to @end. */
void pl_watch_request(struct pl_watch *watch, struct file *file, pgoff_t first,
		      pgoff_t end, u8 flags);

/* For these, @folio is locked and in a mapping. None of them sleeps. */
void pl_watch_fetch(struct pl_watch *watch, struct folio *folio);
void pl_watch_drop(struct pl_watch *watch, struct folio *folio);
void pl_watch_resident(struct pl_watch *watch, struct folio *folio);

/* Adds @event, after any that is held back. */
void pl_watch_add(struct pl_watch *watch, struct pagelab_event *event,
		  const char *text);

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
