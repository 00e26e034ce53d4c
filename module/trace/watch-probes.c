// SPDX-License-Identifier: GPL-2.0
/*
 * The probes, which all watches share. Requests are seen at the entry of the
 * generic functions that serve them, so that the size of folios is of no
 * account; pages coming and going are seen at two tracepoints. Every handler
 * runs with preemption disabled, which makes it a reader of the RCU list.
 */
#include <linux/ftrace.h>
#include <linux/iomap.h>
#include <linux/kprobes.h>
#include <linux/tracepoint.h>
#include <linux/uio.h>

#include "compat.h"
#include "trace/watch.h"

/* Covers changes to the list, and the probes' coming and going. */
static DEFINE_MUTEX(watches_lock);
static LIST_HEAD(watches);

static __always_inline bool watches_current(const struct pl_watch *watch)
{
	return cgroup_is_descendant(rcu_dereference_sched(current->cgroups)->dfl_cgrp,
				    watch->cgroup);
}

static noinline bool push_path(struct pl_watch *watch, struct file *file, u64 id)
{
	struct pl_sighting seen = { .type = PAGELAB_EVENT_FILE, .file = id };
	char *buffer, *path;

	/*
	 * A kprobe that traps counts as an NMI, and may take no lock. A task that
	 * exits gives up its root before its last reads.
	 */
	if (in_nmi() || !current->fs)
		return false;
	buffer = kmalloc(PAGELAB_EVENT_MAX_TEXT, __GFP_NOWARN);
	if (!buffer)
		return false;
	path = d_path(&file->f_path, buffer, PAGELAB_EVENT_MAX_TEXT);
	seen.path = kstrdup(IS_ERR(path) ? "" : path, __GFP_NOWARN);
	kfree(buffer);
	if (seen.path && pl_queue_push(&watch->queue, seen))
		return true;
	kfree(seen.path);
	return false;
}

static __always_inline void push_request(struct pl_watch *watch,
					 struct file *file, pgoff_t first,
					 u32 count, u8 flags)
{
	u64 id = pl_watch_file_id(file->f_mapping->host);
	u64 *named = &watch->named[hash_64(id, PL_WATCH_FILE_BITS)];

	if (unlikely(READ_ONCE(*named) != id) && push_path(watch, file, id))
		WRITE_ONCE(*named, id);
	pl_queue_push(&watch->queue, (struct pl_sighting){
		.type = PAGELAB_EVENT_REQUEST,
		.flags = flags,
		.file = id,
		.first = first,
		.count = count,
		.pid = current->pid,
		.value = flags || file->f_mode & FMODE_RANDOM ?
			 0 : file->f_ra.ra_pages,
	});
}

static __always_inline void request(struct file *file, pgoff_t first, u32 count,
				    u8 flags)
{
	struct pl_watch *watch;

	list_for_each_entry_rcu(watch, &watches, node)
		if (watches_current(watch) && pl_is_file_cache(file->f_mapping))
			push_request(watch, file, first, count, flags);
}

/* No page is requested from @limit on. */
static __always_inline void request_bytes(struct file *file, loff_t pos,
					  size_t len, loff_t limit, u8 flags)
{
	if (!len || pos < 0 || pos >= limit)
		return;
	len = min_t(u64, min_t(size_t, len, MAX_RW_COUNT), limit - pos);
	request(file, pos >> PAGE_SHIFT,
		DIV_ROUND_UP(offset_in_page(pos) + len, PAGE_SIZE), flags);
}

static __always_inline void on_read(struct file *file, loff_t pos, size_t len)
{
	request_bytes(file, pos, len, i_size_read(file->f_mapping->host), 0);
}

static void on_write(const struct kiocb *iocb, const struct iov_iter *iter)
{
	request_bytes(iocb->ki_filp, iocb->ki_pos, iov_iter_count(iter),
		      MAX_LFS_FILESIZE, PAGELAB_REQUEST_WRITE);
}

/* Of the pages that the kernel maps around a fault, none was asked for. */
static void on_fault(const struct vm_fault *vmf)
{
	struct file *file = vmf->vma->vm_file;
	bool write = vmf->flags & FAULT_FLAG_WRITE &&
		     vmf->vma->vm_flags & VM_SHARED;

	if (vmf->pgoff < DIV_ROUND_UP(i_size_read(file->f_mapping->host),
				      PAGE_SIZE))
		request(file, vmf->pgoff, 1, PAGELAB_REQUEST_MAPPED |
			(write ? PAGELAB_REQUEST_WRITE : 0));
}

/* Which arguments a function has. */
enum pl_entry {
	PL_ENTRY_READ, /* iocb, iter */
	PL_ENTRY_WRITE, /* iocb, iter */
	PL_ENTRY_SPLICE, /* file, &pos, pipe, len */
	PL_ENTRY_FAULT, /* vmf */
};

struct pl_function {
	void *address;
	enum pl_entry entry;
};

static const struct pl_function functions[] = {
	{ filemap_read, PL_ENTRY_READ },
	{ filemap_map_pages, PL_ENTRY_FAULT },
	{ filemap_fault, PL_ENTRY_FAULT },
	{ generic_perform_write, PL_ENTRY_WRITE },
#ifdef CONFIG_FS_IOMAP
	{ iomap_file_buffered_write, PL_ENTRY_WRITE },
#endif
#if PL_HAVE_FILEMAP_SPLICE_READ
	{ filemap_splice_read, PL_ENTRY_SPLICE },
#endif
};

static __always_inline void on_entry(enum pl_entry entry, unsigned long first,
				     unsigned long second, unsigned long fourth)
{
	const struct iov_iter *iter = (void *)second;
	const struct kiocb *iocb = (void *)first;

	if (entry == PL_ENTRY_READ)
		on_read(iocb->ki_filp, iocb->ki_pos, iov_iter_count(iter));
	else if (entry == PL_ENTRY_FAULT)
		on_fault((struct vm_fault *)first);
	else if (entry == PL_ENTRY_WRITE)
		on_write(iocb, iter);
	else
		on_read((struct file *)first, *(loff_t *)second, fourth);
}

static int cannot_probe(const struct pl_function *function, int cause,
			const char *hint, struct pl_error *error)
{
	return pl_fail(error, -ENXIO,
		       "the probe on %ps cannot be attached (error %d): %s",
		       function->address, cause, hint);
}

#ifdef CONFIG_DYNAMIC_FTRACE_WITH_ARGS

/* A function's call to ftrace is within this many bytes of its start. */
#define PROLOGUE_BYTES 16

static __always_inline bool is_at(unsigned long ip, const void *function)
{
	return ip - (unsigned long)function < PROLOGUE_BYTES;
}

static noinline void on_other_entry(unsigned long ip, struct ftrace_regs *regs)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(functions); i++)
		if (is_at(ip, functions[i].address))
			on_entry(functions[i].entry,
				 ftrace_regs_get_argument(regs, 0),
				 ftrace_regs_get_argument(regs, 1),
				 ftrace_regs_get_argument(regs, 3));
}

/*
 * A cached read is so short that it gets a path without a call. No handler
 * calls a probed function, so there is no recursion to guard against.
 */
static void notrace on_ftrace(unsigned long ip, unsigned long parent_ip,
			      struct ftrace_ops *ops, struct ftrace_regs *regs)
{
	preempt_disable_notrace();
	if (likely(is_at(ip, filemap_read)))
		on_entry(PL_ENTRY_READ, ftrace_regs_get_argument(regs, 0),
			 ftrace_regs_get_argument(regs, 1), 0);
	else
		on_other_entry(ip, regs);
	preempt_enable_notrace();
}

static struct ftrace_ops ftrace_probe;

static int attach_functions(struct pl_error *error)
{
	const struct pl_function *function;
	int ret = 0;

	/* PERMANENT: kernel.ftrace_enabled cannot silence it. */
	ftrace_probe = (struct ftrace_ops){
		.func = on_ftrace,
		.flags = FTRACE_OPS_FL_PERMANENT,
	};
	for (function = functions; function < functions + ARRAY_SIZE(functions);
	     function++) {
		ret = ftrace_set_filter_ip(&ftrace_probe,
					   (unsigned long)function->address, 0, 0);
		if (ret) {
			ret = cannot_probe(function, ret,
					   "ftrace cannot trace it", error);
			goto free_filter;
		}
	}
	ret = register_ftrace_function(&ftrace_probe);
	if (!ret)
		return 0;
	ret = cannot_probe(functions, ret, ret == -EBUSY ?
			   "ftrace is off; run sysctl kernel.ftrace_enabled=1" :
			   "ftrace refuses it; see dmesg", error);
free_filter:
	ftrace_free_filter(&ftrace_probe);
	return ret;
}

static void detach_functions(void)
{
	unregister_ftrace_function(&ftrace_probe);
	ftrace_free_filter(&ftrace_probe);
}

#else /* Kprobes cost several times as much, but need no function tracer. */

static struct kprobe kprobes[ARRAY_SIZE(functions)];

static int on_kprobe(struct kprobe *kprobe, struct pt_regs *regs)
{
	on_entry(functions[kprobe - kprobes].entry,
		 regs_get_kernel_argument(regs, 0),
		 regs_get_kernel_argument(regs, 1),
		 regs_get_kernel_argument(regs, 3));
	return 0;
}

static void detach_kprobes(unsigned int n)
{
	while (n--)
		unregister_kprobe(&kprobes[n]);
}

static bool canary_heard;

static noinline void canary(void)
{
	barrier();
}

static int on_canary(struct kprobe *kprobe, struct pt_regs *regs)
{
	WRITE_ONCE(canary_heard, true);
	return 0;
}

/* While kprobes are switched off they still register, but never fire. */
static bool kprobes_are_off(void)
{
	static struct kprobe probe;

	probe = (struct kprobe){ .addr = (void *)canary, .pre_handler = on_canary };
	if (register_kprobe(&probe))
		return false;
	WRITE_ONCE(canary_heard, false);
	canary();
	unregister_kprobe(&probe);
	return !READ_ONCE(canary_heard);
}

static int attach_functions(struct pl_error *error)
{
	unsigned int i;
	int ret;

	if (kprobes_are_off())
		return cannot_probe(functions, -EBUSY,
				    "kprobes are off; write 1 to /sys/kernel/debug/kprobes/enabled",
				    error);
	for (i = 0; i < ARRAY_SIZE(functions); i++) {
		kprobes[i] = (struct kprobe){
			.addr = functions[i].address,
			.pre_handler = on_kprobe,
		};
		ret = register_kprobe(&kprobes[i]);
		if (ret) {
			detach_kprobes(i);
			return cannot_probe(&functions[i], ret,
					    "that needs ftrace or kprobes", error);
		}
	}
	return 0;
}

static void detach_functions(void)
{
	detach_kprobes(ARRAY_SIZE(kprobes));
}

#endif

/* Readahead too runs in the task that caused it. */
static void on_add(void *unused, struct folio *folio)
{
	struct pl_sighting seen = pl_sight_folio(folio, PAGELAB_EVENT_FETCH);
	struct pl_watch *watch;

	if (!S_ISREG(folio->mapping->host->i_mode))
		seen.flags = PAGELAB_FETCH_METADATA;
	list_for_each_entry_rcu(watch, &watches, node)
		if (watches_current(watch) && pl_is_cache(folio->mapping))
			pl_queue_push(&watch->queue, seen);
}

/* What reclaim takes is the kernel's choice, which a replay makes anew. */
static void on_delete(void *unused, struct folio *folio)
{
	struct pl_watch *watch;

	if (current->flags & PF_MEMALLOC || !pl_is_file_cache(folio->mapping))
		return;
	list_for_each_entry_rcu(watch, &watches, node)
		if (pl_watch_owns(watch, folio))
			pl_queue_push(&watch->queue,
				      pl_sight_folio(folio, PAGELAB_EVENT_DROP));
}

/* These tracepoints are not exported, so they are found by name. */
struct pl_tracepoint {
	const char *name;
	void (*handler)(void *unused, struct folio *folio);
	struct tracepoint *found;
};

static struct pl_tracepoint tracepoints[] = {
	{ "mm_filemap_add_to_page_cache", on_add },
	{ "mm_filemap_delete_from_page_cache", on_delete },
};

#ifdef CONFIG_TRACEPOINTS

static void match_tracepoint(struct tracepoint *candidate, void *argument)
{
	struct pl_tracepoint *wanted = argument;

	if (!strcmp(candidate->name, wanted->name))
		wanted->found = candidate;
}

static int attach_tracepoint(struct pl_tracepoint *point)
{
	for_each_kernel_tracepoint(match_tracepoint, point);
	if (!point->found)
		return -ENOENT;
	return tracepoint_probe_register(point->found, point->handler, NULL);
}

static void detach_tracepoints(unsigned int n)
{
	while (n--)
		tracepoint_probe_unregister(tracepoints[n].found,
					    tracepoints[n].handler, NULL);
	tracepoint_synchronize_unregister();
}

#else

static int attach_tracepoint(struct pl_tracepoint *point)
{
	return -ENOENT;
}

static void detach_tracepoints(unsigned int n)
{
}

#endif

static int attach_probes(struct pl_error *error)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(tracepoints); i++) {
		ret = attach_tracepoint(&tracepoints[i]);
		if (ret) {
			ret = pl_fail(error, -ENXIO,
				      "the probe on tracepoint %s cannot be attached (error %d): that needs CONFIG_TRACEPOINTS",
				      tracepoints[i].name, ret);
			break;
		}
	}
	ret = ret ?: attach_functions(error);
	if (ret)
		detach_tracepoints(i);
	return ret;
}

int pl_watch_attach(struct pl_watch *watch, struct pl_error *error)
{
	int ret = 0;

	if (mutex_lock_killable(&watches_lock))
		return -EINTR;
	if (list_empty(&watches))
		ret = attach_probes(error);
	if (!ret)
		list_add_tail_rcu(&watch->node, &watches);
	mutex_unlock(&watches_lock);
	return ret;
}

void pl_watch_detach(struct pl_watch *watch)
{
	mutex_lock(&watches_lock);
	list_del_rcu(&watch->node);
	if (list_empty(&watches)) {
		detach_functions();
		detach_tracepoints(ARRAY_SIZE(tracepoints));
	}
	mutex_unlock(&watches_lock);
	synchronize_rcu();
}
