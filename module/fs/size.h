/* SPDX-License-Identifier: GPL-2.0 */
/* Changing a file's size, and taking pages out of it. */
#ifndef _PL_FS_SIZE_H
#define _PL_FS_SIZE_H

#include <linux/fs.h>

/* The caller of these holds the inode's i_rwsem. */

/* Clears what a mapping stored beyond the end, before the file grows over it. */
void pl_zero_tail(struct inode *inode);

/* Applies @attr, which has ATTR_SIZE, to the lower file and then the area. */
int pl_truncate(struct inode *inode, struct iattr *attr);

/* These take it themselves. */

/* Discards the cache if the lower file was changed behind the area's back. */
void pl_revalidate_data(struct inode *inode);
long pl_fallocate(struct file *file, int mode, loff_t offset, loff_t len);

#endif /* _PL_FS_SIZE_H */
