// SPDX-License-Identifier: GPL-2.0
#include <linux/swap.h>
#include <linux/uio.h>
#include <linux/writeback.h>

#include "fs/data.h"
#include "fs/folio.h"
#include "fs/inode.h"
#include "fs/request.h"
#include "fs/size.h"
#include "fs/writeback.h"

/*
 * Locks the folio, ready to take @len bytes. Unless they cover it, it is
 * up to date. Returns -EAGAIN if it has been evicted in the meantime.
 */
static int lock_for_write(struct folio *folio, size_t len)
{
	for (;;) {
		int ret = folio_lock_killable(folio);
		loff_t size;

		if (ret)
			return ret;
		/* The lower filesystem may checksum what it is writing. */
		ret = folio->mapping ? folio_wait_writeback_killable(folio) :
				       -EAGAIN;
		if (ret) {
			folio_unlock(folio);
			return ret;
		}
		if (folio_test_uptodate(folio) || len == PAGE_SIZE)
			return 0;

		size = i_size_read(folio->mapping->host);
		if (folio_pos(folio) >= size) {
			folio_zero_range(folio, 0, PAGE_SIZE);
			folio_mark_uptodate(folio);
			return 0;
		}
		folio_unlock(folio);
		ret = pl_folio_fill(folio);
		if (ret)
			return ret;
	}
}

/* Writes @len bytes within one page, or fewer if the source is not in memory. */
static ssize_t write_folio(struct folio *folio, loff_t pos, size_t len,
			   struct iov_iter *from)
{
	int ret = lock_for_write(folio, len);
	struct inode *inode;
	size_t copied;

	if (ret)
		return ret;
	inode = folio->mapping->host;
	if (mapping_writably_mapped(inode->i_mapping))
		flush_dcache_folio(folio);
	copied = copy_page_from_iter_atomic(&folio->page, offset_in_page(pos),
					    len, from);
	flush_dcache_folio(folio);

	if (copied < len && !folio_test_uptodate(folio)) {
		iov_iter_revert(from, copied);
		copied = 0;
	}
	if (copied) {
		folio_mark_uptodate(folio);
		if (pos + copied > inode->i_size)
			i_size_write(inode, pos + copied);
		folio_mark_dirty(folio);
		folio_mark_accessed(folio);
	}
	folio_unlock(folio);
	return copied;
}

static size_t bytes_in_page(const struct kiocb *iocb, const struct iov_iter *from)
{
	return min(PAGE_SIZE - offset_in_page(iocb->ki_pos), iov_iter_count(from));
}

/*
 * The source may be a mapping of this very area, whose page and the page being
 * written keep evicting each other. A private copy of the source ends that.
 */
static int write_bounced(struct pl_request *request, struct kiocb *iocb,
			 struct iov_iter *from)
{
	struct kvec copy = { .iov_base = kmalloc(PAGE_SIZE, GFP_KERNEL) };
	struct iov_iter iter;
	ssize_t ret;

	if (!copy.iov_base)
		return -ENOMEM;
	copy.iov_len = copy_from_iter(copy.iov_base, bytes_in_page(iocb, from),
				      from);
	iov_iter_kvec(&iter, WRITE, &copy, 1, copy.iov_len);
	ret = copy.iov_len ? -EAGAIN : -EFAULT;
	while (ret == -EAGAIN && !fatal_signal_pending(current)) {
		ret = pl_request_serve(request, iocb->ki_pos >> PAGE_SHIFT, 1) ?:
		      write_folio(request->folios[0], iocb->ki_pos,
				  copy.iov_len, &iter);
		pl_request_release(request);
	}
	kfree(copy.iov_base);

	if (ret < 0) {
		iov_iter_revert(from, copy.iov_len);
		return ret == -EAGAIN ? -EINTR : ret;
	}
	iocb->ki_pos += ret;
	return 0;
}

/* Returns -EAGAIN if it stopped in a page, which is then to be bounced. */
static int write_folios(const struct pl_request *request, struct kiocb *iocb,
			struct iov_iter *from)
{
	u32 i;

	for (i = 0; i < request->served; i++) {
		size_t len = bytes_in_page(iocb, from);
		ssize_t copied;

		if (i)
			fault_in_iov_iter_readable(from, len);
		copied = write_folio(request->folios[i], iocb->ki_pos, len, from);
		if (copied < 0)
			return copied;
		iocb->ki_pos += copied;
		if (copied < len)
			return -EAGAIN;
	}
	return 0;
}

/* A set is served whole; otherwise a page could be evicted before its turn. */
static pgoff_t pages_at_once(const struct kiocb *iocb, const struct iov_iter *from)
{
	if (!pl_area_of(file_inode(iocb->ki_filp))->sets)
		return 1;
	return pl_pages_spanned(iocb->ki_pos, iov_iter_count(from));
}

static int write_next(struct pl_request *request, struct kiocb *iocb,
		      struct iov_iter *from)
{
	size_t len = bytes_in_page(iocb, from);
	int ret;

	if (fatal_signal_pending(current))
		return -EINTR;
	if (fault_in_iov_iter_readable(from, len) == len)
		return -EFAULT;
	ret = pl_check_writable(file_inode(iocb->ki_filp)) ?:
	      pl_request_serve(request, iocb->ki_pos >> PAGE_SHIFT,
			       pages_at_once(iocb, from));
	if (ret)
		return ret;
	ret = write_folios(request, iocb, from);
	pl_request_release(request);
	return ret == -EAGAIN ? write_bounced(request, iocb, from) : ret;
}

static ssize_t write_locked(struct kiocb *iocb, struct iov_iter *from)
{
	struct file *file = iocb->ki_filp;
	struct inode *inode = file_inode(file);
	struct pl_request request;
	loff_t start;
	ssize_t ret;

	ret = generic_write_checks(iocb, from);
	if (ret <= 0)
		return ret;
	/* The set-ID bits may have been set in the lower directory. */
	if (unlikely(inode->i_mode != pl_lower_inode(inode)->i_mode))
		pl_pull_attributes(inode);
	ret = file_modified(file);
	if (ret)
		return ret;

	start = iocb->ki_pos;
	if (start > inode->i_size)
		pl_zero_tail(inode);
	pl_request_init(&request, file, PAGELAB_REQUEST_WRITE,
			pages_at_once(iocb, from));
	while (!ret && iov_iter_count(from)) {
		ret = write_next(&request, iocb, from);
		balance_dirty_pages_ratelimited(file->f_mapping);
		cond_resched();
	}
	pl_request_destroy(&request);
	return iocb->ki_pos - start ?: ret;
}

ssize_t pl_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct inode *inode = file_inode(iocb->ki_filp);
	ssize_t written;
	int ret;

	if (iocb->ki_flags & IOCB_NOWAIT)
		return -EAGAIN;
	if (down_write_killable(&inode->i_rwsem))
		return -EINTR;
	written = write_locked(iocb, from);
	inode_unlock(inode);
	if (written <= 0)
		return written;

	/* O_DIRECT goes through the area too, but reaches the device. */
	if (iocb->ki_flags & IOCB_DIRECT) {
		ret = filemap_write_and_wait_range(inode->i_mapping,
						   iocb->ki_pos - written,
						   iocb->ki_pos - 1);
		if (ret)
			return ret;
	}
	return generic_write_sync(iocb, written);
}
