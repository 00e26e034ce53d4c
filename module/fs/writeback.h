/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_FS_WRITEBACK_H
#define _PL_FS_WRITEBACK_H

#include <linux/fs.h>

extern const struct address_space_operations pl_aops;

/* Starts writing a locked folio, if it is dirty. It is not under writeback. */
void pl_write_victim(struct folio *folio);

/* Returns 0, or why the file should take no more data. May wait. */
int pl_check_writable(struct inode *inode);

#endif /* _PL_FS_WRITEBACK_H */
