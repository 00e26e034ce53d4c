/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing the lower files, in workers. */
#ifndef _PL_FS_IO_H
#define _PL_FS_IO_H

#include <linux/atomic.h>
#include <linux/mempool.h>

struct folio;
struct pl_io;

/**
 * struct pl_io_queue - an area's lower I/O
 * @workers: do it
 * @pool: of struct pl_io, so that writeback cannot fail for lack of one
 * @reads: pages submitted for reading
 * @writes: pages written
 */
struct pl_io_queue {
	struct workqueue_struct *workers;
	mempool_t *pool;
	atomic64_t reads;
	atomic64_t writes;
};

int pl_io_queue_init(struct pl_io_queue *queue);
void pl_io_queue_destroy(struct pl_io_queue *queue);

/*
 * pl_io_add - add a folio to *@io, which starts out NULL
 * @direction: READ for a locked folio, WRITE for one under writeback
 *
 * Adjacent folios become one I/O; otherwise *@io is submitted and begun anew.
 * The worker unlocks the folio, up to date if it could be read; or ends its
 * writeback, dirty again if it could not be written.
 */
void pl_io_add(struct pl_io **io, struct folio *folio, int direction);
void pl_io_submit(struct pl_io **io);

#endif /* _PL_FS_IO_H */
