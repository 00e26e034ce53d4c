// SPDX-License-Identifier: GPL-2.0
/* An area's life, its settings, and drops. Requests are in request.c. */
#include "fs/area.h"

static struct pl_area *observed_area(struct pl_observer *observer)
{
	return container_of(observer, struct pl_area_observer, hooks)->area;
}

static void track_page(struct pl_observer *observer, u32 page)
{
	observed_area(observer)->pages.entries[page].users++;
}

static void untrack_page(struct pl_observer *observer, u32 page)
{
	pl_pages_put(&observed_area(observer)->pages, page);
}

static void evict_page(struct pl_observer *observer, u32 page)
{
	struct pl_area *area = observed_area(observer);
	const struct pl_page *entry = &area->pages.entries[page];

	pl_evict_page(area, entry->file, entry->index);
}

static void release_area(struct kref *ref)
{
	struct pl_area *area = container_of(ref, struct pl_area, ref);

	pl_window_destroy(&area->window, &area->pages);
	pl_engine_destroy(&area->engine);
	pl_pages_destroy(&area->pages);
	pl_io_queue_destroy(&area->io);
	kfree(area->source);
	kvfree(area);
}

void pl_area_put(struct pl_area *area)
{
	kref_put(&area->ref, release_area);
}

struct pl_area *pl_area_create(const struct pl_settings *settings, u64 seed,
			       struct pl_error *error)
{
	struct pl_area *area = kvzalloc(sizeof(*area), GFP_KERNEL);
	int ret;

	if (!area)
		return ERR_PTR(pl_fail(error, -ENOMEM, "out of memory"));
	kref_init(&area->ref);
	mutex_init(&area->lock);
	pl_evictor_init(&area->evictor);
	area->shadow_observer = (struct pl_area_observer){
		.hooks = { .track = track_page, .untrack = untrack_page },
		.area = area,
	};
	area->active_observer = area->shadow_observer;
	area->active_observer.hooks.evict = evict_page;
	area->engine.seed = seed;
	area->engine.active_observer = &area->active_observer.hooks;
	area->engine.shadow_observer = &area->shadow_observer.hooks;

	if (pl_pages_init(&area->pages) || pl_io_queue_init(&area->io) ||
	    pl_window_init(&area->window, settings->window ?: PL_DEFAULT_WINDOW))
		ret = pl_fail(error, -ENOMEM, "out of memory");
	else
		ret = pl_engine_configure(&area->engine, &settings->engine,
					  error);
	if (ret) {
		pl_area_put(area);
		return ERR_PTR(ret);
	}
	return area;
}

void pl_area_stop(struct pl_area *area)
{
	pl_evictor_stop(area);
	pl_recorder_close(area);
}

/* Leaves whichever window is no longer needed in @window. */
static int apply_settings(struct pl_area *area, const struct pl_config *config,
			  struct pl_window *window, struct pl_error *error)
{
	int ret = pl_engine_configure(&area->engine, config, error);

	if (ret)
		return ret;
	if (window->ring)
		swap(area->window, *window);
	pl_record_config(area);
	return 0;
}

int pl_area_configure(struct pl_area *area, const struct pl_settings *settings,
		      struct pl_error *error)
{
	struct pl_window window = {};
	struct pl_victims victims;
	int ret;

	if (pl_area_lock_for_event(area))
		return pl_fail(error, -EINTR, "interrupted");
	pl_victims_init(&victims, 0);
	area->evictor.collecting = &victims;
	if (settings->window && pl_window_init(&window, settings->window))
		ret = pl_fail(error, -ENOMEM, "out of memory");
	else
		ret = apply_settings(area, &settings->engine, &window, error);
	pl_window_destroy(&window, &area->pages);
	pl_area_unlock(area);

	if (ret || !settings->engine.capacity) {
		pl_victims_evict(area, &victims);
		return ret;
	}
	return pl_evict_excess(area, &victims, error);
}

static void drop_page(void *engine, u32 page)
{
	pl_engine_drop(engine, page);
}

void pl_area_drop(struct pl_area *area, struct pl_file *file, pgoff_t start,
		  pgoff_t end)
{
	struct pl_victims victims;

	if (start >= end)
		return;

	/*
	 * A drop cannot be refused. Reclaim and an exiting task, which may be
	 * the recorder itself, must not wait for the recorder; like a task that
	 * was killed, they draw on the ring's reserve.
	 */
	if ((current->flags & (PF_MEMALLOC | PF_EXITING | PF_KTHREAD)) ||
	    pl_area_lock_for_event(area))
		pl_area_lock(area);
	pl_victims_init(&victims, 0);
	area->evictor.collecting = &victims;
	pl_pages_for_range(&area->pages, file, start, end, drop_page,
			   &area->engine);
	if (end >= file->end)
		file->end = min(file->end, start);
	pl_record_drop(area, file, start, end);
	pl_area_unlock(area);

	/* A plug-in might evict here, and we may be in reclaim. */
	pl_victims_defer(area, &victims);
}
