/* SPDX-License-Identifier: GPL-2.0 */
/*
 * No code runs when a program touches a page that is mapped. So only the pages
 * of the last few faults stay mapped; any other takes a minor fault, and is
 * seen. The area's lock covers the window.
 */
#ifndef _PL_FS_WINDOW_H
#define _PL_FS_WINDOW_H

#include <pagelab/error.h>

#include "fs/pages.h"

#define PL_DEFAULT_WINDOW 8

/*
 * The most pages that one instruction may need at once. On x86 it is six: the
 * instruction, its source and its destination can each straddle two.
 */
#define PL_INSTRUCTION_PAGES 8

/* @instruction is from pl_current_instruction(). */
struct pl_mapped {
	struct pl_file *file;
	pgoff_t index;
	u64 instruction;
};

/**
 * struct pl_window - a queue of the last faults
 * @ring: @size + PL_INSTRUCTION_PAGES entries
 * @size: pages that stay mapped
 * @oldest: position in @ring
 * @len: entries in use
 */
struct pl_window {
	struct pl_mapped *ring;
	u32 size;
	u32 oldest;
	u32 len;
};

/*
 * Names the attempt that the current task is making, by its user registers.
 * Two faults under one name mean that it has made no progress in between.
 * Never 0.
 */
u64 pl_current_instruction(void);

int pl_check_window(u64 size, struct pl_error *error);
int pl_window_init(struct pl_window *window, u32 size);

/* Unmaps all of the window's pages. */
void pl_window_destroy(struct pl_window *window, struct pl_pages *pages);

/* Adds a page that is about to be mapped, and unmaps those that fall out. */
void pl_window_add(struct pl_window *window, struct pl_pages *pages,
		   const struct pl_mapped *page);

/* True if one of the last few faults was for this page and instruction. */
bool pl_window_is_recent(const struct pl_window *window,
			 const struct pl_mapped *page);

#endif /* _PL_FS_WINDOW_H */
