// SPDX-License-Identifier: GPL-2.0
/*
 * The rules are those of Linux's mm/readahead.c for read(), with one stream for
 * each file where the kernel has one for each open file.
 */
#include <pagelab/cache.h>

#include "advice/readahead.h"
#include "util/memory.h"
#include "util/message.h"

#define MAX_WINDOW (1U << 16)

/**
 * struct pl_readahead_file - how a file was read
 * @end: the page after the last that is known to exist
 * @allowed: pages read with readahead allowed
 * @denied: pages read without; the majority decides for the whole file
 * @window: the most pages that may be read ahead at once
 */
struct pl_readahead_file {
	u64 end;
	u64 allowed;
	u64 denied;
	u32 window;
};

/**
 * struct stream - the latest batch of a file's pages
 * @start: its first page
 * @size: its pages
 * @lead: its last pages; a hit on the first of them brings the next batch
 * @next: the page after the latest one read
 */
struct stream {
	u64 start;
	u64 size;
	u64 lead;
	u64 next;
};

/**
 * struct model - one simulation
 * @readahead: the files
 * @cache: whose faults are the pages fetched
 * @streams: by file
 * @unasked: numbers pages that the trace lacks; they come after its own
 * @marked: by page: it is the first of a batch's lead
 */
struct model {
	const struct pl_readahead *readahead;
	struct pl_cache *cache;
	struct stream *streams;
	struct pl_names unasked;
	bool *marked;
};

static int hear(struct pl_event_tap *tap, const struct pagelab_event *event,
		const char *text, struct pl_error *error)
{
	struct pl_readahead *readahead = container_of(tap, struct pl_readahead, tap);
	struct pl_readahead_file *file;
	u32 number;

	if (readahead->trace->source != PL_SOURCE_CGROUP ||
	    (event->type != PAGELAB_EVENT_REQUEST &&
	     event->type != PAGELAB_EVENT_RESIDENT &&
	     event->type != PAGELAB_EVENT_FETCH))
		return 0;
	number = pl_names_file(&readahead->trace->names, event->file);
	if (number >= readahead->nr_files) {
		readahead->nr_files = number + 1UL;
		readahead->files = pl_big_resize(readahead->files,
						 readahead->nr_files, sizeof(*file));
	}
	file = &readahead->files[number];
	file->end = max(file->end, event->index + event->count);
	if (event->type != PAGELAB_EVENT_REQUEST ||
	    event->flags & (PAGELAB_REQUEST_WRITE | PAGELAB_REQUEST_MAPPED))
		return 0;
	if (event->value) {
		file->allowed += event->count;
		file->window = min_t(u64, event->value, MAX_WINDOW);
	} else {
		file->denied += event->count;
	}
	return 0;
}

void pl_readahead_init(struct pl_readahead *readahead, struct pl_trace *trace)
{
	*readahead = (struct pl_readahead){ .tap.event = hear, .trace = trace };
	trace->tap = &readahead->tap;
}

void pl_readahead_destroy(struct pl_readahead *readahead)
{
	readahead->trace->tap = NULL;
	pl_big_free(readahead->files);
}

double pl_readahead_share(const struct pl_readahead *readahead)
{
	double allowed = 0;
	size_t i;

	for (i = 0; i < readahead->nr_files; i++)
		allowed += readahead->files[i].allowed;
	return allowed / (readahead->trace->requests ?: 1);
}

static void serve(struct model *model, u32 page)
{
	u32 pages = model->readahead->trace->names.pages.len +
		    model->unasked.pages.len;

	if (pl_cache_reserve(model->cache, pages, 1))
		pl_out_of_memory();
	pl_cache_serve(model->cache, &page, 1);
}

static u32 page_at(struct model *model, u32 file, u64 index)
{
	const struct pl_numbering *asked = &model->readahead->trace->names.pages;
	u32 page = pl_number_find(asked, file, index);

	if (page != PL_NO_PAGE)
		return page;
	page = asked->len + pl_number(&model->unasked.pages, file, index);
	model->marked = pl_big_resize(model->marked, page + 1UL, sizeof(bool));
	return page;
}

/* Cached pages in a row, up to @most, from @index in steps of 1 or -1. */
static u64 cached_run(struct model *model, u32 file, u64 index, int step, u64 most)
{
	u64 n = 0;

	while (n < most &&
	       pl_cache_holds(model->cache, page_at(model, file, index + n * step)))
		n++;
	return n;
}

static void fetch_batch(struct model *model, u32 file, u64 start, u64 size,
			u64 lead)
{
	u64 index, end = min(start + size, model->readahead->files[file].end);

	for (index = start; index < end; index++) {
		u32 page = page_at(model, file, index);

		if (pl_cache_holds(model->cache, page))
			continue;
		serve(model, page);
		model->marked[page] = index == start + size - lead;
	}
}

static u64 first_size(u64 wanted, u64 window)
{
	u64 size = 1;

	while (size < wanted)
		size *= 2;
	return size <= window / 32 ? 4 * size : size <= window / 4 ? 2 * size : window;
}

static u64 next_size(u64 size, u64 window)
{
	return size < window / 16 ? 4 * size : min(2 * size, window);
}

/* A miss starts a stream if it follows the last read, or enough cached pages. */
static void on_miss(struct model *model, struct pl_page_name at, u64 wanted,
		    u64 window)
{
	struct stream *stream = &model->streams[at.file];
	u64 behind;

	if (!at.index || at.index + 1 - stream->next <= 1) {
		stream->size = first_size(wanted, window);
		stream->lead = stream->size > wanted ? stream->size - wanted :
						       stream->size / 2;
	} else {
		behind = cached_run(model, at.file, at.index - 1, -1,
				    min(window, at.index));
		if (behind <= wanted) {
			fetch_batch(model, at.file, at.index, wanted, 0);
			return;
		}
		stream->size = min(behind + wanted, window);
		stream->lead = 1;
	}
	stream->start = at.index;
	fetch_batch(model, at.file, stream->start, stream->size, stream->lead);
}

/* A mark that is not the stream's own starts one, past the cached pages. */
static void on_mark(struct model *model, struct pl_page_name at, u64 wanted,
		    u64 window)
{
	struct stream *stream = &model->streams[at.file];
	u64 ahead;

	if (at.index == stream->start + stream->size - stream->lead) {
		stream->start += stream->size;
	} else {
		ahead = 1 + cached_run(model, at.file, at.index + 1, 1, window);
		if (ahead > window)
			return;
		stream->start = at.index + ahead;
		stream->size = ahead + wanted;
	}
	stream->size = next_size(stream->size, window);
	stream->lead = stream->size;
	fetch_batch(model, at.file, stream->start, stream->size, stream->lead);
}

/* @page is the first of the @wanted that are left of a read. */
static void read_ahead(struct model *model, u32 page, u64 wanted)
{
	struct pl_page_name at = pl_page_name(&model->readahead->trace->names, page);
	const struct pl_readahead_file *file = &model->readahead->files[at.file];
	u64 window = max_t(u64, file->window, wanted);

	if (file->allowed <= file->denied)
		return;
	if (!pl_cache_holds(model->cache, page))
		on_miss(model, at, wanted, window);
	if (model->marked[page]) {
		model->marked[page] = false;
		on_mark(model, at, wanted, window);
	}
	model->streams[at.file].next = at.index + 1;
}

static void request(struct model *model, const struct pl_span *whole, size_t from,
		    size_t to)
{
	/* The kernel does not outrun its memory, as a huge batch would. */
	u64 most = model->cache->capacity / 4 + 1;

	for (; from < to; from++) {
		if (!(whole->flags[from] & (PL_REF_WRITE | PL_REF_MAPPED)))
			read_ahead(model, whole->pages[from], min_t(u64, to - from, most));
		serve(model, whole->pages[from]);
	}
}

u64 pl_readahead_fetches(const struct pl_readahead *readahead,
			 const struct pl_span *whole, u32 capacity, u64 warmup)
{
	struct model model = {
		.readahead = readahead,
		.streams = pl_alloc(readahead->nr_files, sizeof(*model.streams)),
		.marked = pl_big_alloc(whole->nr_pages, sizeof(*model.marked)),
	};
	struct pl_walk walk = {};
	struct pl_error error;
	u64 fetches = 0, before;
	size_t from, to;

	if (pl_cache_create(&model.cache, "lru", capacity, 0, &error))
		pl_die("%s", error.text);
	pl_names_init(&model.unasked);
	while (pl_span_walk(whole, &walk)) {
		if (walk.mark && walk.mark->type == PL_MARK_DROP &&
		    pl_cache_holds(model.cache, walk.mark->page))
			pl_cache_drop(model.cache, walk.mark->page);
		for (from = walk.from; from < walk.to; from = to) {
			to = pl_request_end(whole, from);
			before = model.cache->counts.faults;
			request(&model, whole, from, to);
			if (from >= warmup)
				fetches += model.cache->counts.faults - before;
		}
	}
	pl_names_destroy(&model.unasked);
	pl_cache_destroy(model.cache);
	pl_big_free(model.marked);
	free(model.streams);
	return fetches;
}
