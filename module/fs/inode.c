// SPDX-License-Identifier: GPL-2.0
/* The life of an inode. */
#include <linux/file.h>

#include "fs/area.h"
#include "fs/inode.h"
#include "fs/writeback.h"

static struct kmem_cache *inode_cache;

static const char *pl_get_link(struct dentry *dentry, struct inode *inode,
			       struct delayed_call *done)
{
	if (!dentry)
		return ERR_PTR(-ECHILD);
	return vfs_get_link(PL_I(inode)->lower, done);
}

static const struct inode_operations pl_symlink_inode_ops = {
	PL_COMMON_INODE_OPERATIONS,
	.get_link = pl_get_link,
};

static const struct inode_operations pl_file_inode_ops = {
	PL_COMMON_INODE_OPERATIONS,
};

static int init_regular(struct inode *inode)
{
	struct address_space *mapping = inode->i_mapping;
	struct pl_area *area = pl_area_of(inode);
	struct pl_file *file;

	inode->i_fop = &pl_file_ops;
	mapping->a_ops = &pl_aops;
	/* Folios are allocated under the area's lock. */
	mapping_set_gfp_mask(mapping, mapping_gfp_mask(mapping) & ~__GFP_FS);

	pl_area_lock(area);
	file = pl_file_attach(&area->pages, inode);
	pl_area_unlock(area);
	if (IS_ERR(file))
		return PTR_ERR(file);
	PL_I(inode)->file = file;
	return 0;
}

static int init_inode(struct inode *inode)
{
	const struct inode *lower = pl_lower_inode(inode);

	inode->i_ino = lower->i_ino;
	inode->i_generation = lower->i_generation;
	inode->i_size = i_size_read(lower);
	pl_pull_attributes(inode);
	pl_pull_times(inode);
#ifdef CONFIG_FS_POSIX_ACL
	inode->i_acl = ACL_DONT_CACHE;
	inode->i_default_acl = ACL_DONT_CACHE;
#endif

	inode->i_op = &pl_file_inode_ops;
	switch (inode->i_mode & S_IFMT) {
	case S_IFREG:
		return init_regular(inode);
	case S_IFDIR:
		inode->i_op = &pl_dir_inode_ops;
		inode->i_fop = &pl_dir_ops;
		break;
	case S_IFLNK:
		inode->i_op = &pl_symlink_inode_ops;
		break;
	default:
		init_special_inode(inode, inode->i_mode, lower->i_rdev);
	}
	return 0;
}

static int stands_for(struct inode *inode, void *lower)
{
	return pl_lower_inode(inode) == d_inode(lower);
}

static int stand_for(struct inode *inode, void *lower)
{
	PL_I(inode)->lower = dget(lower);
	PL_I(inode)->lower_inode = d_inode(lower);
	return 0;
}

struct inode *pl_iget(struct super_block *sb, struct dentry *lower)
{
	struct inode *inode = iget5_locked(sb, (unsigned long)d_inode(lower),
					   stands_for, stand_for, lower);
	int ret;

	if (!inode)
		return ERR_PTR(-ENOMEM);
	if (!(inode->i_state & I_NEW)) {
		pl_pull_attributes(inode);
		return inode;
	}
	ret = init_inode(inode);
	if (ret) {
		iget_failed(inode);
		return ERR_PTR(ret);
	}
	unlock_new_inode(inode);
	return inode;
}

int pl_drop_inode(struct inode *inode)
{
	const struct inode *lower = pl_lower_inode(inode);

	return !lower || !lower->i_nlink || inode_unhashed(inode);
}

/* Unless the file was deleted, the policies go on remembering its pages. */
static void detach_file(struct inode *inode, bool deleted)
{
	struct pl_area *area = pl_area_of(inode);
	struct pl_file *file = PL_I(inode)->file;

	if (deleted)
		pl_area_drop(area, file, 0, PL_END_OF_FILE);
	pl_area_lock(area);
	file->inode = NULL;
	pl_file_put(&area->pages, file);
	pl_area_unlock(area);
}

void pl_evict_inode(struct inode *inode)
{
	struct pl_inode *pi = PL_I(inode);
	int direction;

	/* Only an unmount takes such an inode, and it cannot fail. */
	if (pi->file && pi->lower_inode->i_nlink &&
	    mapping_tagged(inode->i_mapping, PAGECACHE_TAG_DIRTY))
		pr_err("pagelab: area %s: %pd4 could not be written (%pe); its last changes are lost\n",
		       pl_area_of(inode)->name, pi->lower,
		       ERR_PTR(pi->write_error ?: -EIO));

	truncate_inode_pages_final(inode->i_mapping);
	if (pi->file)
		detach_file(inode, !pi->lower_inode->i_nlink);
	clear_inode(inode);

	for (direction = READ; direction <= WRITE; direction++)
		if (pi->lower_files[direction])
			fput(pi->lower_files[direction]);
	dput(pi->lower);
}

struct inode *pl_alloc_inode(struct super_block *sb)
{
	struct pl_inode *pi = alloc_inode_sb(sb, inode_cache, GFP_KERNEL);

	if (!pi)
		return NULL;
	memset_after(pi, 0, vfs_inode);
	init_rwsem(&pi->size_lock);
	return &pi->vfs_inode;
}

void pl_free_inode(struct inode *inode)
{
	kmem_cache_free(inode_cache, PL_I(inode));
}

static void construct_inode(void *object)
{
	struct pl_inode *pi = object;

	inode_init_once(&pi->vfs_inode);
}

int __init pl_inodes_init(void)
{
	inode_cache = kmem_cache_create("pagelab_inode", sizeof(struct pl_inode),
					0, SLAB_RECLAIM_ACCOUNT | SLAB_ACCOUNT,
					construct_inode);
	return inode_cache ? 0 : -ENOMEM;
}

void pl_inodes_exit(void)
{
	/* pl_free_inode() is called after a grace period. */
	rcu_barrier();
	kmem_cache_destroy(inode_cache);
}
