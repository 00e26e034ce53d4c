// SPDX-License-Identifier: GPL-2.0
/* Extended attributes, ACLs and inode flags: all are the lower inode's. */
#include <linux/fs.h>
#include <linux/fileattr.h>
#include <linux/mount.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <linux/xattr.h>

#include "fs/inode.h"

/* Ends what mnt_want_write() on the lower mount began. */
static int end_change(struct inode *inode, int ret)
{
	mnt_drop_write(pl_lower_mount(inode));
	pl_pull_change(inode);
	return ret;
}

/*
 * The VFS has checked permissions and converted the value on the area's inode.
 * It also comes here unchecked, to strip capabilities from a file on a write.
 */
static int pl_xattr_get(const struct xattr_handler *handler,
			struct dentry *dentry, struct inode *inode,
			const char *name, void *value, size_t size)
{
	return __vfs_getxattr(PL_I(inode)->lower, pl_lower_inode(inode), name,
			      value, size);
}

static int pl_xattr_set(const struct xattr_handler *handler,
			struct mnt_idmap *idmap, struct dentry *dentry,
			struct inode *inode, const char *name, const void *value,
			size_t size, int flags)
{
	struct dentry *lower = PL_I(inode)->lower;
	int ret = 0;

	/* Writing earlier data later would strip the new capabilities. */
	if (value && !strcmp(name, XATTR_NAME_CAPS))
		ret = filemap_write_and_wait(inode->i_mapping);
	if (!ret)
		ret = mnt_want_write(pl_lower_mount(inode));
	if (ret)
		return ret;

	inode_lock(d_inode(lower));
	if (value)
		ret = __vfs_setxattr_locked(&nop_mnt_idmap, lower, name, value,
					    size, flags, NULL);
	else
		ret = __vfs_removexattr(&nop_mnt_idmap, lower, name);
	inode_unlock(d_inode(lower));
	return end_change(inode, ret);
}

static const struct xattr_handler pl_xattr_handler = {
	.prefix = "",
	.get = pl_xattr_get,
	.set = pl_xattr_set,
};

const struct xattr_handler *pl_xattr_handlers[] = { &pl_xattr_handler, NULL };

ssize_t pl_listxattr(struct dentry *dentry, char *list, size_t size)
{
	return vfs_listxattr(PL_I(d_inode(dentry))->lower, list, size);
}

#if PL_HAVE_ACL_OPERATIONS
struct posix_acl *pl_get_acl(struct mnt_idmap *idmap, struct dentry *dentry,
			     int type)
{
	return get_inode_acl(pl_lower_inode(d_inode(dentry)), type);
}

int pl_set_acl(struct mnt_idmap *idmap, struct dentry *dentry,
	       struct posix_acl *acl, int type)
{
	const char *name = posix_acl_xattr_name(type);
	struct inode *inode = d_inode(dentry);
	struct dentry *lower = PL_I(inode)->lower;
	int ret;

	ret = mnt_want_write(pl_lower_mount(inode));
	if (ret)
		return ret;
	if (acl)
		ret = vfs_set_acl(&nop_mnt_idmap, lower, name, acl);
	else
		ret = vfs_remove_acl(&nop_mnt_idmap, lower, name);
	return end_change(inode, ret);
}
#endif

int pl_fileattr_get(struct dentry *dentry, struct fileattr *attr)
{
	return vfs_fileattr_get(PL_I(d_inode(dentry))->lower, attr);
}

int pl_fileattr_set(struct mnt_idmap *idmap, struct dentry *dentry,
		    struct fileattr *attr)
{
	struct inode *inode = d_inode(dentry);
	int ret;

	/* An immutable file would refuse the data that it has already taken. */
	ret = filemap_write_and_wait(inode->i_mapping) ?:
	      mnt_want_write(pl_lower_mount(inode));
	if (ret)
		return ret;
	return end_change(inode, vfs_fileattr_set(&nop_mnt_idmap,
						  PL_I(inode)->lower, attr));
}
