/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine wants small dense page numbers. This table hands them out for the
 * pages that some policy is tracking, as resident or as a ghost, and reuses
 * them afterwards. The area's lock covers all of it.
 */
#ifndef _PL_FS_PAGES_H
#define _PL_FS_PAGES_H

#include <linux/hash.h>
#include <linux/xarray.h>

struct inode;

#define PL_NO_PAGE 0U

/**
 * struct pl_file - a regular file, as the policies know it
 * @id: its name in events
 * @inode: NULL while the VFS has no inode for it; the policies remember the
 *	pages all the same
 * @users: the inode, the pages, and whatever else points here
 * @end: no page at or above this index is in the table
 * @named_in: the last recording that was told the file's path
 */
struct pl_file {
	unsigned long id;
	struct inode *inode;
	unsigned long users;
	pgoff_t end;
	u64 named_in;
};

/* @users are the caches that track the page, and the request being served. */
struct pl_page {
	struct pl_file *file;
	u64 index : 56;
	u64 users : 8;
};

/**
 * struct pl_pages - the table
 * @files: by id
 * @entries: by page number
 * @next: by page number: the next in its hash chain, or on the free list
 * @len: of @entries and @next
 * @fresh: this number and all above were never used
 * @free: head of the free list
 * @used: numbers in use
 * @buckets: heads of the hash chains
 * @hash_bits: log2 of the number of @buckets
 * @salt: an odd secret, so that nobody can aim pages at one chain
 */
struct pl_pages {
	struct xarray files;
	struct pl_page *entries;
	u32 *next;
	u32 len;
	u32 fresh;
	u32 free;
	u32 used;
	u32 *buckets;
	unsigned int hash_bits;
	u64 salt;
};

int pl_pages_init(struct pl_pages *pages);
void pl_pages_destroy(struct pl_pages *pages);
size_t pl_pages_footprint(const struct pl_pages *pages);

/* Returns the file for @inode, with a use for the inode, or an ERR_PTR(). */
struct pl_file *pl_file_attach(struct pl_pages *pages, struct inode *inode);
void pl_file_put(struct pl_pages *pages, struct pl_file *file);

static inline struct pl_file *pl_file_get(struct pl_file *file)
{
	file->users++;
	return file;
}

static inline u32 *pl_pages_bucket(const struct pl_pages *pages,
				   const struct pl_file *file, pgoff_t index)
{
	u64 key = file->id * pages->salt + index;

	return &pages->buckets[hash_64(key, pages->hash_bits)];
}

/* Returns the page's number or PL_NO_PAGE, which no cache ever holds. */
static inline u32 pl_pages_find(const struct pl_pages *pages,
				const struct pl_file *file, pgoff_t index)
{
	u32 page = *pl_pages_bucket(pages, file, index);

	while (page != PL_NO_PAGE && (pages->entries[page].index != index ||
				      pages->entries[page].file != file))
		page = pages->next[page];
	return page;
}

int pl_pages_grow(struct pl_pages *pages, u32 more);

/* Makes room for @more calls of pl_pages_get(). Returns 0 or -ENOMEM. */
static inline int pl_pages_reserve(struct pl_pages *pages, u32 more)
{
	return likely(more < pages->len - pages->used) ?
		0 : pl_pages_grow(pages, more);
}

u32 pl_pages_add(struct pl_pages *pages, struct pl_file *file, pgoff_t index);
void pl_pages_remove(struct pl_pages *pages, u32 page);

/* Finds or adds the page, and counts a user of it. */
static inline u32 pl_pages_get(struct pl_pages *pages, struct pl_file *file,
			       pgoff_t index)
{
	u32 page = pl_pages_find(pages, file, index) ?:
		   pl_pages_add(pages, file, index);

	pages->entries[page].users++;
	return page;
}

static inline void pl_pages_put(struct pl_pages *pages, u32 page)
{
	if (!--pages->entries[page].users)
		pl_pages_remove(pages, page);
}

/* Calls @visit, which may remove the page, in order of index up to @end - 1. */
void pl_pages_for_range(struct pl_pages *pages, const struct pl_file *file,
			pgoff_t start, pgoff_t end,
			void (*visit)(void *context, u32 page), void *context);

#endif /* _PL_FS_PAGES_H */
