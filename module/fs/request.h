/* SPDX-License-Identifier: GPL-2.0 */
/* The one way to a file's pages: through the engine. */
#ifndef _PL_FS_REQUEST_H
#define _PL_FS_REQUEST_H

#include "fs/area.h"
#include "fs/inode.h"

#define PL_INLINE_FOLIOS 8

/**
 * struct pl_request - the page requests of one system call or fault
 * @area: of @file
 * @file: being read, written or faulted on
 * @flags: PAGELAB_REQUEST_*
 * @repeat: a fault that has been counted already, and is being retried
 * @index: of the first page served by the last pl_request_serve()
 * @served: pages served by it
 * @folios: theirs, with a reference each. They may be evicted at any moment:
 *	a reader need not care, but a writer has to check under their lock.
 * @room: length of @folios
 * @victims: that the pages displaced
 * @inline_folios: @folios of a small request
 */
struct pl_request {
	struct pl_area *area;
	struct file *file;
	u8 flags;
	bool repeat;
	pgoff_t index;
	u32 served;
	struct folio **folios;
	u32 room;
	struct pl_victims victims;
	struct folio *inline_folios[PL_INLINE_FOLIOS];
};

/* Prepares for serving up to @pages pages at a time. */
static inline void pl_request_init(struct pl_request *request, struct file *file,
				   u8 flags, pgoff_t pages)
{
	struct pl_area *area = pl_area_of(file_inode(file));
	u32 room = min_t(pgoff_t, pages, area->sets ? PL_MAX_SET : PL_MAX_BATCH);

	request->area = area;
	request->file = file;
	request->flags = flags;
	request->repeat = false;
	request->served = 0;
	pl_victims_init(&request->victims, flags & PAGELAB_REQUEST_MAPPED ?
			pl_current_instruction() : 0);

	request->folios = room > PL_INLINE_FOLIOS ?
		kvmalloc_array(room, sizeof(*request->folios),
			       GFP_KERNEL | __GFP_NOWARN) : NULL;
	request->room = request->folios ? room : PL_INLINE_FOLIOS;
	if (!request->folios)
		request->folios = request->inline_folios;
}

/*
 * pl_request_serve - put up to @count pages from @index to the engine
 *
 * Starts reading those that are not in memory, unless this is a write(). Serves
 * at least one page, or none at the end of the file, or returns an error.
 */
int pl_request_serve(struct pl_request *request, pgoff_t index, pgoff_t count);

/* Lets go of the pages that were served, and waits for their victims. */
static inline void pl_request_release(struct pl_request *request)
{
	while (request->served)
		folio_put(request->folios[--request->served]);
	if (!list_empty(&request->victims.list))
		pl_victims_evict(request->area, &request->victims);
}

static inline void pl_request_destroy(struct pl_request *request)
{
	if (request->folios != request->inline_folios)
		kvfree(request->folios);
}

/* The number of pages that @len bytes at @pos touch. @len is not 0. */
static inline pgoff_t pl_pages_spanned(loff_t pos, size_t len)
{
	return ((pos + len - 1) >> PAGE_SHIFT) - (pos >> PAGE_SHIFT) + 1;
}

#endif /* _PL_FS_REQUEST_H */
