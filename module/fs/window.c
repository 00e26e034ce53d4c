// SPDX-License-Identifier: GPL-2.0
#include <linux/fs.h>
#include <linux/jhash.h>
#include <linux/mm.h>
#include <linux/pagelab.h>
#include <linux/ptrace.h>
#include <linux/sched/task_stack.h>
#include <pagelab/port.h>

#include "fs/window.h"

u64 pl_current_instruction(void)
{
	u32 registers = jhash2((const u32 *)task_pt_regs(current),
			       sizeof(struct pt_regs) / sizeof(u32), 0);

	return (u64)(current->pid + 1) << 32 | registers;
}

static struct pl_mapped *entry_at(const struct pl_window *window, u32 position)
{
	return &window->ring[(window->oldest + position) %
			     (window->size + PL_INSTRUCTION_PAGES)];
}

int pl_check_window(u64 size, struct pl_error *error)
{
	if (size && size <= PAGELAB_MAX_WINDOW)
		return 0;
	return pl_fail(error, -EINVAL, "the mapping window is 1 to %d pages",
		       PAGELAB_MAX_WINDOW);
}

int pl_window_init(struct pl_window *window, u32 size)
{
	*window = (struct pl_window){
		.ring = pl_calloc(size + PL_INSTRUCTION_PAGES,
				  sizeof(*window->ring)),
		.size = size,
	};
	return window->ring ? 0 : -ENOMEM;
}

static void unmap_oldest(struct pl_window *window, struct pl_pages *pages)
{
	const struct pl_mapped *page = entry_at(window, 0);

	if (page->file->inode)
		unmap_mapping_pages(page->file->inode->i_mapping, page->index,
				    1, false);
	pl_file_put(pages, page->file);
	window->oldest = entry_at(window, 1) - window->ring;
	window->len--;
}

void pl_window_destroy(struct pl_window *window, struct pl_pages *pages)
{
	while (window->len)
		unmap_oldest(window, pages);
	pl_free(window->ring);
}

void pl_window_add(struct pl_window *window, struct pl_pages *pages,
		   const struct pl_mapped *page)
{
	pl_file_get(page->file);
	while (window->len >= window->size) {
		/* An instruction keeps its pages, however small the window. */
		if (window->len < PL_INSTRUCTION_PAGES &&
		    entry_at(window, 0)->instruction == page->instruction)
			break;
		unmap_oldest(window, pages);
	}
	*entry_at(window, window->len++) = *page;
}

bool pl_window_is_recent(const struct pl_window *window,
			 const struct pl_mapped *page)
{
	u32 i;

	for (i = window->len - min_t(u32, window->len, PL_INSTRUCTION_PAGES);
	     i < window->len; i++) {
		const struct pl_mapped *entry = entry_at(window, i);

		if (entry->file == page->file && entry->index == page->index &&
		    entry->instruction == page->instruction)
			return true;
	}
	return false;
}
