/* SPDX-License-Identifier: GPL-2.0 */
/* Changing a file's size or punching holes. Callers hold its i_rwsem. */
#ifndef _PL_FS_SIZE_H
#define _PL_FS_SIZE_H

#include <linux/fs.h>

/* Clears what a mapping stored beyond the end, before the file grows over it. */
void pl_zero_tail(struct inode *inode);

/* Applies @attr, which has ATTR_SIZE, to the lower file and then the area. */
int pl_truncate(struct inode *inode, struct iattr *attr);

/* Discards the cache if the lower file was changed behind the area's back. */
void pl_revalidate_data(struct inode *inode);

/* Takes i_rwsem itself. */
long pl_fallocate(struct file *file, int mode, loff_t offset, loff_t len);

#endif /* _PL_FS_SIZE_H */
