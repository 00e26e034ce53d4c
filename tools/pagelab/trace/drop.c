// SPDX-License-Identifier: GPL-2.0
/*
 * Turning the drop of a range into marks. A file may be truncated time and
 * again, so the work has to follow the pages that go, not those it ever had.
 */
#include "trace/builder.h"
#include "util/memory.h"

/* The pages of a file that were not dropped since their last request. */
struct file_pages {
	u32 *pages;
	size_t len;
	size_t room;
	u64 last; /* no index is above this */
};

struct pl_drops {
	struct file_pages *files;
	size_t nr_files;
	u32 *place; /* by page: 1 + its place in its file's pages, or 0 */
	size_t nr_pages;
};

static void fit(struct pl_drops *drops, const struct pl_names *names)
{
	if (drops->nr_files < names->nr_files) {
		drops->nr_files = 2 * (size_t)names->nr_files;
		drops->files = pl_big_resize(drops->files, drops->nr_files,
					     sizeof(*drops->files));
	}
	if (drops->nr_pages < names->pages.len) {
		drops->nr_pages = 2 * (size_t)names->pages.len;
		drops->place = pl_big_resize(drops->place, drops->nr_pages,
					     sizeof(*drops->place));
	}
}

void pl_drops_notice(struct pl_drops *drops, const struct pl_names *names,
		     const u32 *pages, size_t n)
{
	fit(drops, names);
	for (; n; n--, pages++) {
		struct pl_page_name name;
		struct file_pages *file;

		if (drops->place[*pages])
			continue;
		name = pl_page_name(names, *pages);
		file = &drops->files[name.file];
		pl_make_room(file->pages, file->room, file->len + 1);
		file->pages[file->len++] = *pages;
		file->last = max_t(u64, file->last, name.index);
		drops->place[*pages] = file->len;
	}
}

void pl_drops_free(struct pl_drops *drops)
{
	size_t i;

	if (!drops)
		return;
	for (i = 0; i < drops->nr_files; i++)
		free(drops->files[i].pages);
	pl_big_free(drops->files);
	pl_big_free(drops->place);
	free(drops);
}

static struct pl_drops *drops_create(const struct pl_names *names)
{
	struct pl_drops *drops = pl_alloc(1, sizeof(*drops));
	u32 page;

	for (page = 0; page < names->pages.len; page++)
		pl_drops_notice(drops, names, &page, 1);
	return drops;
}

static void drop_page(struct pl_trace *trace, struct file_pages *file, u32 page)
{
	u32 *place = trace->builder->drops->place;
	u32 moved;

	if (page == PL_NO_PAGE || !place[page])
		return;
	moved = file->pages[--file->len];
	file->pages[place[page] - 1] = moved;
	place[moved] = place[page];
	place[page] = 0;
	trace->has |= PL_HAS_DROPS;
	pl_build_mark(trace, (struct pl_mark){ .type = PL_MARK_DROP, .page = page });
}

static int by_index(const void *left, const void *right, void *names)
{
	u64 a = pl_page_name(names, *(const u32 *)left).index;
	u64 b = pl_page_name(names, *(const u32 *)right).index;

	return (a > b) - (a < b);
}

static void drop_by_scan(struct pl_trace *trace, struct file_pages *file,
			 u64 first, u64 last)
{
	u32 *doomed = pl_alloc(file->len, sizeof(*doomed));
	size_t i, n = 0;

	for (i = 0; i < file->len; i++) {
		u64 index = pl_page_name(&trace->names, file->pages[i]).index;

		if (index >= first && index <= last)
			doomed[n++] = file->pages[i];
	}
	qsort_r(doomed, n, sizeof(*doomed), by_index, &trace->names);
	for (i = 0; i < n; i++)
		drop_page(trace, file, doomed[i]);
	free(doomed);
}

void pl_build_drop(struct pl_trace *trace, u32 number, u64 index, u64 count)
{
	struct pl_builder *builder = trace->builder;
	struct file_pages *file;
	u64 i, last;

	pl_build_flush(trace);
	if (!builder->drops) {
		pl_numbering_keep_names(&trace->names.pages);
		builder->drops = drops_create(&trace->names);
	}
	fit(builder->drops, &trace->names);
	file = &builder->drops->files[number];
	if (index > file->last)
		return;

	last = index + min(count - 1, file->last - index);
	if (last - index >= file->len)
		drop_by_scan(trace, file, index, last);
	else
		for (i = 0; i <= last - index; i++)
			drop_page(trace, file, pl_number_find(&trace->names.pages,
							      number, index + i));
	if (last == file->last)
		file->last = index ? index - 1 : 0;
}
