// SPDX-License-Identifier: GPL-2.0
/*
 * Attributes and permissions. The lower filesystem checks every change, with
 * the caller's own credentials, so an area grants nothing that it would not.
 */
#include <linux/mount.h>

#include "fs/inode.h"
#include "fs/size.h"

#define COPIED_FLAGS (S_SYNC | S_NOATIME | S_APPEND | S_IMMUTABLE)

/* Copies what the VFS looks at in our inode for itself. */
void pl_pull_attributes(struct inode *inode)
{
	const struct inode *lower = pl_lower_inode(inode);

	spin_lock(&inode->i_lock);
	inode->i_mode = lower->i_mode;
	inode->i_uid = lower->i_uid;
	inode->i_gid = lower->i_gid;
	set_nlink(inode, lower->i_nlink);
	inode_set_flags(inode, lower->i_flags & COPIED_FLAGS,
			COPIED_FLAGS | S_NOSEC);
	spin_unlock(&inode->i_lock);
}

void pl_pull_times(struct inode *inode)
{
	const struct inode *lower = pl_lower_inode(inode);

	inode_set_atime_to_ts(inode, inode_get_atime(lower));
	inode_set_mtime_to_ts(inode, inode_get_mtime(lower));
	inode_set_ctime_to_ts(inode, inode_get_ctime(lower));
}

/* Follows a change that the area made to the lower inode, but not to its data. */
void pl_pull_change(struct inode *inode)
{
	pl_pull_attributes(inode);
	if (S_ISREG(inode->i_mode))
		inode_set_ctime_to_ts(inode,
				      inode_get_ctime(pl_lower_inode(inode)));
	else
		pl_pull_times(inode);
}

static bool same_mtime(const struct inode *inode)
{
	struct timespec64 ours = inode_get_mtime(inode);
	struct timespec64 lower = inode_get_mtime(pl_lower_inode(inode));

	return timespec64_equal(&ours, &lower);
}

/*
 * Gives the lower file the time of the program's write, rather than that of the
 * writeback. Its ctime can only be the present, but must not stand still.
 */
void pl_push_mtime(struct inode *inode)
{
	struct iattr attr = {
		.ia_valid = ATTR_MTIME | ATTR_MTIME_SET | ATTR_CTIME,
	};
	struct path lower = pl_lower_path(inode);

	if (same_mtime(inode) || mnt_want_write(lower.mnt))
		return;
	inode_lock(d_inode(lower.dentry));
	attr.ia_mtime = inode_get_mtime(inode);
	notify_change(&nop_mnt_idmap, lower.dentry, &attr, NULL);
	inode_unlock(d_inode(lower.dentry));
	mnt_drop_write(lower.mnt);
}

/* A folio that passes from one tag to the other always has one, under the lock. */
static bool has_unwritten_data(struct inode *inode)
{
	struct address_space *mapping = inode->i_mapping;
	bool tagged;

	xa_lock_irq(&mapping->i_pages);
	tagged = mapping_tagged(mapping, PAGECACHE_TAG_DIRTY) ||
		 mapping_tagged(mapping, PAGECACHE_TAG_WRITEBACK);
	xa_unlock_irq(&mapping->i_pages);
	return tagged;
}

/* True if the lower file differs, and nothing of ours can be the reason. */
bool pl_lower_changed(struct inode *inode)
{
	if (mapping_mapped(inode->i_mapping) || has_unwritten_data(inode))
		return false;
	return !same_mtime(inode) ||
	       i_size_read(inode) != i_size_read(pl_lower_inode(inode));
}

int pl_setattr_lower(struct inode *inode, struct iattr *attr)
{
	struct path lower = pl_lower_path(inode);
	struct inode *lower_inode = pl_lower_inode(inode);
	int ret;

	ret = mnt_want_write(lower.mnt);
	if (ret)
		return ret;

	/* Under the lower lock, pl_push_mtime() cannot bring back an old time. */
	inode_lock(lower_inode);
	ret = notify_change(&nop_mnt_idmap, lower.dentry, attr, NULL);
	if (!ret && (attr->ia_valid & ATTR_ATIME))
		inode_set_atime_to_ts(inode, inode_get_atime(lower_inode));
	if (!ret && (attr->ia_valid & ATTR_MTIME))
		inode_set_mtime_to_ts(inode, inode_get_mtime(lower_inode));
	inode_unlock(lower_inode);
	mnt_drop_write(lower.mnt);
	pl_pull_change(inode);
	return ret;
}

int pl_setattr(struct mnt_idmap *idmap, struct dentry *dentry,
	       struct iattr *attr)
{
	struct inode *inode = d_inode(dentry);
	struct iattr lower = *attr;
	int ret;

	ret = setattr_prepare(idmap, dentry, attr);
	if (ret)
		return ret;

	lower.ia_valid &= ~(ATTR_FILE | ATTR_OPEN);
	/* notify_change() derived this mode, and will do so again. */
	if (lower.ia_valid & (ATTR_KILL_SUID | ATTR_KILL_SGID))
		lower.ia_valid &= ~ATTR_MODE;
	if (!(lower.ia_valid & ATTR_SIZE))
		return pl_setattr_lower(inode, &lower);

	/* The lower size may lag, and is no guide to whether this one changes. */
	if (lower.ia_size != inode->i_size)
		lower.ia_valid |= ATTR_MTIME | ATTR_CTIME;
	return pl_truncate(inode, &lower);
}

static void overlay_regular(struct inode *inode, struct kstat *stat)
{
	stat->size = i_size_read(inode);
	stat->mtime = inode_get_mtime(inode);
	stat->ctime = inode_get_ctime(inode);

	/* Archivers take a file without blocks to be all hole. */
	if (has_unwritten_data(inode)) {
		u64 cached = (u64)inode->i_mapping->nrpages * (PAGE_SIZE / 512);
		u64 whole = round_up(stat->size, PAGE_SIZE) / 512;

		stat->blocks = max(stat->blocks, min(stat->blocks + cached, whole));
	}
}

int pl_getattr(struct mnt_idmap *idmap, const struct path *path,
	       struct kstat *stat, u32 mask, unsigned int flags)
{
	struct inode *inode = d_inode(path->dentry);
	struct path lower = pl_lower_path(inode);
	int ret;

	if (S_ISREG(inode->i_mode))
		pl_revalidate_data(inode);
	ret = vfs_getattr_nosec(&lower, stat, mask, flags);
	if (ret)
		return ret;
	stat->result_mask &= STATX_BASIC_STATS | STATX_BTIME;
	stat->dev = inode->i_sb->s_dev;
	if (S_ISREG(inode->i_mode))
		overlay_regular(inode, stat);
	return 0;
}

int pl_permission(struct mnt_idmap *idmap, struct inode *inode, int mask)
{
	return inode_permission(&nop_mnt_idmap, pl_lower_inode(inode), mask);
}

int pl_update_time(struct inode *inode, int flags)
{
	if (flags & S_ATIME) {
		struct path lower = pl_lower_path(inode);

		touch_atime(&lower);
	}
	generic_update_time(inode, flags);
	return 0;
}
