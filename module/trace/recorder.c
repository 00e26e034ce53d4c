// SPDX-License-Identifier: GPL-2.0
#include "fs/inode.h"
#include "fs/request.h"
#include "trace/ring.h"

int pl_recorder_wait(struct pl_area *area)
{
	const struct pl_recorder *recorder = &area->recorder;
	struct pl_ring *ring;
	int ret = 0;

	while (!ret && (ring = recorder->ring) && !recorder->lossy &&
	       !pl_ring_has_room(ring)) {
		kref_get(&ring->ref);
		pl_area_unlock(area);
		ret = pl_ring_wait(ring);
		pl_ring_put(ring);
		if (!ret)
			ret = pl_area_lock_killable(area);
	}
	return ret;
}

static void record_path(struct pl_recorder *recorder, struct pl_file *file,
			const struct dentry *dentry)
{
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_FILE,
		.file = file->id,
	};
	const char *path = dentry_path_raw(dentry, recorder->text,
					   PAGELAB_EVENT_MAX_TEXT);

	if (!IS_ERR(path))
		pl_ring_add(recorder->ring, &event, path);
	if (!recorder->ring->lost)
		file->named_in = recorder->serial;
}

void pl_record_request(const struct pl_request *request, u32 count, u64 faults)
{
	struct pl_recorder *recorder = &request->area->recorder;
	struct pl_file *file = PL_I(file_inode(request->file))->file;
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_REQUEST,
		.flags = request->flags,
		.count = count,
		.file = file->id,
		.index = request->index,
		.value = faults,
	};

	if (unlikely(file->named_in != recorder->serial))
		record_path(recorder, file, request->file->f_path.dentry);
	pl_ring_add(recorder->ring, &event, NULL);
}

void pl_record_drop(struct pl_area *area, const struct pl_file *file,
		    pgoff_t start, pgoff_t end)
{
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_DROP,
		.file = file->id,
	};

	if (!area->recorder.ring)
		return;
	do {
		event.index = start;
		event.count = end == PL_END_OF_FILE ?
			0 : min_t(u64, end - start, U32_MAX);
		pl_ring_add(area->recorder.ring, &event, NULL);
		start += event.count;
	} while (event.count && start < end);
}

void pl_record_config(struct pl_area *area)
{
	const struct pl_engine *engine = &area->engine;
	struct pl_recorder *recorder = &area->recorder;
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_CONFIG,
		.count = area->window.size,
		.value = pl_engine_active(engine)->capacity,
	};
	unsigned int i;
	size_t len = 0;

	if (!recorder->ring)
		return;
	for (i = 0; i < engine->nr_members; i++)
		len += scnprintf(recorder->text + len,
				 PAGELAB_EVENT_MAX_TEXT - len, "%s%s",
				 i ? "," : "", engine->members[i].cache->spec.text);
	pl_ring_add(recorder->ring, &event, recorder->text);
}

/* Pages that follow each other in a file and in @resident share an event. */
static void record_resident(struct pl_area *area, const u32 *resident, u32 n)
{
	struct pagelab_event event = { .type = PAGELAB_EVENT_RESIDENT };
	u32 i;

	for (i = 0; i < n; i++) {
		const struct pl_page *page = &area->pages.entries[resident[i]];

		if (event.count && (event.file != page->file->id ||
				    event.index + event.count != page->index)) {
			pl_ring_add(area->recorder.ring, &event, NULL);
			event.count = 0;
		}
		if (!event.count++) {
			event.file = page->file->id;
			event.index = page->index;
		}
	}
	if (event.count)
		pl_ring_add(area->recorder.ring, &event, NULL);
}

static void record_opening(struct pl_area *area, const u32 *resident)
{
	struct pagelab_event event = {
		.type = PAGELAB_EVENT_START,
		.flags = PAGELAB_START_AUTO_LIMIT |
			 (area->sets ? PAGELAB_START_SETS : 0),
		.count = PAGE_SIZE,
		.index = ktime_get_real_ns(),
		.value = area->engine.seed,
	};

	pl_ring_add(area->recorder.ring, &event, area->name);
	pl_record_config(area);
	record_resident(area, resident, pl_engine_active(&area->engine)->resident);
}

static void end_recording(struct pl_area *area)
{
	const struct pl_engine *engine = &area->engine;
	struct pl_counts counts = pl_engine_counts(engine);
	struct pl_recorder *recorder = &area->recorder;
	struct pagelab_event event = { .type = PAGELAB_EVENT_MEMBER };
	unsigned int i;

	pl_ring_begin_end(recorder->ring);
	for (i = 0; i < engine->nr_members; i++) {
		const struct pl_cache *cache = engine->members[i].cache;

		event.index = cache->counts.requests;
		event.value = cache->counts.faults;
		pl_ring_add(recorder->ring, &event, cache->spec.text);
	}
	event.type = PAGELAB_EVENT_END;
	event.index = counts.requests - recorder->before.requests;
	event.value = counts.faults - recorder->before.faults;
	pl_ring_add(recorder->ring, &event, NULL);
	pl_ring_end(recorder->ring);

	recorder->ring = NULL;
	kfree(recorder->text);
	recorder->text = NULL;
}

static void stop_recording(struct pl_ring *ring)
{
	struct pl_area *area = ring->source;

	pl_area_lock(area);
	if (area->recorder.ring == ring)
		end_recording(area);
	pl_area_unlock(area);
	pl_area_put(area);
}

void pl_recorder_close(struct pl_area *area)
{
	pl_area_lock(area);
	if (area->recorder.ring)
		end_recording(area);
	area->recorder.closed = true;
	pl_area_unlock(area);
}

/* A replay cannot know the policies' past, so they all start anew. */
static int begin_recording(struct pl_area *area, struct pl_ring *ring,
			   struct pl_error *error)
{
	struct pl_recorder *recorder = &area->recorder;
	char *text = kmalloc(PAGELAB_EVENT_MAX_TEXT, GFP_KERNEL);
	u32 *resident = pl_engine_resident(&area->engine);
	int ret;

	if (text && resident)
		ret = pl_engine_restart(&area->engine, error);
	else
		ret = pl_fail(error, -ENOMEM, "out of memory");
	if (!ret) {
		swap(recorder->text, text);
		recorder->ring = ring;
		recorder->serial++;
		recorder->before = pl_engine_counts(&area->engine);
		record_opening(area, resident);
	}
	pl_free(resident);
	kfree(text);
	return ret;
}

static struct pl_ring *attach_ring(struct pl_area *area,
				   const struct pagelab_record *options,
				   struct pl_error *error)
{
	struct pl_ring *ring;
	int ret;

	if (area->recorder.closed)
		return ERR_PTR(pl_fail(error, -ENOENT, "area %s is not mounted",
				       area->name));
	if (area->recorder.ring)
		return ERR_PTR(pl_fail(error, -EBUSY,
				       "area %s is being recorded already",
				       area->name));
	ring = pl_ring_create(options->ring_bytes,
			      pl_engine_active(&area->engine)->resident, error);
	if (IS_ERR(ring))
		return ring;
	ret = begin_recording(area, ring, error);
	if (ret) {
		pl_ring_put(ring);
		return ERR_PTR(ret);
	}
	area->recorder.lossy = options->flags & PAGELAB_RECORD_LOSSY;
	ring->source = area;
	ring->stop = stop_recording;
	return ring;
}

struct pl_ring *pl_recorder_start(const void __user *argument,
				  struct pl_error *error)
{
	struct pagelab_record options;
	struct pl_victims victims;
	struct pl_area *area;
	struct pl_ring *ring;

	if (copy_from_user(&options, argument, sizeof(options)))
		return ERR_PTR(-EFAULT);
	if ((options.flags & ~PAGELAB_RECORD_LOSSY) ||
	    !memchr(options.name, '\0', sizeof(options.name)))
		return ERR_PTR(pl_fail(error, -EINVAL,
				       "unknown flags, or a name without an end"));
	area = pl_control_find(options.name, error);
	if (IS_ERR(area))
		return ERR_CAST(area);

	/* A plug-in might evict while it takes over the pages. */
	pl_victims_init(&victims, 0);
	pl_area_lock(area);
	area->evictor.collecting = &victims;
	ring = attach_ring(area, &options, error);
	pl_area_unlock(area);
	pl_victims_evict(area, &victims);

	/* The ring keeps the reference, until it is stopped. */
	if (IS_ERR(ring))
		pl_area_put(area);
	return ring;
}
