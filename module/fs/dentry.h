/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A positive dentry holds its lower dentry in d_fsdata, and in d_time that
 * dentry's sequence count, which any rename or unlink of it changes.
 */
#ifndef _PL_FS_DENTRY_H
#define _PL_FS_DENTRY_H

#include <linux/dcache.h>

extern const struct dentry_operations pl_dentry_ops;

static inline struct dentry *pl_lower_dentry(const struct dentry *dentry)
{
	return READ_ONCE(dentry->d_fsdata);
}

void pl_dentry_bind(struct dentry *dentry, struct dentry *lower);

/* The dentry stays valid over a rename of our own between these two. */
void pl_dentry_begin_move(struct dentry *dentry);
void pl_dentry_end_move(struct dentry *dentry);

#endif /* _PL_FS_DENTRY_H */
