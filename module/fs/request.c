// SPDX-License-Identifier: GPL-2.0
/*
 * Faults equal lower reads because the engine's decision and the page cache
 * change together, under the area's lock. A page that misses gets its folio
 * there, locked until it has been read, so that evicting it means waiting for
 * that read. And a page is not served while the folio of its last stay is still
 * in memory.
 */
#include "fs/folio.h"
#include "fs/inode.h"
#include "fs/request.h"

/**
 * struct batch - one hold of the area's lock
 * @request: being served
 * @mapping: the file's pages
 * @file: the file, as the policies know it
 * @count: pages to serve
 * @adopt: the first pages may keep folios that could not be evicted
 * @requests: pages that the engine has seen
 * @added: a folio entered the page cache
 * @io: the reads that are not submitted yet
 */
struct batch {
	struct pl_request *request;
	struct address_space *mapping;
	struct pl_file *file;
	u32 count;
	bool adopt;
	u32 requests;
	bool added;
	struct pl_io *io;
};

static bool is_write_call(const struct pl_request *request)
{
	return (request->flags & ~PAGELAB_REQUEST_CONTINUED) ==
	       PAGELAB_REQUEST_WRITE;
}

/* Adds the next page's folio to the request, creating it if need be. */
static int attach_folio(struct batch *batch, bool resident)
{
	struct pl_request *request = batch->request;
	pgoff_t index = request->index + request->served;
	struct folio *folio;

	do {
		folio = filemap_get_folio(batch->mapping, index);
		if (!IS_ERR(folio)) {
			if (!resident)
				pl_evict_cancel(request->area, batch->file, index);
			request->folios[request->served++] = folio;
			return 0;
		}
		folio = pl_folio_add(batch->mapping, index);
	} while (folio == ERR_PTR(-EEXIST));
	if (IS_ERR(folio))
		return PTR_ERR(folio);

	request->area->refaults += resident;
	batch->added = true;
	if (is_write_call(request))
		folio_unlock(folio);
	else
		pl_io_add(&batch->io, folio, READ);
	request->folios[request->served++] = folio;
	return 0;
}

/* Serves the next @n pages: a set, or a single page. */
static int serve_step(struct batch *batch, u32 n)
{
	struct pl_request *request = batch->request;
	struct pl_area *area = request->area;
	const struct pl_cache *active = pl_engine_active(&area->engine);
	pgoff_t first = request->index + request->served;
	struct folio **missing = request->folios + request->served;
	int ret = 0;
	u32 i;

	/* Until a page has its folio, that place says whether it is a miss. */
	for (i = 0; i < n; i++) {
		area->set[i] = pl_pages_get(&area->pages, batch->file, first + i);
		missing[i] = NULL;
		if (pl_cache_holds(active, area->set[i]))
			continue;
		missing[i] = ERR_PTR(-ENOENT);
		if (!pl_evict_leftover(batch->file, first + i) && !batch->adopt)
			ret = -EAGAIN;
	}
	batch->adopt = false;

	if (!ret)
		ret = pl_engine_reserve(&area->engine, area->pages.fresh, n);
	if (!ret) {
		if (n > 1)
			pl_engine_serve_set(&area->engine, area->set, n);
		else
			pl_engine_serve(&area->engine, area->set, 1);
		batch->requests += n;
	}
	for (i = 0; i < n; i++) {
		if (!ret)
			ret = attach_folio(batch, !missing[i]);
		pl_pages_put(&area->pages, area->set[i]);
	}
	return ret;
}

static int serve_batch(struct batch *batch)
{
	struct pl_request *request = batch->request;
	struct pl_area *area = request->area;
	const struct pl_cache *active = pl_engine_active(&area->engine);
	u64 faults = active->counts.faults;
	int ret;

	ret = pl_pages_reserve(&area->pages, batch->count);
	while (!ret && request->served < batch->count)
		ret = serve_step(batch, area->sets ? batch->count : 1);
	if (batch->io)
		pl_io_submit(&batch->io);

	if (!batch->requests)
		return ret;
	if (area->recorder.ring)
		pl_record_request(request, batch->requests,
				  active->counts.faults - faults);
	if (!area->sets)
		request->flags |= PAGELAB_REQUEST_CONTINUED;

	/* The pages before one that has to wait make a batch of their own. */
	return ret == -EAGAIN ? 0 : ret;
}

/* A fault is no new request if its instruction has been given the page. */
static bool serve_again(struct batch *batch, const struct pl_mapped *page)
{
	struct pl_request *request = batch->request;
	struct folio *folio;

	if (!(request->repeat &&
	      pl_area_holds(request->area, page->file, page->index)) &&
	    !pl_evict_is_spared(request->area, page->file, page->index,
				page->instruction))
		return false;
	folio = filemap_get_folio(batch->mapping, page->index);
	if (IS_ERR(folio))
		return false;
	request->folios[request->served++] = folio;
	return true;
}

static int serve_fault(struct batch *batch)
{
	struct pl_request *request = batch->request;
	struct pl_area *area = request->area;
	const struct pl_mapped page = {
		batch->file, request->index, request->victims.instruction
	};
	int ret;

	if (!serve_again(batch, &page)) {
		ret = serve_batch(batch);
		if (ret)
			return ret;
	} else if (pl_window_is_recent(&area->window, &page)) {
		return 0;
	}
	pl_window_add(&area->window, &area->pages, &page);
	return 0;
}

/* A truncation lowers the size before it takes the lock to drop the pages. */
static u32 pages_to_serve(const struct pl_request *request, pgoff_t count)
{
	loff_t size = i_size_read(file_inode(request->file));
	pgoff_t end = DIV_ROUND_UP_ULL(size, PAGE_SIZE);

	if (!is_write_call(request))
		count = min(count, end - min(end, request->index));
	return min_t(pgoff_t, count,
		     min(request->room,
			 pl_engine_active(&request->area->engine)->capacity));
}

static int serve_locked(struct batch *batch, pgoff_t count)
{
	struct pl_request *request = batch->request;
	struct pl_area *area = request->area;
	int ret;

	batch->count = pages_to_serve(request, count);
	if (!batch->count)
		return 0;
	if (unlikely(!list_empty(&area->evictor.waiting)))
		pl_victims_take_waiting(area, &request->victims);
	area->evictor.collecting = &request->victims;
	ret = request->victims.instruction ? serve_fault(batch) :
					     serve_batch(batch);

	/* References in this CPU's LRU batches would look like pins. */
	if (batch->added || request->victims.instruction)
		pl_drain_lru();
	return ret;
}

/* Waits for the old folios of the first step. False if one has to stay. */
static bool wait_for_leftovers(const struct batch *batch)
{
	const struct pl_request *request = batch->request;
	u32 i, n = request->area->sets ? batch->count : 1;
	bool gone = true;

	for (i = 0; i < n; i++)
		if (pl_evict_wait(request->area, batch->file, request->index + i))
			gone = false;
	return gone;
}

int pl_request_serve(struct pl_request *request, pgoff_t index, pgoff_t count)
{
	struct batch batch = {
		.request = request,
		.mapping = request->file->f_mapping,
		.file = PL_I(file_inode(request->file))->file,
	};
	int ret;

	request->index = index;
	for (;;) {
		ret = pl_area_lock_for_event(request->area);
		if (ret)
			break;
		ret = serve_locked(&batch, count);
		pl_area_unlock(request->area);
		if (likely(ret != -EAGAIN))
			break;

		batch.adopt = !wait_for_leftovers(&batch);
		ret = -EINTR;
		if (fatal_signal_pending(current))
			break;
	}
	if (unlikely(ret || !request->served))
		pl_request_release(request);
	return ret;
}
