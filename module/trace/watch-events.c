// SPDX-License-Identifier: GPL-2.0
/* The worker's part: from what the probes saw to the events of the stream. */
#include <pagelab/random.h>

#include "trace/ring.h"
#include "trace/watch.h"

#define ENTRIES_PER_BREAK 256

static bool is_sampled(const struct pl_watch *watch, u64 file, pgoff_t index)
{
	struct pl_rng hash = { .state = file * GOLDEN_RATIO_64 + index };

	return pl_random_below(&hash, PAGELAB_SAMPLE_ALL) < watch->sample;
}

/*
 * Moves @event on to the next sampled pages before @end, from where it stopped.
 * Returns false if there are none.
 */
static bool next_sampled(const struct pl_watch *watch,
			 struct pagelab_event *event, pgoff_t end)
{
	pgoff_t index = event->index + event->count;

	if (watch->sample == PAGELAB_SAMPLE_ALL) {
		event->index = index;
	} else {
		while (index < end && !is_sampled(watch, event->file, index))
			index++;
		event->index = index;
		while (index < end && is_sampled(watch, event->file, index))
			index++;
		end = index;
	}
	event->count = end - event->index;
	return event->count;
}

static void release_run(struct pl_watch *watch)
{
	if (watch->run.count) {
		pl_ring_add(watch->ring, &watch->run, NULL);
		watch->run.count = 0;
	}
}

static bool follows(const struct pagelab_event *event,
		    const struct pagelab_event *run)
{
	return run->count && event->index == run->index + run->count &&
	       event->file == run->file && event->type == run->type &&
	       event->flags == run->flags && event->value == run->value &&
	       run->count + event->count <= U16_MAX;
}

/* Folio by folio, deleting a large file would overflow any ring. */
static void add_to_run(struct pl_watch *watch, const struct pagelab_event *event)
{
	if (follows(event, &watch->run)) {
		watch->run.count += event->count;
	} else {
		release_run(watch);
		watch->run = *event;
	}
}

static struct pagelab_event event_of(const struct pl_sighting *seen)
{
	return (struct pagelab_event){
		.type = seen->type,
		.flags = seen->flags,
		.file = seen->file,
		.index = seen->first,
		.value = seen->value,
	};
}

static void add_sampled(struct pl_watch *watch, struct pagelab_event event,
			pgoff_t first, pgoff_t end)
{
	event.index = first;
	while (next_sampled(watch, &event, end))
		add_to_run(watch, &event);
}

static struct pl_sighting *latest_of(struct pl_watch *watch, pid_t pid)
{
	return &watch->latest[pid % ARRAY_SIZE(watch->latest)];
}

static void report_request(struct pl_watch *watch, const struct pl_sighting *seen)
{
	struct pl_sighting *latest = latest_of(watch, seen->pid);
	struct pagelab_event event = event_of(seen);

	/* One fault may try ->map_pages(), then ->fault(), then both again. */
	if (seen->flags & latest->flags & PAGELAB_REQUEST_MAPPED &&
	    seen->pid == latest->pid && seen->file == latest->file &&
	    seen->first == latest->first)
		return;
	*latest = *seen;
	watch->requests += seen->count;
	release_run(watch);
	while (next_sampled(watch, &event, seen->first + seen->count)) {
		pl_ring_add(watch->ring, &event, NULL);
		event.flags |= PAGELAB_REQUEST_CONTINUED;
	}
}

static void report_fetch(struct pl_watch *watch, const struct pl_sighting *seen)
{
	const struct pl_sighting *latest = latest_of(watch, seen->pid);
	struct pagelab_event unasked = event_of(seen), demand = unasked;
	pgoff_t end = seen->first + seen->count, from = end, to = end;

	/* A large folio may reach beyond the request on both sides. */
	if (seen->pid == latest->pid && seen->file == latest->file) {
		from = clamp(latest->first, seen->first, end);
		to = clamp(latest->first + latest->count, from, end);
	}
	demand.flags = PAGELAB_FETCH_DEMAND;
	add_sampled(watch, unasked, seen->first, from);
	add_sampled(watch, demand, from, to);
	add_sampled(watch, unasked, to, end);
}

void pl_watch_report(struct pl_watch *watch, const struct pl_sighting *seen)
{
	struct pagelab_event event = event_of(seen);

	switch (seen->type) {
	case PAGELAB_EVENT_REQUEST:
		report_request(watch, seen);
		break;
	case PAGELAB_EVENT_FETCH:
		report_fetch(watch, seen);
		break;
	case PAGELAB_EVENT_RESIDENT:
		add_sampled(watch, event, seen->first, seen->first + seen->count);
		break;
	case PAGELAB_EVENT_DROP:
		event.count = seen->count;
		add_to_run(watch, &event);
		break;
	case PAGELAB_EVENT_FILE:
		event.index = 0;
		release_run(watch);
		pl_ring_add(watch->ring, &event, seen->path);
		kfree(seen->path);
		break;
	}
}

void pl_watch_drain(struct pl_watch *watch)
{
	struct pl_queue *queue = &watch->queue;
	unsigned long position = queue->tail, end = READ_ONCE(queue->head);
	struct pl_sighting seen;

	while (position != end && pl_queue_take(queue, position, &seen)) {
		pl_watch_report(watch, &seen);
		if (++position % ENTRIES_PER_BREAK)
			continue;
		pl_queue_release(queue, position);
		cond_resched();
	}
	pl_queue_release(queue, position);
	release_run(watch);
	watch->ring->lost += atomic_long_xchg(&queue->lost, 0);
}
