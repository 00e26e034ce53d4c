// SPDX-License-Identifier: GPL-2.0
/*
 * A chained hash table of page numbers. Unlike a tree by index, its size does
 * not depend on how thinly the pages are spread over their files.
 */
#include <linux/fs.h>
#include <linux/random.h>
#include <pagelab/port.h>

#include "fs/pages.h"

#define MIN_HASH_BITS 4
#define MAX_PAGES (U32_MAX / 2)

/* Subvolumes can repeat an inode number; the top byte tells such files apart. */
#define ID_STEP BIT(BITS_PER_LONG - 8)

int pl_pages_init(struct pl_pages *pages)
{
	xa_init(&pages->files);
	pages->fresh = PL_NO_PAGE + 1;
	pages->salt = get_random_u64() | 1;
	pages->hash_bits = MIN_HASH_BITS;
	pages->buckets = pl_calloc(BIT(MIN_HASH_BITS), sizeof(u32));
	return pages->buckets ? 0 : -ENOMEM;
}

void pl_pages_destroy(struct pl_pages *pages)
{
	WARN_ON(pages->used || !xa_empty(&pages->files));
	pl_free(pages->buckets);
	pl_free(pages->next);
	pl_free(pages->entries);
}

size_t pl_pages_footprint(const struct pl_pages *pages)
{
	return pages->len * (sizeof(*pages->entries) + sizeof(*pages->next)) +
	       (sizeof(*pages->buckets) << pages->hash_bits);
}

struct pl_file *pl_file_attach(struct pl_pages *pages, struct inode *inode)
{
	unsigned long id = inode->i_ino;
	struct pl_file *file;

	while ((file = xa_load(&pages->files, id)) && file->inode) {
		id += ID_STEP;
		if (id == inode->i_ino)
			return ERR_PTR(-EOVERFLOW);
	}
	if (!file) {
		file = kzalloc(sizeof(*file), GFP_KERNEL);
		if (!file || xa_insert(&pages->files, id, file, GFP_KERNEL)) {
			kfree(file);
			return ERR_PTR(-ENOMEM);
		}
		file->id = id;
	}
	file->inode = inode;
	file->named_in = 0;
	return pl_file_get(file);
}

void pl_file_put(struct pl_pages *pages, struct pl_file *file)
{
	if (--file->users)
		return;
	xa_erase(&pages->files, file->id);
	kfree(file);
}

static u32 *bucket_of(const struct pl_pages *pages, u32 page)
{
	const struct pl_page *entry = &pages->entries[page];

	return pl_pages_bucket(pages, entry->file, entry->index);
}

static void link_page(struct pl_pages *pages, u32 page)
{
	u32 *bucket = bucket_of(pages, page);

	pages->next[page] = *bucket;
	*bucket = page;
}

static int rehash(struct pl_pages *pages, unsigned int bits)
{
	u32 page, *buckets = pl_calloc(BIT(bits), sizeof(*buckets));

	if (!buckets)
		return -ENOMEM;
	pl_free(pages->buckets);
	pages->buckets = buckets;
	pages->hash_bits = bits;
	for (page = PL_NO_PAGE + 1; page < pages->fresh; page++)
		if (pages->entries[page].file)
			link_page(pages, page);
	return 0;
}

int pl_pages_grow(struct pl_pages *pages, u32 more)
{
	u32 len = pl_with_slack((u64)pages->used + more + 1, U32_MAX);
	unsigned int bits = ilog2(len);

	if (len > MAX_PAGES ||
	    pl_grow(&pages->entries, pages->len, len, sizeof(*pages->entries)) ||
	    pl_grow(&pages->next, pages->len, len, sizeof(*pages->next)) ||
	    (bits > pages->hash_bits && rehash(pages, bits)))
		return -ENOMEM;
	pages->len = len;
	return 0;
}

u32 pl_pages_add(struct pl_pages *pages, struct pl_file *file, pgoff_t index)
{
	u32 page = pages->free;

	if (page != PL_NO_PAGE)
		pages->free = pages->next[page];
	else
		page = pages->fresh++;
	pages->used++;
	pages->entries[page] = (struct pl_page){
		.file = pl_file_get(file),
		.index = index,
	};
	link_page(pages, page);
	file->end = max(file->end, index + 1);
	return page;
}

void pl_pages_remove(struct pl_pages *pages, u32 page)
{
	u32 *link = bucket_of(pages, page);

	while (*link != page)
		link = &pages->next[*link];
	*link = pages->next[page];

	pl_file_put(pages, pages->entries[page].file);
	pages->entries[page].file = NULL;
	pages->next[page] = pages->free;
	pages->free = page;
	pages->used--;
}

static int compare_indices(const void *left, const void *right,
			   const void *table)
{
	const struct pl_page *entries = table;
	pgoff_t a = entries[*(const u32 *)left].index;
	pgoff_t b = entries[*(const u32 *)right].index;

	return (a > b) - (a < b);
}

/* Fills @found, which has room for all of the file's pages, by a full scan. */
static u32 collect_range(const struct pl_pages *pages,
			 const struct pl_file *file, pgoff_t start, pgoff_t end,
			 u32 *found)
{
	u32 page, n = 0;

	for (page = PL_NO_PAGE + 1; page < pages->fresh; page++) {
		const struct pl_page *entry = &pages->entries[page];

		if (entry->file == file && entry->index >= start &&
		    entry->index < end)
			found[n++] = page;
	}
	sort_r(found, n, sizeof(*found), compare_indices, NULL, pages->entries);
	return n;
}

void pl_pages_for_range(struct pl_pages *pages, const struct pl_file *file,
			pgoff_t start, pgoff_t end,
			void (*visit)(void *context, u32 page), void *context)
{
	u32 i, n, *found = NULL;

	end = min(end, file->end);
	if (start >= end)
		return;

	/* Scan the table if it is the shorter, else try every index. */
	if (end - start > pages->fresh)
		found = pl_calloc(file->users, sizeof(*found));
	if (found) {
		n = collect_range(pages, file, start, end, found);
		for (i = 0; i < n; i++)
			visit(context, found[i]);
		pl_free(found);
		return;
	}
	for (; start < end; start++) {
		u32 page = pl_pages_find(pages, file, start);

		if (page != PL_NO_PAGE)
			visit(context, page);
		cond_resched();
	}
}
