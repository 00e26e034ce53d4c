// SPDX-License-Identifier: GPL-2.0
/* Regular files: opening, seeking and syncing. Locks are the VFS's own. */
#include <linux/cred.h>
#include <linux/file.h>
#include <linux/splice.h>

#include "fs/data.h"
#include "fs/inode.h"
#include "fs/size.h"

/*
 * All who open a file share its lower files, so those carry the mounter's
 * credentials; but quotas and reserved blocks apply as to the file's owner.
 */
static struct file *open_as_mounter(struct inode *inode, int flags)
{
	const struct cred *caller = override_creds(PL_SB(inode->i_sb)->mounter);
	struct path lower = pl_lower_path(inode);
	struct file *file = ERR_PTR(-ENOMEM);
	struct cred *cred = prepare_creds();

	if (cred) {
		cred->fsuid = inode->i_uid;
		cap_lower(cred->cap_effective, CAP_SYS_RESOURCE);
		file = dentry_open(&lower, flags | O_LARGEFILE | O_NOATIME, cred);
		put_cred(cred);
	}
	revert_creds(caller);
	return file;
}

static int open_lower(struct inode *inode, int direction)
{
	struct file **slot = &PL_I(inode)->lower_files[direction];
	struct file *lower;

	if (READ_ONCE(*slot))
		return 0;
	lower = open_as_mounter(inode, direction == READ ? O_RDONLY : O_WRONLY);
	if (IS_ERR(lower))
		return PTR_ERR(lower);

	/* No readahead, and times are for pl_push_mtime() to set. */
	lower->f_mode |= FMODE_RANDOM | FMODE_NOCMTIME;
	lower->f_ra.ra_pages = 0;
	if (cmpxchg(slot, NULL, lower))
		fput(lower);
	return 0;
}

static int pl_open(struct inode *inode, struct file *file)
{
	int ret;

	ret = generic_file_open(inode, file) ?: open_lower(inode, READ);
	if (!ret && (file->f_mode & FMODE_WRITE))
		ret = open_lower(inode, WRITE);
	if (ret)
		return ret;

	pl_pull_attributes(inode);
	pl_revalidate_data(inode);
	file->f_mode |= FMODE_CAN_ODIRECT;
	return 0;
}

static loff_t pl_llseek(struct file *file, loff_t offset, int whence)
{
	struct inode *inode = file_inode(file);
	int ret;

	if (whence != SEEK_DATA && whence != SEEK_HOLE)
		return generic_file_llseek(file, offset, whence);

	/* Only the lower file knows its holes, once it has all the data. */
	ret = filemap_write_and_wait(inode->i_mapping);
	if (ret)
		return ret;
	offset = vfs_llseek(PL_I(inode)->lower_files[READ], offset, whence);
	if (offset < 0)
		return offset;
	return vfs_setpos(file, offset, inode->i_sb->s_maxbytes);
}

static int pl_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct file *lower = PL_I(file_inode(file))->lower_files[READ];
	int ret, lower_ret;

	ret = file_write_and_wait_range(file, start, end);
	lower_ret = vfs_fsync_range(lower, start, end, datasync);

	/* The shared lower file reports an error once; each opener is owed it. */
	if (lower_ret) {
		mapping_set_error(file->f_mapping, lower_ret);
		lower_ret = file_check_and_advance_wb_err(file) ?: lower_ret;
	}
	return ret ?: lower_ret;
}

const struct file_operations pl_file_ops = {
	.open = pl_open,
	.llseek = pl_llseek,
	.read_iter = pl_read_iter,
	.write_iter = pl_write_iter,
	.splice_read = copy_splice_read,
	.splice_write = iter_file_splice_write,
	.mmap = pl_mmap,
	.fsync = pl_fsync,
	.fallocate = pl_fallocate,
};
