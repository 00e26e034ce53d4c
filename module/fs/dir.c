// SPDX-License-Identifier: GPL-2.0
/* An open directory is the lower one, opened by the same user. */
#include <linux/file.h>

#include "fs/inode.h"

static int pl_dir_open(struct inode *inode, struct file *file)
{
	struct path path = pl_lower_path(inode);
	struct file *lower = dentry_open(&path, file->f_flags, file->f_cred);

	if (IS_ERR(lower))
		return PTR_ERR(lower);
	file->private_data = lower;
	return 0;
}

static int pl_dir_release(struct inode *inode, struct file *file)
{
	fput(file->private_data);
	return 0;
}

static int pl_dir_iterate(struct file *file, struct dir_context *context)
{
	return iterate_dir(file->private_data, context);
}

static loff_t pl_dir_llseek(struct file *file, loff_t offset, int whence)
{
	offset = vfs_llseek(file->private_data, offset, whence);
	if (offset >= 0)
		file->f_pos = offset;
	return offset;
}

static int pl_dir_fsync(struct file *file, loff_t start, loff_t end,
			int datasync)
{
	return vfs_fsync_range(file->private_data, start, end, datasync);
}

const struct file_operations pl_dir_ops = {
	.open = pl_dir_open,
	.release = pl_dir_release,
	.read = generic_read_dir,
	.iterate_shared = pl_dir_iterate,
	.llseek = pl_dir_llseek,
	.fsync = pl_dir_fsync,
};
