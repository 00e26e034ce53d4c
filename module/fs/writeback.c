// SPDX-License-Identifier: GPL-2.0
/* Writing dirty pages, for the kernel's flusher and for evictions. */
#include <linux/writeback.h>

#include "fs/area.h"
#include "fs/inode.h"
#include "fs/writeback.h"

/* A victim's write takes along at most this share of the file's pages. */
#define CLUSTER_SHARE 8
#define MAX_CLUSTER 64

static int write_folio(struct pl_writeback_unit *unit,
		       struct writeback_control *wbc, void *io)
{
	struct folio *folio = pl_writeback_folio(unit);

	folio_start_writeback(folio);
	pl_io_add(io, folio, WRITE);
	folio_unlock(folio);
	return 0;
}

static int pl_writepages(struct address_space *mapping,
			 struct writeback_control *wbc)
{
	struct pl_io *io = NULL;
	int ret;

	ret = write_cache_pages(mapping, wbc, write_folio, &io);
	pl_io_submit(&io);
	return ret;
}

static bool add_if_dirty(struct pl_io **io, struct folio *folio)
{
	if (folio_test_writeback(folio) || !folio_clear_dirty_for_io(folio))
		return false;
	folio_start_writeback(folio);
	pl_io_add(io, folio, WRITE);
	return true;
}

static bool add_neighbour(struct pl_io **io, struct address_space *mapping,
			  pgoff_t index)
{
	struct folio *folio = filemap_get_folio(mapping, index);
	bool added = false;

	if (IS_ERR(folio))
		return false;
	if (folio_test_dirty(folio) && folio_trylock(folio)) {
		added = folio->mapping == mapping && add_if_dirty(io, folio);
		folio_unlock(folio);
	}
	folio_put(folio);
	return added;
}

/*
 * A stream of writes would wait for the disk once a page. So the dirty pages
 * that follow a victim are written with it, and stay resident. A partial last
 * page is left, as it is likely to be appended to.
 */
void pl_write_victim(struct folio *folio)
{
	struct address_space *mapping = folio->mapping;
	pgoff_t index = folio->index + 1, end;
	struct pl_io *io = NULL;

	if (!add_if_dirty(&io, folio))
		return;
	end = folio->index + min_t(pgoff_t, mapping->nrpages / CLUSTER_SHARE,
				   MAX_CLUSTER);
	end = min_t(pgoff_t, end, i_size_read(mapping->host) >> PAGE_SHIFT);
	while (index < end && add_neighbour(&io, mapping, index))
		index++;
	pl_io_submit(&io);
}

/*
 * Dirty pages that cannot be written stay in memory. Rather than pile up more,
 * a write to such a file tries them again, and fails if they do.
 */
int pl_check_writable(struct inode *inode)
{
	struct pl_inode *pi = PL_I(inode);

	if (unlikely(READ_ONCE(pi->write_error))) {
		WRITE_ONCE(pi->write_error, 0);
		filemap_write_and_wait(inode->i_mapping);
	}
	return READ_ONCE(pi->write_error) ?:
	       READ_ONCE(pl_area_of(inode)->evictor.write_error);
}

/*
 * Only the kernel's own readers, such as uprobes, come this way. They make no
 * request, so their page is a victim from the start.
 */
static int pl_read_folio(struct file *file, struct folio *folio)
{
	struct inode *inode = folio->mapping->host;
	struct pl_area *area = pl_area_of(inode);
	struct pl_victims victims;
	struct pl_io *io = NULL;

	if (!READ_ONCE(PL_I(inode)->lower_files[READ])) {
		folio_unlock(folio);
		return -EIO;
	}

	pl_victims_init(&victims, 0);
	pl_area_lock(area);
	area->evictor.collecting = &victims;
	if (!pl_area_holds(area, PL_I(inode)->file, folio->index))
		pl_evict_page(area, PL_I(inode)->file, folio->index);
	pl_area_unlock(area);
	pl_victims_defer(area, &victims);

	pl_io_add(&io, folio, READ);
	pl_io_submit(&io);
	return 0;
}

const struct address_space_operations pl_aops = {
	.read_folio = pl_read_folio,
	.writepages = pl_writepages,
	.dirty_folio = filemap_dirty_folio,
	.migrate_folio = filemap_migrate_folio,
};
