/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every test of the kernel's version is in this file. The module is written
 * for 6.12, and this file makes 6.1 look like it.
 */
#ifndef _PL_COMPAT_H
#define _PL_COMPAT_H

#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/pagevec.h>
#include <linux/version.h>

#define PL_KERNEL_IS(major, minor) \
	(LINUX_VERSION_MAJOR == (major) && LINUX_VERSION_PATCHLEVEL == (minor))

#if LINUX_VERSION_MAJOR < 6 || PL_KERNEL_IS(6, 0)
#error "pagelab needs Linux 6.1 or 6.12; this kernel is too old"
#elif !PL_KERNEL_IS(6, 1) && !PL_KERNEL_IS(6, 12)
#error "pagelab needs Linux 6.1 or 6.12; it has not been ported to this kernel"
#endif

#if PL_KERNEL_IS(6, 1)

#define mnt_idmap user_namespace
#define nop_mnt_idmap init_user_ns
#define old_mnt_idmap old_mnt_userns
#define new_mnt_idmap new_mnt_userns
#define is_idmapped_mnt(mnt) (mnt_user_ns(mnt) != (mnt)->mnt_sb->s_user_ns)

#define inode_get_atime(inode) ((inode)->i_atime)
#define inode_get_mtime(inode) ((inode)->i_mtime)
#define inode_get_ctime(inode) ((inode)->i_ctime)
#define inode_set_atime_to_ts(inode, ts) ((inode)->i_atime = (ts))
#define inode_set_mtime_to_ts(inode, ts) ((inode)->i_mtime = (ts))
#define inode_set_ctime_to_ts(inode, ts) ((inode)->i_ctime = (ts))

#define kernel_tmpfile_open vfs_tmpfile_open
#define copy_splice_read generic_file_splice_read
#define release_fault_lock(vmf) mmap_read_unlock((vmf)->vma->vm_mm)
#define vm_flags_set(vma, flags) ((vma)->vm_flags |= (flags))
#define generic_error_remove_folio(mapping, folio) \
	generic_error_remove_page(mapping, &(folio)->page)
#define __folio_batch_release(batch) __pagevec_release((struct pagevec *)(batch))
#define filemap_get_folio(mapping, index) \
	(filemap_get_folio(mapping, index) ?: ERR_PTR(-ENOENT))

/* Here the caller has to keep the filesystem from being frozen. */
#define vfs_iocb_iter_write(file, iocb, iter) ({		\
	ssize_t __written;					\
								\
	file_start_write(file);					\
	__written = vfs_iocb_iter_write(file, iocb, iter);	\
	file_end_write(file);					\
	__written;						\
})

/* ->update_time() is also told the time. */
int pl_update_time(struct inode *inode, int flags);

static inline int pl_update_time_op(struct inode *inode, struct timespec64 *now,
				    int flags)
{
	return pl_update_time(inode, flags);
}

#define generic_update_time(inode, flags) ({			\
	struct timespec64 __now = current_time(inode);		\
								\
	generic_update_time(inode, &__now, flags);		\
})

/* What write_cache_pages() hands to its callback. */
#define pl_writeback_unit page
#define pl_writeback_folio(unit) page_folio(unit)

/* ACLs pass through the handler for extended attributes. */
#define PL_HAVE_ACL_OPERATIONS 0

/* splice() and sendfile() go through filemap_read(). */
#define PL_HAVE_FILEMAP_SPLICE_READ 0

#define ftrace_regs_get_argument(fregs, n) \
	regs_get_kernel_argument(&(fregs)->regs, n)

#else

#define pl_update_time_op pl_update_time

#define pl_writeback_unit folio
#define pl_writeback_folio(unit) (unit)

#define PL_HAVE_ACL_OPERATIONS 1
#define PL_HAVE_FILEMAP_SPLICE_READ 1

#endif

#endif /* _PL_COMPAT_H */
