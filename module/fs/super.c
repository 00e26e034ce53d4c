// SPDX-License-Identifier: GPL-2.0
/* Mounting and unmounting. */
#include <linux/backing-dev.h>
#include <linux/mount.h>
#include <linux/namei.h>
#include <linux/statfs.h>

#include "fs/dentry.h"
#include "fs/inode.h"
#include "fs/options.h"

static int pl_statfs(struct dentry *dentry, struct kstatfs *stat)
{
	struct path lower = pl_lower_path(d_inode(dentry));
	int ret = vfs_statfs(&lower, stat);

	stat->f_type = PAGELAB_SUPER_MAGIC;
	return ret;
}

static int pl_sync_fs(struct super_block *sb, int wait)
{
	struct super_block *lower = PL_SB(sb)->lower_mount->mnt_sb;
	int ret;

	if (!wait)
		return 0;
	down_read(&lower->s_umount);
	ret = sync_filesystem(lower);
	up_read(&lower->s_umount);
	return ret;
}

static const struct super_operations pl_super_ops = {
	.alloc_inode = pl_alloc_inode,
	.free_inode = pl_free_inode,
	.drop_inode = pl_drop_inode,
	.evict_inode = pl_evict_inode,
	.statfs = pl_statfs,
	.sync_fs = pl_sync_fs,
	.show_options = pl_show_options,
};

static const char *why_unfit(const struct path *lower)
{
	const struct super_block *sb = lower->mnt->mnt_sb;

	if (sb->s_magic == PAGELAB_SUPER_MAGIC)
		return "is on an area already";
	if (is_idmapped_mnt(lower->mnt) || sb->s_user_ns != &init_user_ns)
		return "is on a mount that maps user IDs";
	/* As in /proc and /sys: sizes mean nothing, and reads have effects. */
	if ((sb->s_iflags & SB_I_NOEXEC) || sb->s_maxbytes <= MAX_NON_LFS)
		return "is not on a filesystem for ordinary files";
	if (sb->s_stack_depth >= FILESYSTEM_MAX_STACK_DEPTH)
		return "is on too deep a stack of filesystems";
	return NULL;
}

static struct vfsmount *clone_lower(struct fs_context *fc)
{
	struct vfsmount *mount;
	struct path lower;
	const char *why;
	int ret;

	ret = kern_path(fc->source, LOOKUP_FOLLOW | LOOKUP_DIRECTORY, &lower);
	if (ret) {
		errorfc(fc, "the lower directory %s cannot be found (%pe)",
			fc->source, ERR_PTR(ret));
		return ERR_PTR(ret);
	}
	why = why_unfit(&lower);
	mount = why ? ERR_PTR(-EINVAL) : clone_private_mount(&lower);
	if (IS_ERR(mount))
		errorfc(fc, "the lower directory %s %s", fc->source,
			why ?: "is on a mount that cannot be bound");
	path_put(&lower);
	return mount;
}

/* An area is no less restricted than the mount below it. */
static void inherit_limits(struct super_block *sb, struct vfsmount *lower)
{
	const struct super_block *lower_sb = lower->mnt_sb;

	sb->s_stack_depth = lower_sb->s_stack_depth + 1;
	sb->s_maxbytes = lower_sb->s_maxbytes;
	sb->s_time_gran = lower_sb->s_time_gran;
	sb->s_time_min = lower_sb->s_time_min;
	sb->s_time_max = lower_sb->s_time_max;
	sb->s_flags |= lower_sb->s_flags & SB_POSIXACL;
	if (__mnt_is_readonly(lower))
		sb->s_flags |= SB_RDONLY;
	if (lower->mnt_flags & MNT_NOEXEC)
		sb->s_iflags |= SB_I_NOEXEC;
	if (lower->mnt_flags & MNT_NODEV)
		sb->s_iflags |= SB_I_NODEV;
}

static int create_area(struct super_block *sb, struct fs_context *fc)
{
	const struct pl_options *options = fc->fs_private;
	struct pl_settings settings = pl_settings_of(options);
	struct pl_error error;
	struct pl_area *area;

	if (!settings.engine.policy)
		settings.engine.policy = "lru";
	area = pl_area_create(&settings, options->seed, &error);
	if (IS_ERR(area)) {
		errorfc(fc, "%s", error.text);
		return PTR_ERR(area);
	}
	PL_SB(sb)->area = area;
	area->dev = sb->s_dev;
	area->sets = options->sets;
	area->source = kstrdup(fc->source, GFP_KERNEL);
	return area->source ? 0 : -ENOMEM;
}

static int create_root(struct super_block *sb)
{
	struct dentry *lower = PL_SB(sb)->lower_mount->mnt_root;
	struct inode *inode = pl_iget(sb, lower);

	if (IS_ERR(inode))
		return PTR_ERR(inode);
	sb->s_root = d_make_root(inode);
	if (!sb->s_root)
		return -ENOMEM;
	pl_dentry_bind(sb->s_root, lower);
	return 0;
}

/* pl_kill_sb() undoes however much of this was done. */
static int pl_fill_super(struct super_block *sb, struct fs_context *fc)
{
	const struct pl_options *options = fc->fs_private;
	struct pl_error error;
	int ret;

	sb->s_magic = PAGELAB_SUPER_MAGIC;
	sb->s_blocksize = PAGE_SIZE;
	sb->s_blocksize_bits = PAGE_SHIFT;
	sb->s_op = &pl_super_ops;
	sb->s_d_op = &pl_dentry_ops;
	sb->s_xattr = pl_xattr_handlers;
	sb->s_flags |= SB_NOSEC;
	/* So that a memory cgroup throttles its writers rather than kills them. */
	sb->s_iflags |= SB_I_CGROUPWB;
	inherit_limits(sb, PL_SB(sb)->lower_mount);

	ret = super_setup_bdi(sb);
	if (ret)
		return ret;
	sb->s_bdi->ra_pages = 0;
	sb->s_bdi->io_pages = 0;

	ret = create_area(sb, fc) ?: create_root(sb);
	if (ret)
		return ret;
	ret = pl_control_add(PL_SB(sb)->area, options->name, &error);
	if (ret)
		errorfc(fc, "%s", error.text);
	return ret;
}

static void free_super(struct pl_super *super)
{
	if (!super)
		return;
	if (super->area) {
		pl_control_remove(super->area);
		pl_area_stop(super->area);
		pl_area_put(super->area);
	}
	kern_unmount(super->lower_mount);
	put_cred(super->mounter);
	kfree(super);
}

static int pl_get_tree(struct fs_context *fc)
{
	const struct pl_options *options = fc->fs_private;
	struct pl_super *super;
	struct vfsmount *lower;
	int ret;

	if (!fc->source)
		return invalfc(fc, "name the lower directory as the source");
	if (!options->capacity)
		return invalfc(fc, "give a size with capacity=, such as capacity=64M");
	lower = clone_lower(fc);
	if (IS_ERR(lower))
		return PTR_ERR(lower);
	super = kzalloc(sizeof(*super), GFP_KERNEL);
	if (!super) {
		kern_unmount(lower);
		return -ENOMEM;
	}
	super->lower_mount = lower;
	super->mounter = get_current_cred();

	/* The superblock takes this over, if it comes to be. */
	fc->s_fs_info = super;
	ret = get_tree_nodev(fc, pl_fill_super);
	free_super(fc->s_fs_info);
	fc->s_fs_info = NULL;
	return ret;
}

static int pl_reconfigure(struct fs_context *fc)
{
	const struct pl_options *options = fc->fs_private;
	struct pl_settings settings = pl_settings_of(options);
	struct super_block *sb = fc->root->d_sb;
	struct pl_area *area = PL_SB(sb)->area;
	struct pl_error error;
	int ret;

	if ((options->name && strcmp(options->name, area->name)) ||
	    (options->has_seed && options->seed != area->engine.seed) ||
	    (options->sets && !area->sets))
		return invalfc(fc, "name, seed and sets are fixed while mounted");
	if ((fc->sb_flags_mask & ~fc->sb_flags & SB_RDONLY) &&
	    __mnt_is_readonly(PL_SB(sb)->lower_mount)) {
		errorfc(fc, "the lower directory is read-only");
		return -EROFS;
	}
	/* This flag is the lower filesystem's to give. */
	fc->sb_flags_mask &= ~SB_POSIXACL;

	ret = sync_filesystem(sb);
	if (ret)
		return ret;
	ret = pl_control_set(area, &settings, &error);
	if (ret)
		errorfc(fc, "%s", error.text);
	return ret;
}

static const struct fs_context_operations pl_context_ops = {
	.parse_param = pl_parse_param,
	.get_tree = pl_get_tree,
	.reconfigure = pl_reconfigure,
	.free = pl_free_options,
};

static int pl_init_fs_context(struct fs_context *fc)
{
	struct pl_options *options = kzalloc(sizeof(*options), GFP_KERNEL);

	if (!options)
		return -ENOMEM;
	options->seed = PL_DEFAULT_SEED;
	fc->fs_private = options;
	fc->ops = &pl_context_ops;
	return 0;
}

static void pl_kill_sb(struct super_block *sb)
{
	struct pl_super *super = PL_SB(sb);

	kill_anon_super(sb);
	free_super(super);
}

static struct file_system_type pl_fs_type = {
	.owner = THIS_MODULE,
	.name = "pagelab",
	.init_fs_context = pl_init_fs_context,
	.parameters = pl_parameters,
	.kill_sb = pl_kill_sb,
};
MODULE_ALIAS_FS("pagelab");

int __init pl_fs_init(void)
{
	int ret = pl_inodes_init();

	if (ret)
		return ret;
	ret = register_filesystem(&pl_fs_type);
	if (ret)
		pl_inodes_exit();
	return ret;
}

void pl_fs_exit(void)
{
	unregister_filesystem(&pl_fs_type);
	pl_inodes_exit();
}
