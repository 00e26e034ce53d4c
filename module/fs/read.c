// SPDX-License-Identifier: GPL-2.0
#include <linux/swap.h>
#include <linux/uio.h>

#include "fs/data.h"
#include "fs/folio.h"
#include "fs/request.h"

/* Returns 0, or -EAGAIN to have the rest requested again, or an error. */
static int copy_folios(const struct pl_request *request, struct kiocb *iocb,
		       struct iov_iter *to)
{
	const struct inode *inode = file_inode(request->file);
	u32 i;

	for (i = 0; i < request->served; i++) {
		struct folio *folio = request->folios[i];
		size_t offset = offset_in_page(iocb->ki_pos);
		size_t len, copied;
		loff_t left;

		if (!folio_test_uptodate(folio)) {
			int ret = pl_folio_fill(folio);

			if (ret)
				return ret;
		}

		/* Only a size from after the read says what in it is data. */
		left = i_size_read(inode) - iocb->ki_pos;
		if (left <= 0)
			break;
		len = min_t(loff_t, left,
			    min(PAGE_SIZE - offset, iov_iter_count(to)));
		if (mapping_writably_mapped(inode->i_mapping))
			flush_dcache_folio(folio);
		folio_mark_accessed(folio);
		copied = copy_folio_to_iter(folio, offset, len, to);
		iocb->ki_pos += copied;
		if (copied < len)
			return -EFAULT;
		if (offset + len < PAGE_SIZE)
			break;
	}
	return 0;
}

/* The pages that the rest of the read touches below the end of the file. */
static pgoff_t pages_left(const struct kiocb *iocb, const struct iov_iter *to)
{
	loff_t left = min_t(loff_t, iov_iter_count(to),
			    i_size_read(file_inode(iocb->ki_filp)) - iocb->ki_pos);

	return left > 0 ? pl_pages_spanned(iocb->ki_pos, left) : 0;
}

ssize_t pl_read_iter(struct kiocb *iocb, struct iov_iter *to)
{
	pgoff_t pages = pages_left(iocb, to);
	loff_t start = iocb->ki_pos;
	struct pl_request request;
	int ret = 0;

	/* Even a hit can wait: for the area's lock, or for its recorder. */
	if (iocb->ki_flags & IOCB_NOWAIT)
		return -EAGAIN;

	pl_request_init(&request, iocb->ki_filp, 0, pages);
	while (pages) {
		ret = pl_request_serve(&request, iocb->ki_pos >> PAGE_SHIFT,
				       pages);
		if (ret)
			break;
		ret = copy_folios(&request, iocb, to);
		pl_request_release(&request);
		if (ret == -EAGAIN)
			ret = 0;
		pages = pages_left(iocb, to);
		if (ret || !pages)
			break;
		if (fatal_signal_pending(current)) {
			ret = -EINTR;
			break;
		}
		cond_resched();
	}
	pl_request_destroy(&request);
	file_accessed(iocb->ki_filp);
	return iocb->ki_pos - start ?: ret;
}
