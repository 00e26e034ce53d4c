// SPDX-License-Identifier: GPL-2.0
/*
 * Names. Each operation is done on the lower directory as the calling user.
 * It looks the name up again under the lower lock, and answers -ESTALE, which
 * makes the VFS start over, if the lower directory was changed directly.
 */
#include <linux/file.h>
#include <linux/mount.h>
#include <linux/namei.h>

#include "fs/dentry.h"
#include "fs/inode.h"

static struct dentry *pl_lookup(struct inode *dir, struct dentry *dentry,
				unsigned int flags)
{
	struct dentry *lower, *alias;
	struct inode *inode;

	lower = lookup_positive_unlocked(dentry->d_name.name, PL_I(dir)->lower,
					 dentry->d_name.len);
	if (lower == ERR_PTR(-ENOENT))
		return d_splice_alias(NULL, dentry);
	if (IS_ERR(lower))
		return lower;

	inode = pl_iget(dir->i_sb, lower);
	if (!IS_ERR(inode))
		pl_dentry_bind(dentry, lower);
	alias = d_splice_alias(inode, dentry);
	/* A directory that was moved directly has come along to its new name. */
	if (!IS_ERR_OR_NULL(alias) && pl_lower_dentry(alias) == lower)
		pl_dentry_end_move(alias);
	dput(lower);
	return alias;
}

/* The caller holds the lower directory's lock. */
static struct dentry *lookup_lower(struct inode *dir, const struct dentry *dentry)
{
	return lookup_one_len(dentry->d_name.name, PL_I(dir)->lower,
			      dentry->d_name.len);
}

/* Likewise, but the name must still mean what @dentry says. */
static struct dentry *find_lower(struct inode *dir, const struct dentry *dentry)
{
	struct dentry *lower = lookup_lower(dir, dentry);

	if (IS_ERR(lower) || (d_really_is_positive(dentry) ?
			      lower == pl_lower_dentry(dentry) :
			      d_really_is_negative(lower)))
		return lower;
	dput(lower);
	return ERR_PTR(-ESTALE);
}

static void unlock_dir(struct inode *dir)
{
	inode_unlock(pl_lower_inode(dir));
	mnt_drop_write(pl_lower_mount(dir));
}

/* Returns the lower dentry, with its directory locked until end_change(). */
static struct dentry *begin_change(struct inode *dir, struct dentry *dentry)
{
	int ret = mnt_want_write(pl_lower_mount(dir));
	struct dentry *lower;

	if (ret)
		return ERR_PTR(ret);
	inode_lock_nested(pl_lower_inode(dir), I_MUTEX_PARENT);
	lower = find_lower(dir, dentry);
	if (IS_ERR(lower))
		unlock_dir(dir);
	return lower;
}

/*
 * Callers of a successful create use its inode unchecked. The name is looked up
 * once more, as a filesystem may leave the dentry that it was given unused.
 */
static int instantiate(struct inode *dir, struct dentry *dentry)
{
	struct dentry *lower = lookup_lower(dir, dentry);
	struct inode *inode;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	inode = d_really_is_positive(lower) ? pl_iget(dir->i_sb, lower) :
					      ERR_PTR(-ENOENT);
	if (!IS_ERR(inode)) {
		pl_dentry_bind(dentry, lower);
		d_instantiate(dentry, inode);
	}
	dput(lower);
	return PTR_ERR_OR_ZERO(inode);
}

/* Follows the lower operation, which returned @ret, in the area. */
static int end_change(struct inode *dir, struct dentry *dentry,
		      struct dentry *lower, int ret)
{
	if (!ret && d_really_is_negative(dentry))
		ret = instantiate(dir, dentry);
	unlock_dir(dir);
	if (!ret)
		pl_pull_change(d_inode(dentry));
	pl_pull_change(dir);
	dput(lower);
	return ret;
}

static int pl_create(struct mnt_idmap *idmap, struct inode *dir,
		     struct dentry *dentry, umode_t mode, bool exclusive)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	ret = vfs_create(idmap, pl_lower_inode(dir), lower, mode, true);
	return end_change(dir, dentry, lower, ret);
}

static int pl_mkdir(struct mnt_idmap *idmap, struct inode *dir,
		    struct dentry *dentry, umode_t mode)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	ret = vfs_mkdir(idmap, pl_lower_inode(dir), lower, mode);
	return end_change(dir, dentry, lower, ret);
}

static int pl_mknod(struct mnt_idmap *idmap, struct inode *dir,
		    struct dentry *dentry, umode_t mode, dev_t dev)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	ret = vfs_mknod(idmap, pl_lower_inode(dir), lower, mode, dev);
	return end_change(dir, dentry, lower, ret);
}

static int pl_symlink(struct mnt_idmap *idmap, struct inode *dir,
		      struct dentry *dentry, const char *target)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	ret = vfs_symlink(idmap, pl_lower_inode(dir), lower, target);
	return end_change(dir, dentry, lower, ret);
}

static int pl_link(struct dentry *old, struct inode *dir, struct dentry *dentry)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	ret = vfs_link(pl_lower_dentry(old), &nop_mnt_idmap,
		       pl_lower_inode(dir), lower, NULL);
	return end_change(dir, dentry, lower, ret);
}

static int pl_remove(struct inode *dir, struct dentry *dentry)
{
	struct dentry *lower = begin_change(dir, dentry);
	int ret;

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	if (d_is_dir(dentry))
		ret = vfs_rmdir(&nop_mnt_idmap, pl_lower_inode(dir), lower);
	else
		ret = vfs_unlink(&nop_mnt_idmap, pl_lower_inode(dir), lower, NULL);
	return end_change(dir, dentry, lower, ret);
}

/* @trap is the ancestor that lock_rename() found on the way to the other. */
static int rename_locked(struct renamedata *lower, struct inode *old_dir,
			 struct dentry *old, struct inode *new_dir,
			 struct dentry *new, const struct dentry *trap)
{
	bool exchange = lower->flags & RENAME_EXCHANGE;
	int ret;

	lower->old_dentry = find_lower(old_dir, old);
	if (IS_ERR(lower->old_dentry))
		return PTR_ERR(lower->old_dentry);
	lower->new_dentry = find_lower(new_dir, new);
	ret = PTR_ERR_OR_ZERO(lower->new_dentry);
	if (ret)
		goto put_old;
	ret = -ESTALE;
	if (lower->old_dentry == trap || lower->new_dentry == trap)
		goto put_new;

	pl_dentry_begin_move(old);
	if (exchange)
		pl_dentry_begin_move(new);
	ret = vfs_rename(lower);
	if (exchange)
		pl_dentry_end_move(new);
	pl_dentry_end_move(old);
put_new:
	dput(lower->new_dentry);
put_old:
	dput(lower->old_dentry);
	return ret;
}

static int pl_rename(struct mnt_idmap *idmap, struct inode *old_dir,
		     struct dentry *old, struct inode *new_dir,
		     struct dentry *new, unsigned int flags)
{
	struct renamedata lower = {
		.old_mnt_idmap = idmap,
		.old_dir = pl_lower_inode(old_dir),
		.new_mnt_idmap = idmap,
		.new_dir = pl_lower_inode(new_dir),
		.flags = flags,
	};
	struct dentry *trap;
	int ret;

	if (flags & ~(RENAME_NOREPLACE | RENAME_EXCHANGE))
		return -EINVAL;
	ret = mnt_want_write(pl_lower_mount(old_dir));
	if (ret)
		return ret;
	trap = lock_rename(PL_I(old_dir)->lower, PL_I(new_dir)->lower);
	ret = PTR_ERR_OR_ZERO(trap);
	if (!ret) {
		ret = rename_locked(&lower, old_dir, old, new_dir, new, trap);
		unlock_rename(PL_I(old_dir)->lower, PL_I(new_dir)->lower);
	}
	mnt_drop_write(pl_lower_mount(old_dir));
	if (ret)
		return ret;

	pl_pull_change(old_dir);
	pl_pull_change(new_dir);
	pl_pull_change(d_inode(old));
	if (d_really_is_positive(new))
		pl_pull_change(d_inode(new));
	return 0;
}

static int pl_tmpfile(struct mnt_idmap *idmap, struct inode *dir,
		      struct file *file, umode_t mode)
{
	struct path lower_dir = pl_lower_path(dir);
	struct inode *inode;
	struct file *lower;
	int ret;

	ret = mnt_want_write(lower_dir.mnt);
	if (ret)
		return ret;
	lower = kernel_tmpfile_open(idmap, &lower_dir, mode, file->f_flags,
				    current_cred());
	mnt_drop_write(lower_dir.mnt);
	if (IS_ERR(lower))
		return PTR_ERR(lower);

	inode = pl_iget(dir->i_sb, lower->f_path.dentry);
	if (!IS_ERR(inode)) {
		pl_dentry_bind(file->f_path.dentry, lower->f_path.dentry);
		/* d_tmpfile() takes this link away again. */
		set_nlink(inode, 1);
		d_tmpfile(file, inode);
	}
	fput(lower);
	return finish_open_simple(file, PTR_ERR_OR_ZERO(inode));
}

const struct inode_operations pl_dir_inode_ops = {
	PL_COMMON_INODE_OPERATIONS,
	.lookup = pl_lookup,
	.create = pl_create,
	.mkdir = pl_mkdir,
	.mknod = pl_mknod,
	.symlink = pl_symlink,
	.link = pl_link,
	.unlink = pl_remove,
	.rmdir = pl_remove,
	.rename = pl_rename,
	.tmpfile = pl_tmpfile,
};
