// SPDX-License-Identifier: GPL-2.0
/*
 * Pages always go in the same order: from the lower file, from the engine, from
 * the page cache. A read that could have seen the old data had its folio in the
 * page cache by then, and a request that comes in between finds at worst a page
 * that has to be read again.
 */
#include <linux/fs.h>
#include <linux/falloc.h>

#include "fs/area.h"
#include "fs/inode.h"
#include "fs/size.h"

void pl_zero_tail(struct inode *inode)
{
	size_t offset = offset_in_page(inode->i_size);
	struct folio *folio;

	if (!offset)
		return;
	folio = filemap_get_folio(inode->i_mapping, inode->i_size >> PAGE_SHIFT);
	if (IS_ERR(folio))
		return;
	folio_lock(folio);
	folio_wait_writeback(folio);
	folio_zero_segment(folio, offset, PAGE_SIZE);
	folio_unlock(folio);
	folio_put(folio);
}

static void drop_from(struct inode *inode, loff_t pos)
{
	pl_area_drop(pl_area_of(inode), PL_I(inode)->file,
		     DIV_ROUND_UP_ULL(pos, PAGE_SIZE), PL_END_OF_FILE);
	truncate_pagecache(inode, pos);
}

int pl_truncate(struct inode *inode, struct iattr *attr)
{
	struct pl_inode *pi = PL_I(inode);
	loff_t old_size = inode->i_size;
	int ret;

	if (attr->ia_size > old_size)
		pl_zero_tail(inode);
	down_write(&pi->size_lock);
	ret = pl_setattr_lower(inode, attr);
	if (!ret)
		i_size_write(inode, attr->ia_size);
	up_write(&pi->size_lock);

	if (!ret && attr->ia_size < old_size)
		drop_from(inode, attr->ia_size);
	return ret;
}

static void discard_cache(struct inode *inode)
{
	struct pl_inode *pi = PL_I(inode);

	down_write(&pi->size_lock);
	i_size_write(inode, i_size_read(pi->lower_inode));
	up_write(&pi->size_lock);
	pl_pull_times(inode);

	pl_area_drop(pl_area_of(inode), pi->file, 0, PL_END_OF_FILE);
	truncate_inode_pages(inode->i_mapping, 0);
}

void pl_revalidate_data(struct inode *inode)
{
	/* Whoever holds the lock is changing the file, and the area's view stays. */
	if (!pl_lower_changed(inode) || !inode_trylock(inode))
		return;
	/* The cache is clean only for as long as no new mapping can store. */
	filemap_invalidate_lock(inode->i_mapping);
	if (pl_lower_changed(inode))
		discard_cache(inode);
	filemap_invalidate_unlock(inode->i_mapping);
	inode_unlock(inode);
}

/* The lock keeps mappings from dirtying old data after it has been written. */
static int discard_range(struct inode *inode, int mode, loff_t offset, loff_t len)
{
	struct address_space *mapping = inode->i_mapping;
	loff_t end = offset + len;
	int ret;

	filemap_invalidate_lock(mapping);
	ret = filemap_write_and_wait_range(mapping, offset, end - 1) ?:
	      vfs_fallocate(PL_I(inode)->lower_files[WRITE], mode, offset, len);
	if (!ret) {
		pl_area_drop(pl_area_of(inode), PL_I(inode)->file,
			     DIV_ROUND_UP_ULL(offset, PAGE_SIZE),
			     min_t(u64, end >> PAGE_SHIFT, PL_END_OF_FILE));
		truncate_pagecache_range(inode, offset, end - 1);
	}
	filemap_invalidate_unlock(mapping);
	return ret;
}

static int fallocate_locked(struct file *file, int mode, loff_t offset, loff_t len)
{
	struct inode *inode = file_inode(file);
	bool grows = !(mode & FALLOC_FL_KEEP_SIZE) && offset + len > inode->i_size;
	const struct cred *cred;
	int ret;

	ret = grows ? inode_newsize_ok(inode, offset + len) : 0;
	if (!ret)
		ret = file_modified(file);
	if (ret)
		return ret;

	cred = override_creds(PL_I(inode)->lower_files[WRITE]->f_cred);
	if (mode & ~FALLOC_FL_KEEP_SIZE)
		ret = discard_range(inode, mode, offset, len);
	else
		ret = vfs_fallocate(PL_I(inode)->lower_files[WRITE], mode, offset,
				    len);
	pl_push_mtime(inode);
	revert_creds(cred);

	if (!ret && grows) {
		pl_zero_tail(inode);
		i_size_write(inode, offset + len);
	}
	return ret;
}

long pl_fallocate(struct file *file, int mode, loff_t offset, loff_t len)
{
	struct inode *inode = file_inode(file);
	int ret;

	/* The other modes would renumber the pages that the policies know. */
	if (mode & ~(FALLOC_FL_KEEP_SIZE | FALLOC_FL_PUNCH_HOLE |
		     FALLOC_FL_ZERO_RANGE))
		return -EOPNOTSUPP;
	inode_lock(inode);
	ret = fallocate_locked(file, mode, offset, len);
	inode_unlock(inode);
	return ret;
}
