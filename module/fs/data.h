/* SPDX-License-Identifier: GPL-2.0 */
/* The three ways in which programs reach a file's data. */
#ifndef _PL_FS_DATA_H
#define _PL_FS_DATA_H

#include <linux/fs.h>

ssize_t pl_read_iter(struct kiocb *iocb, struct iov_iter *to);
ssize_t pl_write_iter(struct kiocb *iocb, struct iov_iter *from);
int pl_mmap(struct file *file, struct vm_area_struct *vma);

#endif /* _PL_FS_DATA_H */
