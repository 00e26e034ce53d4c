/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_FS_SUPER_H
#define _PL_FS_SUPER_H

#include <linux/fs.h>

/**
 * struct pl_super - one mount of an area
 * @area: decides what stays in its page cache
 * @lower_mount: a private clone, so that the area can cover its own source
 * @mounter: for lower I/O
 */
struct pl_super {
	struct pl_area *area;
	struct vfsmount *lower_mount;
	const struct cred *mounter;
};

static inline struct pl_super *PL_SB(const struct super_block *sb)
{
	return sb->s_fs_info;
}

int pl_fs_init(void);
void pl_fs_exit(void);

#endif /* _PL_FS_SUPER_H */
