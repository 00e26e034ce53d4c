// SPDX-License-Identifier: GPL-2.0
/*
 * Reading the recording of a cgroup. The policies get what the kernel had: its
 * resident pages at the start, and at each moment the room that the limits left
 * for files. The kernel's faults are all the pages that it fetched, asked for
 * or not, since that is the count which OPT bounds from below.
 */
#include <pagelab/cache.h>

#include "trace/builder.h"
#include "trace/watch.h"
#include "util/memory.h"
#include "util/text.h"

/* From this share of the whole on, what a watch cannot see may mislead. */
#define MUCH 0.25

/**
 * struct pl_watch - where the recording stands
 * @fetched: numbers the files and pages that the kernel has fetched
 * @used: RESIDENT events for pages in use, which go last, as the newest
 * @nr_used: length of @used
 * @used_room: of @used
 * @capacity: of the latest resize, or 0
 */
struct pl_watch {
	struct pl_names fetched;
	struct pagelab_event *used;
	size_t nr_used;
	size_t used_room;
	u32 capacity;
};

static void end_opening(struct pl_watch *watch, struct pl_trace *trace)
{
	size_t i;

	for (i = 0; i < watch->nr_used; i++)
		pl_build_warm(trace,
			      pl_build_file(trace, watch->used[i].file, NULL),
			      watch->used[i].index, watch->used[i].count);
	watch->nr_used = 0;
}

static void add_fetched(struct pl_names *fetched,
			const struct pagelab_event *event)
{
	u32 i, file = pl_names_file(fetched, event->file);

	for (i = 0; i < event->count; i++)
		pl_number(&fetched->pages, file, event->index + i);
}

/* Without a limit there is no capacity, unless the cgroup has one at times. */
static void follow_limits(struct pl_watch *watch, struct pl_trace *trace)
{
	const struct pl_watch_stats *stats = &trace->recording.cgroup;
	u32 machine = min_t(u64, stats->machine, PL_MAX_CAPACITY);
	u32 capacity = pl_watch_capacity(stats);

	if (!capacity && watch->capacity)
		capacity = machine ?: watch->capacity;
	if (capacity == watch->capacity)
		return;
	if (!trace->capacity && trace->requests)
		trace->capacity = trace->most_capacity = machine;
	watch->capacity = capacity;
	pl_build_resize(trace, capacity, NULL);
}

static bool is_valid(const struct pl_trace *trace,
		     const struct pagelab_event *event)
{
	switch (event->type) {
	case PAGELAB_EVENT_SAMPLE:
		return !trace->requests && event->value &&
		       event->value <= PAGELAB_SAMPLE_ALL;
	case PAGELAB_EVENT_RESIDENT:
		return !trace->requests && event->count <= U16_MAX &&
		       event->index <= U64_MAX - U16_MAX;
	case PAGELAB_EVENT_FETCH:
		return event->count <= U16_MAX;
	}
	return true;
}

int pl_watch_event(struct pl_watch *watch, struct pl_trace *trace,
		   const struct pagelab_event *event)
{
	if (!is_valid(trace, event))
		return -EINVAL;
	pl_watch_stats_add(&trace->recording.cgroup, event);

	switch (event->type) {
	case PAGELAB_EVENT_SAMPLE:
		trace->sample_rate = trace->recording.cgroup.sample_rate;
		break;
	case PAGELAB_EVENT_RESIDENT:
		if (!event->value)
			break;
		pl_make_room(watch->used, watch->used_room,
			     watch->nr_used + 1);
		watch->used[watch->nr_used++] = *event;
		return 1;
	case PAGELAB_EVENT_REQUEST:
	case PAGELAB_EVENT_DROP:
		end_opening(watch, trace);
		break;
	case PAGELAB_EVENT_FETCH:
		if (!(event->flags & PAGELAB_FETCH_METADATA))
			add_fetched(&watch->fetched, event);
		break;
	case PAGELAB_EVENT_LIMITS:
	case PAGELAB_EVENT_MEMORY:
		follow_limits(watch, trace);
		break;
	}
	return 0;
}

static u64 count_found(struct pl_names *fetched, const struct pl_trace *trace)
{
	const struct pl_names *names = &trace->names;
	u64 found = 0;
	u32 page;

	/* The warm pages have the first numbers. */
	for (page = trace->nr_warm; page < names->pages.len; page++) {
		struct pl_page_name name = pl_page_name(names, page);
		u32 file = pl_names_file(fetched, names->files[name.file].id);

		found += pl_number_find(&fetched->pages, file, name.index) ==
			 PL_NO_PAGE;
	}
	return found;
}

static struct pl_short_text size_text(const struct pl_trace *trace, u64 pages)
{
	return pl_bytes_text(pages * trace->page_size);
}

static void note_kernel(struct pl_trace *trace)
{
	const struct pl_watch_stats *stats = &trace->recording.cgroup;

	pl_trace_note(trace, false,
		      "the kernel fetched %.0f pages on demand and %.0f by readahead",
		      stats->demand / trace->sample_rate,
		      stats->readahead / trace->sample_rate);
	if (stats->found)
		pl_trace_note(trace, stats->found > MUCH * trace->names.pages.len,
			      "%.0f pages were found in memory, charged to another cgroup; each counts as one fault, for the kernel too",
			      stats->found / trace->sample_rate);
	if (trace->capacity)
		pl_trace_note(trace, false,
			      "the cgroup's capacity is its limit less its anonymous and kernel memory");
	else
		pl_trace_note(trace, false,
			      "the cgroup had no limit, and its cache reached %s",
			      size_text(trace, stats->peak.cache).text);
}

static void note_unseen(struct pl_trace *trace)
{
	const struct pl_watch_stats *stats = &trace->recording.cgroup;

	pl_trace_note(trace, stats->mapped > MUCH * stats->requests ||
			     stats->peak.mapped > MUCH * stats->peak.cache,
		      "not seen: hits on mapped pages (up to %s was mapped, and %.1f%% of the requests were faults on mappings)",
		      size_text(trace, stats->peak.mapped).text,
		      100.0 * stats->mapped / (stats->requests ?: 1));
	pl_trace_note(trace, false,
		      "not seen: the use of anonymous memory (up to %s) and of metadata (%.0f pages fetched)",
		      size_text(trace, stats->peak.anon).text,
		      stats->metadata / trace->sample_rate);
	if (trace->sample_rate < 1)
		pl_trace_note(trace, false,
			      "sampled: the recording holds %g%% of the pages, and results are estimates, scaled up to the whole",
			      100 * trace->sample_rate);
}

void pl_watch_finish(struct pl_watch *watch, struct pl_trace *trace)
{
	struct pl_recording *recording = &trace->recording;
	struct pl_watch_stats *stats = &recording->cgroup;

	end_opening(watch, trace);
	pl_build_flush(trace);
	/* A page whose fetch was lost would pass for found. */
	if (!trace->lost)
		stats->found = count_found(&watch->fetched, trace);
	recording->counted = true;
	recording->kernel.requests = stats->requests;
	recording->kernel.faults = stats->demand + stats->readahead + stats->found;
	note_kernel(trace);
	note_unseen(trace);
}

struct pl_watch *pl_watch_create(void)
{
	struct pl_watch *watch = pl_alloc(1, sizeof(*watch));

	pl_names_init(&watch->fetched);
	return watch;
}

void pl_watch_destroy(struct pl_watch *watch)
{
	if (!watch)
		return;
	pl_names_destroy(&watch->fetched);
	free(watch->used);
	free(watch);
}
