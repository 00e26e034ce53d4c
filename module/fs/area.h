/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An area: an engine, and the page cache of one mount that follows its
 * decisions.
 *
 * Lock order, outermost first; Documentation/architecture.md has the argument.
 *
 *	area->control.lock, or an inode's i_rwsem
 *	  invalidate_lock
 *	    pl_inode.size_lock
 *	      the lower filesystem's locks
 *	        mmap_lock
 *	          a folio's lock
 *	            area->lock
 *	              i_mmap_rwsem
 *
 * So a fault cannot read or write a lower file. Workers do all of that, and of
 * these locks they take only size_lock and the lower filesystem's.
 */
#ifndef _PL_FS_AREA_H
#define _PL_FS_AREA_H

#include <linux/kref.h>
#include <linux/pagelab.h>
#include <linux/sched/mm.h>
#include <pagelab/engine.h>

#include "control/control.h"
#include "fs/evict.h"
#include "fs/io.h"
#include "fs/pages.h"
#include "fs/window.h"
#include "trace/recorder.h"
#include "trace/ring.h"

/* A larger request is split: in an area with sets, and in any other. */
#define PL_MAX_SET 4096
#define PL_MAX_BATCH 256

/* A change of settings; 0 or NULL leaves one as it is. */
struct pl_settings {
	struct pl_config engine;
	u32 window;
};

struct pl_area_observer {
	struct pl_observer hooks;
	struct pl_area *area;
};

/**
 * struct pl_area - outlives its mount while a recorder or netlink refers to it
 * @ref: the mount holds one
 * @name: in sysfs and netlink
 * @source: the lower directory, as it was spelled
 * @dev: of the mount
 * @sets: the pages of a request are resident together
 * @control: for sysfs and netlink
 * @io: for lower reads and writes
 * @lock: covers all that follows. It orders the engine's events, and the
 *	folios that enter or leave the page cache for them. Its holder may
 *	allocate, without entering a filesystem, but never waits for a folio.
 * @nofs: the holder's allocation scope from before
 * @engine: decides what is resident
 * @active_observer: hears the active policy
 * @shadow_observer: hears the shadows
 * @pages: the engine's page numbers
 * @window: the pages that are mapped
 * @evictor: the victims that are still in memory
 * @recorder: where events go
 * @refaults: hits on pages that the kernel had reclaimed
 * @set: the page numbers being served
 */
struct pl_area {
	struct kref ref;
	char name[PAGELAB_NAME_LEN];
	char *source;
	dev_t dev;
	bool sets;
	struct pl_control control;
	struct pl_io_queue io;

	struct mutex lock;
	unsigned int nofs;
	struct pl_engine engine;
	struct pl_area_observer active_observer;
	struct pl_area_observer shadow_observer;
	struct pl_pages pages;
	struct pl_window window;
	struct pl_evictor evictor;
	struct pl_recorder recorder;
	u64 refaults;
	u32 set[PL_MAX_SET];
};

/* Returns an area with one reference, or an ERR_PTR(). */
struct pl_area *pl_area_create(const struct pl_settings *settings, u64 seed,
			       struct pl_error *error);
void pl_area_put(struct pl_area *area);

/* Ends all background work, once the mount has no inodes left. */
void pl_area_stop(struct pl_area *area);

/*
 * Applies @settings and waits until the pages fit. -EBUSY means that they were
 * applied but the pages do not fit; after any other error nothing has changed.
 */
int pl_area_configure(struct pl_area *area, const struct pl_settings *settings,
		      struct pl_error *error);

/* The pages from @start up to, but without, @end no longer exist. */
void pl_area_drop(struct pl_area *area, struct pl_file *file, pgoff_t start,
		  pgoff_t end);

#define PL_END_OF_FILE ULONG_MAX

static inline void pl_area_lock(struct pl_area *area)
{
	mutex_lock(&area->lock);
	area->nofs = memalloc_nofs_save();
}

static inline int pl_area_lock_killable(struct pl_area *area)
{
	if (mutex_lock_killable(&area->lock))
		return -EINTR;
	area->nofs = memalloc_nofs_save();
	return 0;
}

static inline void pl_area_unlock(struct pl_area *area)
{
	memalloc_nofs_restore(area->nofs);
	mutex_unlock(&area->lock);
}

/* Takes the lock once any recording has room for the events of one step. */
static inline int pl_area_lock_for_event(struct pl_area *area)
{
	int ret = pl_area_lock_killable(area);

	if (ret || !area->recorder.ring || pl_ring_has_room(area->recorder.ring))
		return ret;
	return pl_recorder_wait(area);
}

/* True if the active policy keeps the page. The caller holds the lock. */
static inline bool pl_area_holds(const struct pl_area *area,
				 const struct pl_file *file, pgoff_t index)
{
	return pl_cache_holds(pl_engine_active(&area->engine),
			      pl_pages_find(&area->pages, file, index));
}

#endif /* _PL_FS_AREA_H */
