/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Each inode of an area stands for one lower inode. The lower one is right
 * about everything but a regular file's data, size and times, which reach it
 * with the dirty pages.
 */
#ifndef _PL_FS_INODE_H
#define _PL_FS_INODE_H

#include "compat.h"
#include "fs/super.h"

/**
 * struct pl_inode - an inode of an area
 * @vfs_inode: the VFS's part
 * @lower: a name of the lower inode, perhaps since unlinked
 * @lower_inode: its inode, for use under RCU too
 * @file: for a regular file, what the policies know it by
 * @lower_files: for READ and for WRITE. Each is opened by the first open() that
 *	needs it and stays until the inode goes, as dirty pages outlast close().
 * @size_lock: held for writing while the size changes along with the lower
 *	file's, and for reading over lower I/O. Inside i_rwsem, and outside the
 *	lower filesystem's locks.
 * @write_error: why dirty pages could not be written, or 0
 */
struct pl_inode {
	struct inode vfs_inode;
	struct dentry *lower;
	struct inode *lower_inode;
	struct pl_file *file;
	struct file *lower_files[2];
	struct rw_semaphore size_lock;
	int write_error;
};

static inline struct pl_inode *PL_I(const struct inode *inode)
{
	return container_of(inode, struct pl_inode, vfs_inode);
}

static inline struct pl_area *pl_area_of(const struct inode *inode)
{
	return PL_SB(inode->i_sb)->area;
}

static inline struct inode *pl_lower_inode(const struct inode *inode)
{
	return PL_I(inode)->lower_inode;
}

static inline struct vfsmount *pl_lower_mount(const struct inode *inode)
{
	return PL_SB(inode->i_sb)->lower_mount;
}

/* Valid for as long as @inode is. */
static inline struct path pl_lower_path(const struct inode *inode)
{
	return (struct path){
		.mnt = pl_lower_mount(inode),
		.dentry = PL_I(inode)->lower,
	};
}

/* inode.c */
int pl_inodes_init(void);
void pl_inodes_exit(void);
struct inode *pl_iget(struct super_block *sb, struct dentry *lower);
struct inode *pl_alloc_inode(struct super_block *sb);
void pl_free_inode(struct inode *inode);
int pl_drop_inode(struct inode *inode);
void pl_evict_inode(struct inode *inode);

/* attr.c */
void pl_pull_attributes(struct inode *inode);
void pl_pull_times(struct inode *inode);
void pl_pull_change(struct inode *inode);
void pl_push_mtime(struct inode *inode);
bool pl_lower_changed(struct inode *inode);
int pl_setattr_lower(struct inode *inode, struct iattr *attr);
int pl_setattr(struct mnt_idmap *idmap, struct dentry *dentry,
	       struct iattr *attr);
int pl_getattr(struct mnt_idmap *idmap, const struct path *path,
	       struct kstat *stat, u32 mask, unsigned int flags);
int pl_permission(struct mnt_idmap *idmap, struct inode *inode, int mask);
int pl_update_time(struct inode *inode, int flags);

/* xattr.c */
extern const struct xattr_handler *pl_xattr_handlers[];
ssize_t pl_listxattr(struct dentry *dentry, char *list, size_t size);
int pl_fileattr_get(struct dentry *dentry, struct fileattr *attr);
int pl_fileattr_set(struct mnt_idmap *idmap, struct dentry *dentry,
		    struct fileattr *attr);

#if PL_HAVE_ACL_OPERATIONS
struct posix_acl *pl_get_acl(struct mnt_idmap *idmap, struct dentry *dentry,
			     int type);
int pl_set_acl(struct mnt_idmap *idmap, struct dentry *dentry,
	       struct posix_acl *acl, int type);
#define PL_ACL_OPERATIONS .get_acl = pl_get_acl, .set_acl = pl_set_acl,
#else
#define PL_ACL_OPERATIONS
#endif

/* What every kind of inode can do. */
#define PL_COMMON_INODE_OPERATIONS		\
	PL_ACL_OPERATIONS			\
	.permission = pl_permission,		\
	.setattr = pl_setattr,			\
	.getattr = pl_getattr,			\
	.update_time = pl_update_time_op,	\
	.listxattr = pl_listxattr,		\
	.fileattr_get = pl_fileattr_get,	\
	.fileattr_set = pl_fileattr_set

extern const struct inode_operations pl_dir_inode_ops; /* namei.c */
extern const struct file_operations pl_dir_ops; /* dir.c */
extern const struct file_operations pl_file_ops; /* file.c */

#endif /* _PL_FS_INODE_H */
