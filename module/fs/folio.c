// SPDX-License-Identifier: GPL-2.0
#include <linux/workqueue.h>

#include "fs/folio.h"
#include "fs/io.h"

struct folio *pl_folio_add(struct address_space *mapping, pgoff_t index)
{
	gfp_t gfp = mapping_gfp_mask(mapping);
	struct folio *folio = filemap_alloc_folio(gfp, 0);
	int ret;

	if (!folio)
		return ERR_PTR(-ENOMEM);
	ret = filemap_add_folio(mapping, folio, index, gfp);
	if (ret) {
		folio_put(folio);
		return ERR_PTR(ret);
	}
	return folio;
}

/*
 * A reader may go on copying from a folio that has been evicted. But through a
 * writable mapping a folio can have been pinned as the target of, say, a direct
 * read, and that data would be lost. Such a folio must have no reference but
 * the page cache's and ours. As it is locked and unmapped, it gains no new pin.
 */
static bool may_be_pinned(struct folio *folio)
{
	if (!folio_test_checked(folio) || folio_ref_count(folio) <= 2)
		return false;
	pl_drain_lru();
	return folio_ref_count(folio) > 2;
}

int pl_folio_remove(struct folio *folio)
{
	struct address_space *mapping = folio->mapping;
	bool pinned, writeback;

	if (!mapping)
		return 0;
	if (folio_mapped(folio))
		unmap_mapping_pages(mapping, folio->index, 1, false);

	pinned = may_be_pinned(folio);
	writeback = folio_test_writeback(folio);
	/* Unpinning and a failed write both dirty the folio beforehand. */
	smp_rmb();
	if (writeback || folio_test_dirty(folio))
		return -EAGAIN;
	if (pinned)
		return -EBUSY;

	/* Of the exported ways to remove a folio, only this takes it locked. */
	return generic_error_remove_folio(mapping, folio);
}

int pl_folio_fill(struct folio *folio)
{
	struct pl_io *io = NULL;

	if (folio_wait_locked_killable(folio))
		return -EINTR;
	if (folio_test_uptodate(folio))
		return 0;

	/* A read has failed, or a writer meant to overwrite the folio. */
	if (folio_lock_killable(folio))
		return -EINTR;
	if (!folio->mapping || folio_test_uptodate(folio)) {
		folio_unlock(folio);
		return folio_test_uptodate(folio) ? 0 : -EAGAIN;
	}
	pl_io_add(&io, folio, READ);
	pl_io_submit(&io);
	if (folio_wait_locked_killable(folio))
		return -EINTR;
	return folio_test_uptodate(folio) ? 0 : -EIO;
}

/* lru_add_drain() is not exported, but releasing an empty batch calls it. */
void pl_drain_lru(void)
{
	struct folio_batch batch;

	folio_batch_init(&batch);
	__folio_batch_release(&batch);
}

static long drain_lru_here(void *unused)
{
	pl_drain_lru();
	return 0;
}

void pl_drain_lru_everywhere(void)
{
	int cpu;

	for_each_online_cpu(cpu)
		work_on_cpu(cpu, drain_lru_here, NULL);
}
