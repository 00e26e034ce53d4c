// SPDX-License-Identifier: GPL-2.0
/*
 * Mappings. There is no ->map_pages(), so that each page takes a fault of its
 * own, and window.c sees to it that it takes one again.
 */
#include <linux/file.h>

#include "fs/data.h"
#include "fs/folio.h"
#include "fs/request.h"

/* Waits for the read and for the victims; the folio's reference stays. */
static int wait_for_page(struct pl_request *request)
{
	struct folio *folio = request->folios[0];

	pl_victims_evict(request->area, &request->victims);
	return pl_folio_fill(folio);
}

/* Waits without mmap_lock, and has the fault retried. */
static vm_fault_t wait_unlocked(struct vm_fault *vmf, struct pl_request *request)
{
	struct file *file = request->file;

	if (vmf->flags & FAULT_FLAG_RETRY_NOWAIT) {
		pl_victims_defer(request->area, &request->victims);
		pl_request_release(request);
		return VM_FAULT_RETRY;
	}
	get_file(file);
	release_fault_lock(vmf);
	wait_for_page(request);
	pl_request_release(request);
	fput(file);
	return VM_FAULT_RETRY;
}

static bool is_beyond_end(struct folio *folio)
{
	return folio_pos(folio) >= i_size_read(folio->mapping->host);
}

/* Hands the locked folio to the caller, or has the access fault again. */
static vm_fault_t finish_fault_with(struct vm_fault *vmf, struct folio *folio)
{
	if (unlikely(!folio->mapping || is_beyond_end(folio))) {
		folio_unlock(folio);
		folio_put(folio);
		return VM_FAULT_NOPAGE;
	}
	vmf->page = &folio->page;
	return VM_FAULT_LOCKED;
}

static vm_fault_t pl_fault(struct vm_fault *vmf)
{
	u8 flags = PAGELAB_REQUEST_MAPPED;
	struct pl_request request;
	struct folio *folio;
	vm_fault_t major = 0;
	int ret;

	if ((vmf->flags & FAULT_FLAG_WRITE) && (vmf->vma->vm_flags & VM_SHARED))
		flags |= PAGELAB_REQUEST_WRITE;
	pl_request_init(&request, vmf->vma->vm_file, flags, 1);
	request.repeat = vmf->flags & FAULT_FLAG_TRIED;
	ret = pl_request_serve(&request, vmf->pgoff, 1);
	if (ret)
		return vmf_error(ret);
	if (!request.served)
		return VM_FAULT_SIGBUS;

	folio = request.folios[0];
	if (!folio_test_uptodate(folio))
		major = VM_FAULT_MAJOR;
	else if (list_empty(&request.victims.list) && folio_trylock(folio))
		return finish_fault_with(vmf, folio);
	if (fault_flag_allow_retry_first(vmf->flags))
		return wait_unlocked(vmf, &request) | major;

	ret = wait_for_page(&request) ?: folio_lock_killable(folio);
	if (!ret)
		return finish_fault_with(vmf, folio) | major;
	pl_request_release(&request);
	return ret == -EAGAIN ? VM_FAULT_NOPAGE : vmf_error(ret);
}

static vm_fault_t make_writable(struct file *file, struct folio *folio)
{
	if (folio_lock_killable(folio))
		return VM_FAULT_NOPAGE;
	if (folio->mapping != file->f_mapping || is_beyond_end(folio) ||
	    folio_wait_writeback_killable(folio)) {
		folio_unlock(folio);
		return VM_FAULT_NOPAGE;
	}
	file_update_time(file);
	pl_folio_expose(folio);
	folio_mark_dirty(folio);
	return VM_FAULT_LOCKED;
}

static vm_fault_t pl_page_mkwrite(struct vm_fault *vmf)
{
	struct file *file = vmf->vma->vm_file;
	struct super_block *sb = file_inode(file)->i_sb;
	vm_fault_t ret;

	/*
	 * Whoever holds this lock may wait for a lower one, so it must not be
	 * waited for under mmap_lock. Have the access fault again instead.
	 */
	if (!filemap_invalidate_trylock_shared(file->f_mapping)) {
		schedule_timeout_killable(1);
		return VM_FAULT_NOPAGE;
	}
	sb_start_pagefault(sb);
	ret = make_writable(file, page_folio(vmf->page));
	sb_end_pagefault(sb);
	filemap_invalidate_unlock_shared(file->f_mapping);
	return ret;
}

static const struct vm_operations_struct pl_vm_ops = {
	.fault = pl_fault,
	.page_mkwrite = pl_page_mkwrite,
};

int pl_mmap(struct file *file, struct vm_area_struct *vma)
{
	/*
	 * An area's folios are single pages. This keeps khugepaged from merging
	 * them and, unlike VM_NOHUGEPAGE, is not for madvise() to take back.
	 */
	if (IS_ENABLED(CONFIG_READ_ONLY_THP_FOR_FS))
		vm_flags_set(vma, VM_MIXEDMAP);
	file_accessed(file);
	vma->vm_ops = &pl_vm_ops;
	return 0;
}
