// SPDX-License-Identifier: GPL-2.0
/*
 * Whoever needs a page may hold mmap_lock or another file's i_rwsem, has limits
 * and signals of its own, and may be evicting another user's page. A worker
 * has none of that, and the wait for it can be killed.
 *
 * The I/O is direct, so that the lower file caches nothing. The partial page at
 * the end of a file, and all pages where direct I/O is not to be had, go
 * through the lower cache and are dropped from it at once.
 */
#include <linux/bvec.h>
#include <linux/fadvise.h>
#include <linux/uio.h>
#include <linux/writeback.h>

#include "fs/area.h"
#include "fs/inode.h"

#define MAX_IO_PAGES 256
#define RESERVED_IOS 8

/*
 * The folios keep the inode alive, by being locked or under writeback, so an
 * I/O must be done with the inode before it ends the last of them.
 */
struct pl_io {
	struct work_struct work;
	struct inode *inode;
	int direction;
	pgoff_t index;
	unsigned int len;
	struct bio_vec pages[MAX_IO_PAGES];
};

int pl_io_queue_init(struct pl_io_queue *queue)
{
	queue->workers = alloc_workqueue("pagelab", WQ_MEM_RECLAIM, 0);
	queue->pool = mempool_create_kmalloc_pool(RESERVED_IOS,
						  sizeof(struct pl_io));
	return queue->workers && queue->pool ? 0 : -ENOMEM;
}

void pl_io_queue_destroy(struct pl_io_queue *queue)
{
	if (queue->workers)
		destroy_workqueue(queue->workers);
	mempool_destroy(queue->pool);
}

static loff_t io_pos(const struct pl_io *io)
{
	return (loff_t)io->index << PAGE_SHIFT;
}

static struct folio *io_folio(const struct pl_io *io, unsigned int i)
{
	return page_folio(io->pages[i].bv_page);
}

/* The bytes of the I/O that lie below @size. */
static size_t bytes_below(const struct pl_io *io, loff_t size)
{
	return clamp_t(loff_t, size - io_pos(io), 0, io->len * PAGE_SIZE);
}

/* One call on the lower file, for the I/O's bytes from @from up to @to. */
static ssize_t transfer(const struct pl_io *io, struct file *lower, size_t from,
			size_t to, bool direct)
{
	struct iov_iter iter;
	struct kiocb iocb;

	init_sync_kiocb(&iocb, lower);
	iocb.ki_pos = io_pos(io) + from;
	if (direct)
		iocb.ki_flags |= IOCB_DIRECT;
	iov_iter_bvec(&iter, io->direction, io->pages, io->len, to);
	iov_iter_advance(&iter, from);
	if (io->direction == READ)
		return vfs_iocb_iter_read(lower, &iocb, &iter);
	return vfs_iocb_iter_write(lower, &iocb, &iter);
}

/* Transfers whole pages directly if it can, up to at least @bytes. */
static ssize_t transfer_next(const struct pl_io *io, struct file *lower,
			     size_t done, size_t bytes)
{
	size_t whole = io->direction == READ ? round_up(bytes, PAGE_SIZE) :
					       round_down(bytes, PAGE_SIZE);

	if ((lower->f_mode & FMODE_CAN_ODIRECT) && PAGE_ALIGNED(done) &&
	    done < whole) {
		ssize_t ret = transfer(io, lower, done, whole, true);

		if (ret != -EINVAL)
			return ret;
	}
	return transfer(io, lower, done, bytes, false);
}

static int empty_lower_cache(const struct pl_io *io, struct file *lower)
{
	size_t len = io->len * PAGE_SIZE;
	int ret = 0;

	if (!lower->f_mapping->nrpages)
		return 0;
	if (io->direction == WRITE)
		ret = file_write_and_wait_range(lower, io_pos(io),
						io_pos(io) + len - 1);
	vfs_fadvise(lower, io_pos(io), len, POSIX_FADV_DONTNEED);
	return ret;
}

/* Sets @done to the bytes transferred; a read stops at the lower file's end. */
static int transfer_all(const struct pl_io *io, struct file *lower, size_t bytes,
			size_t *done)
{
	ssize_t ret = 0;
	int flush;

	for (*done = 0; *done < bytes; *done = min(*done + ret, bytes)) {
		ret = transfer_next(io, lower, *done, bytes);
		if (ret <= 0)
			break;
	}
	if (!ret && *done < bytes && io->direction == WRITE)
		ret = -EIO;

	flush = empty_lower_cache(io, lower);
	if (flush)
		*done = 0;
	return ret < 0 ? ret : flush;
}

static void end_read(const struct pl_io *io, size_t done, int error)
{
	unsigned int i;

	for (i = 0; i < io->len; i++) {
		struct folio *folio = io_folio(io, i);
		size_t valid = min(done, PAGE_SIZE);

		done -= valid;
		if (!error || valid == PAGE_SIZE) {
			if (valid < PAGE_SIZE)
				folio_zero_segment(folio, valid, PAGE_SIZE);
			flush_dcache_folio(folio);
			folio_mark_uptodate(folio);
		}
		folio_unlock(folio);
	}
}

static void end_write(const struct pl_io *io, size_t done, int error)
{
	unsigned int i, written = error ? done / PAGE_SIZE : io->len;
	struct address_space *mapping = io->inode->i_mapping;

	atomic64_add(min_t(size_t, written, DIV_ROUND_UP(done, PAGE_SIZE)),
		     &pl_area_of(io->inode)->io.writes);
	if (error) {
		/* Evictions give a meaning of their own to these. */
		if (error == -EAGAIN || error == -EBUSY || error == -EINTR)
			error = -EIO;
		WRITE_ONCE(PL_I(io->inode)->write_error, error);
		mapping_set_error(mapping, error);
	}
	for (i = 0; i < io->len; i++) {
		if (i >= written)
			filemap_dirty_folio(mapping, io_folio(io, i));
		folio_end_writeback(io_folio(io, i));
	}
}

static void do_io(struct work_struct *work)
{
	struct pl_io *io = container_of(work, struct pl_io, work);
	mempool_t *pool = pl_area_of(io->inode)->io.pool;
	struct pl_inode *pi = PL_I(io->inode);
	struct file *lower = pi->lower_files[io->direction];
	const struct cred *cred = override_creds(lower->f_cred);
	unsigned int nofs = memalloc_nofs_save();
	unsigned long flags = current->flags;
	size_t done;
	int error;

	/* Cleaning our pages must not wait for our pages to be cleaned. */
	current->flags |= PF_LOCAL_THROTTLE;
	down_read(&pi->size_lock);
	error = transfer_all(io, lower, bytes_below(io, i_size_read(io->inode)),
			     &done);
	up_read(&pi->size_lock);
	if (io->direction == WRITE)
		pl_push_mtime(io->inode);
	current_restore_flags(flags, PF_LOCAL_THROTTLE);
	memalloc_nofs_restore(nofs);
	revert_creds(cred);

	if (io->direction == READ)
		end_read(io, done, error);
	else
		end_write(io, done, error);
	mempool_free(io, pool);
}

void pl_io_submit(struct pl_io **pending)
{
	struct pl_io *io = *pending;
	struct pl_io_queue *queue;

	if (!io)
		return;
	queue = &pl_area_of(io->inode)->io;
	if (io->direction == READ)
		atomic64_add(io->len, &queue->reads);
	queue_work(queue->workers, &io->work);
	*pending = NULL;
}

void pl_io_add(struct pl_io **pending, struct folio *folio, int direction)
{
	struct inode *inode = folio->mapping->host;
	struct pl_io *io = *pending;

	if (!io || io->len == MAX_IO_PAGES ||
	    folio->index != io->index + io->len) {
		pl_io_submit(pending);
		io = mempool_alloc(pl_area_of(inode)->io.pool, GFP_NOFS);
		INIT_WORK(&io->work, do_io);
		io->inode = inode;
		io->direction = direction;
		io->index = folio->index;
		io->len = 0;
		*pending = io;
	}
	io->pages[io->len++] = (struct bio_vec){
		.bv_page = &folio->page,
		.bv_len = PAGE_SIZE,
	};
}
