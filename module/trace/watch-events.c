// SPDX-License-Identifier: GPL-2.0
/* From what the probes see to the events of one watch. Nothing here sleeps. */
#include <linux/hash.h>
#include <pagelab/random.h>

#include "trace/ring.h"
#include "trace/watch.h"

/* The generation tells a file from an earlier one with its inode number. */
static u64 file_id(const struct inode *inode)
{
	u32 origin = __hash_32(inode->i_sb->s_dev) + inode->i_generation;

	return ((u64)origin << 32) ^ inode->i_ino;
}

static bool is_sampled(const struct pl_watch *watch, u64 file, pgoff_t index)
{
	struct pl_rng hash = { .state = file * GOLDEN_RATIO_64 + index };

	return pl_random_below(&hash, PAGELAB_SAMPLE_ALL) < watch->sample;
}

static void release_run(struct pl_watch *watch)
{
	if (watch->run.count) {
		pl_ring_add(watch->ring, &watch->run, NULL);
		watch->run.count = 0;
	}
}

void pl_watch_add(struct pl_watch *watch, struct pagelab_event *event,
		  const char *text)
{
	unsigned long irq_flags;

	spin_lock_irqsave(&watch->lock, irq_flags);
	release_run(watch);
	pl_ring_add(watch->ring, event, text);
	spin_unlock_irqrestore(&watch->lock, irq_flags);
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
static void add_to_run(struct pl_watch *watch, struct pagelab_event *event)
{
	unsigned long irq_flags;

	spin_lock_irqsave(&watch->lock, irq_flags);
	if (follows(event, &watch->run)) {
		watch->run.count += event->count;
	} else {
		release_run(watch);
		watch->run = *event;
	}
	spin_unlock_irqrestore(&watch->lock, irq_flags);
}

/*
 * Moves @event on to the next sampled pages before @end, from where it stopped.
 * Returns false if there are none.
 */
static __always_inline bool next_sampled(const struct pl_watch *watch,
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

static void add_sampled(struct pl_watch *watch, struct pagelab_event event,
			pgoff_t first, pgoff_t end)
{
	event.index = first;
	while (next_sampled(watch, &event, end))
		add_to_run(watch, &event);
}

/* Not under the watch's lock: d_path() may take locks that allow interrupts. */
static noinline bool add_path(struct pl_watch *watch, struct file *file, u64 id)
{
	struct pagelab_event event = { .type = PAGELAB_EVENT_FILE, .file = id };
	char *buffer, *path;

	/* A task that exits gives up its root before its last reads. */
	if (!current->fs || !pl_ring_has_room(watch->ring))
		return false;
	buffer = kmalloc(PAGELAB_EVENT_MAX_TEXT, __GFP_NOWARN);
	if (!buffer)
		return false;
	path = d_path(&file->f_path, buffer, PAGELAB_EVENT_MAX_TEXT);
	if (!IS_ERR(path))
		pl_watch_add(watch, &event, path);
	kfree(buffer);
	return true;
}

static struct pl_watch_task *current_entry(struct pl_watch *watch)
{
	return &watch->tasks[current->pid % ARRAY_SIZE(watch->tasks)];
}

void pl_watch_request(struct pl_watch *watch, struct file *file, pgoff_t first,
		      pgoff_t end, u8 flags)
{
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_REQUEST,
		.flags = flags,
		.file = file_id(file->f_mapping->host),
		.index = first,
		.value = flags || file->f_mode & FMODE_RANDOM ?
			 0 : file->f_ra.ra_pages,
	};
	u64 *named = &watch->named[hash_64(event.file, PL_WATCH_FILE_BITS)];
	struct pl_watch_task *task = current_entry(watch);

	/* One fault may try ->map_pages(), then ->fault(), then both again. */
	if (flags & task->flags & PAGELAB_REQUEST_MAPPED &&
	    task->pid == current->pid && task->file == event.file &&
	    task->first == first)
		return;
	*task = (struct pl_watch_task){
		.pid = current->pid,
		.flags = flags,
		.file = event.file,
		.first = first,
		.end = end,
	};
	this_cpu_add(*watch->requests, end - first);

	while (next_sampled(watch, &event, end)) {
		if (unlikely(READ_ONCE(*named) != event.file) &&
		    add_path(watch, file, event.file))
			WRITE_ONCE(*named, event.file);
		pl_watch_add(watch, &event, NULL);
		event.flags |= PAGELAB_REQUEST_CONTINUED;
	}
}

void pl_watch_fetch(struct pl_watch *watch, struct folio *folio)
{
	const struct pl_watch_task task = *current_entry(watch);
	const struct inode *inode = folio->mapping->host;
	pgoff_t first = folio->index, end = folio_next_index(folio);
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_FETCH,
		.flags = S_ISREG(inode->i_mode) ? 0 : PAGELAB_FETCH_METADATA,
		.file = file_id(inode),
	};
	struct pagelab_event demand = event;
	pgoff_t from = end, to = end;

	/* A large folio may reach beyond the request on both sides. */
	if (task.pid == current->pid && task.file == event.file) {
		from = clamp(task.first, first, end);
		to = clamp(task.end, from, end);
	}
	demand.flags = PAGELAB_FETCH_DEMAND;
	add_sampled(watch, event, first, from);
	add_sampled(watch, demand, from, to);
	add_sampled(watch, event, to, end);
}

void pl_watch_drop(struct pl_watch *watch, struct folio *folio)
{
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_DROP,
		.count = folio_nr_pages(folio),
		.file = file_id(folio->mapping->host),
		.index = folio->index,
	};

	add_to_run(watch, &event);
}

void pl_watch_resident(struct pl_watch *watch, struct folio *folio)
{
	const struct pagelab_event event = {
		.type = PAGELAB_EVENT_RESIDENT,
		.file = file_id(folio->mapping->host),
		.value = folio_test_active(folio) || folio_mapped(folio) ||
			 folio_test_referenced(folio) ||
			 folio_test_workingset(folio),
	};

	add_sampled(watch, event, folio->index, folio_next_index(folio));
}
