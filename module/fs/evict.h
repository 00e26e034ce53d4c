/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Carrying out the active policy's evictions.
 *
 * A clean, idle victim leaves the page cache at once, under the area's lock.
 * Any other lingers: the task whose request evicted it waits for it once the
 * lock is released. What that task cannot finish passes to later requests,
 * and in the end to a sweeper.
 */
#ifndef _PL_FS_EVICT_H
#define _PL_FS_EVICT_H

#include <linux/list.h>
#include <linux/workqueue.h>
#include <pagelab/error.h>

struct pl_area;
struct pl_file;

/**
 * struct pl_victims - lingering pages that one task has to see to
 * @list: of them
 * @instruction: for a fault on a mapping, pl_current_instruction(); else 0
 */
struct pl_victims {
	struct list_head list;
	u64 instruction;
};

/**
 * struct pl_evictor - covered by the area's lock
 * @collecting: takes the victims of the event being served
 * @waiting: victims that were in brief use, or that an instruction still needs
 * @stuck: victims that are pinned or cannot be written
 * @lingering: all victims, wherever they are listed
 * @write_error: set while too many victims cannot be written; read locklessly
 * @sweeper: runs while there are waiting or stuck victims
 */
struct pl_evictor {
	struct pl_victims *collecting;
	struct list_head waiting;
	struct list_head stuck;
	unsigned long lingering;
	int write_error;
	struct delayed_work sweeper;
};

static inline void pl_victims_init(struct pl_victims *victims, u64 instruction)
{
	INIT_LIST_HEAD(&victims->list);
	victims->instruction = instruction;
}

void pl_evictor_init(struct pl_evictor *evictor);
void pl_evictor_stop(struct pl_area *area);

/* The caller of these holds the area's lock. */

/* The active policy has evicted this page. */
void pl_evict_page(struct pl_area *area, struct pl_file *file, pgoff_t index);

/* Tries to remove a page that is not resident. True if it is not in memory. */
bool pl_evict_leftover(const struct pl_file *file, pgoff_t index);

/* The page is resident again, with the folio that it never lost. */
void pl_evict_cancel(struct pl_area *area, const struct pl_file *file,
		     pgoff_t index);

/* Takes over the waiting victims that the current task can now evict. */
void pl_victims_take_waiting(struct pl_area *area, struct pl_victims *victims);

/* True if the page was evicted, but is kept in memory for @instruction. */
bool pl_evict_is_spared(const struct pl_area *area, const struct pl_file *file,
			pgoff_t index, u64 instruction);

/* The caller of these holds neither the area's lock nor any folio's. */

/* Waits, killably, for one page to leave memory unless it is resident. */
int pl_evict_wait(struct pl_area *area, const struct pl_file *file,
		  pgoff_t index);

/* These empty the list: by waiting, killably, or by passing it on. */
void pl_victims_evict(struct pl_area *area, struct pl_victims *victims);
void pl_victims_defer(struct pl_area *area, struct pl_victims *victims);

/* Evicts @victims and all others. -EBUSY if the area stays over capacity. */
int pl_evict_excess(struct pl_area *area, struct pl_victims *victims,
		    struct pl_error *error);

#endif /* _PL_FS_EVICT_H */
