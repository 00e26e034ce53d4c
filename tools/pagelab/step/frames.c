// SPDX-License-Identifier: GPL-2.0
#include <pagelab/policy.h>

#include "analysis/future.h"
#include "step/frames.h"
#include "util/lists.h"
#include "util/memory.h"

/**
 * struct stepper - a frame table in the making
 * @lesson: what to step through
 * @table: the result
 * @cache: the policy; NULL for OPT, which counting alone would not explain
 * @observer: of @cache
 * @view: of @cache
 * @future: for OPT
 * @due: for OPT: by page, the position of its next request
 * @now: the current step so far; its arrays are the next two and its own
 * @frames: as they stand
 * @victims: of the current step
 * @item_room: of @now.state
 * @row_room: of @table->rows
 */
struct stepper {
	const struct pl_lesson *lesson;
	struct pl_frame_table *table;
	struct pl_cache *cache;
	struct pl_observer observer;
	struct pl_view view;
	struct pl_future future;
	u32 *due;
	struct pl_outcome now;
	u32 frames[PL_MAX_FRAMES];
	u32 victims[PL_MAX_FRAMES];
	size_t item_room;
	size_t row_room;
};

/* Returns the first frame with @page, which may be PL_NO_PAGE, or NULL. */
static u32 *frame_of(struct stepper *s, u32 page)
{
	u32 i;

	for (i = 0; i < s->now.nr_frames; i++)
		if (s->frames[i] == page)
			return &s->frames[i];
	return NULL;
}

static void evict(struct stepper *s, u32 page)
{
	*frame_of(s, page) = PL_NO_PAGE;
	s->victims[s->now.nr_victims++] = page;
}

static void observe_eviction(struct pl_observer *observer, u32 page)
{
	evict(container_of(observer, struct stepper, observer), page);
}

static void make_due(struct stepper *s, u32 page, u32 position)
{
	u32 next = s->future.next[position];

	s->due[page] = next == PL_NEVER ? U32_MAX : next;
}

/* Leaves @room frames in use. Ties go to the first frame. */
static void evict_furthest(struct stepper *s, u32 room)
{
	for (;;) {
		u32 i, used = 0, victim = PL_NO_PAGE;

		for (i = 0; i < s->now.nr_frames; i++) {
			u32 page = s->frames[i];

			if (page != PL_NO_PAGE &&
			    (!used++ || s->due[page] > s->due[victim]))
				victim = page;
		}
		if (used <= room)
			return;
		evict(s, victim);
	}
}

static void serve(struct stepper *s, const struct pl_step *step)
{
	u32 i;

	for (i = 0; i < step->nr_pages; i++)
		s->now.faults += !frame_of(s, step->pages[i]);
	if (!s->cache) {
		/* The set's own pages are due first, so none is a victim. */
		evict_furthest(s, step->capacity - s->now.faults);
		for (i = 0; i < step->nr_pages; i++)
			make_due(s, step->pages[i],
				 s->future.start + step->at + i);
	} else if (pl_cache_reserve(s->cache, s->lesson->whole.nr_pages,
				    step->nr_pages)) {
		pl_out_of_memory();
	} else if (s->lesson->sets) {
		pl_cache_serve_set(s->cache, step->pages, step->nr_pages);
	} else {
		pl_cache_serve(s->cache, step->pages, 1);
	}
	for (i = 0; i < step->nr_pages; i++)
		if (!frame_of(s, step->pages[i]))
			*frame_of(s, PL_NO_PAGE) = step->pages[i];
}

static void resize(struct stepper *s, u32 capacity)
{
	u32 i, old = s->now.nr_frames;

	if (s->cache)
		pl_cache_resize(s->cache, capacity);
	else
		evict_furthest(s, capacity);
	s->now.nr_frames = min(capacity, s->lesson->whole.nr_pages);
	for (i = s->now.nr_frames; i < old; i++) {
		if (s->frames[i] != PL_NO_PAGE)
			*frame_of(s, PL_NO_PAGE) = s->frames[i];
		s->frames[i] = PL_NO_PAGE;
	}
}

static void drop(struct stepper *s, u32 page)
{
	u32 *frame;

	if (s->cache)
		pl_cache_drop(s->cache, page);
	frame = frame_of(s, page);
	if (frame)
		*frame = PL_NO_PAGE;
}

static void add_item(struct pl_view *view, struct pl_state_item item)
{
	struct stepper *s = container_of(view, struct stepper, view);

	pl_make_room(s->now.state, s->item_room, s->now.nr_items + 1);
	s->now.state[s->now.nr_items++] = item;
}

static void view_group(struct pl_view *view, const char *name)
{
	add_item(view, (struct pl_state_item){ .type = PL_ITEM_GROUP,
					       .name = pl_strdup(name) });
}

static void view_value(struct pl_view *view, const char *name, u64 value)
{
	add_item(view, (struct pl_state_item){ .type = PL_ITEM_VALUE,
					       .name = pl_strdup(name),
					       .value = value });
}

static void view_page(struct pl_view *view, u32 slot, u32 uses)
{
	struct pl_cache *cache = container_of(view, struct stepper, view)->cache;

	/* A plug-in that is still being debugged may show a stale slot. */
	if (slot >= cache->fresh_slot || !cache->slots[slot].status) {
		view_value(view, "stale slot", slot);
		return;
	}
	add_item(view, (struct pl_state_item){
		.type = pl_resident(cache, slot) ? PL_ITEM_PAGE : PL_ITEM_GHOST,
		.page = cache->slots[slot].page,
		.value = uses,
	});
}

static u32 *copy_of(const u32 *pages, size_t n)
{
	return memcpy(pl_alloc(n, sizeof(*pages)), pages, n * sizeof(*pages));
}

static void keep_row(struct stepper *s)
{
	struct pl_frame_table *table = s->table;

	s->item_room = 0;
	if (s->cache && s->cache->spec.type->describe)
		s->cache->spec.type->describe(s->cache, &s->view);
	s->now.frames = copy_of(s->frames, s->now.nr_frames);
	s->now.victims = copy_of(s->victims, s->now.nr_victims);
	pl_make_room(table->rows, s->row_room, table->nr_rows + 1);
	table->rows[table->nr_rows++] = s->now;
}

static void take_step(struct stepper *s, struct pl_step step)
{
	s->now = (struct pl_outcome){ step, .nr_frames = s->now.nr_frames };
	if (step.type == PL_STEP_REQUEST)
		serve(s, &step);
	else if (step.type == PL_STEP_RESIZE)
		resize(s, step.capacity);
	else
		drop(s, step.pages[0]);

	s->table->faults += s->now.faults;
	s->table->nr_steps++;
	if (step.at >= s->lesson->skip && s->table->nr_rows < s->lesson->count)
		keep_row(s);
}

static void take_requests(struct stepper *s, size_t at, size_t to)
{
	const struct pl_span *whole = &s->lesson->whole;
	u32 n, capacity = s->now.step.capacity;

	while (at < to) {
		size_t end = s->lesson->sets ? pl_request_end(whole, at) : at + 1;

		for (; at < end; at += n) {
			n = min_t(size_t, end - at, capacity);
			take_step(s, (struct pl_step){ PL_STEP_REQUEST, at,
						       whole->pages + at, n,
						       capacity });
		}
	}
}

static int take_mark(struct stepper *s, const struct pl_mark *mark,
		     struct pl_error *error)
{
	u32 capacity = s->now.step.capacity;
	int ret = 0;

	if (mark->type == PL_MARK_DROP)
		take_step(s, (struct pl_step){ PL_STEP_DROP, mark->at,
					       &mark->page, 1, capacity });
	if (mark->type != PL_MARK_RESIZE || !s->lesson->resizes ||
	    mark->capacity == capacity)
		return 0;
	if (s->cache)
		ret = pl_spec_allows(&s->cache->spec, mark->capacity, error);
	if (!ret)
		take_step(s, (struct pl_step){ PL_STEP_RESIZE, mark->at,
					       .capacity = mark->capacity });
	return ret;
}

static int start_opt(struct stepper *s, struct pl_error *error)
{
	const struct pl_lesson *lesson = s->lesson;
	struct pl_consumer *consumer = &s->future.consumer;
	size_t i;
	int ret;

	pl_future_init(&s->future, lesson->trace);
	ret = consumer->feed(consumer, &lesson->whole, error);
	s->due = pl_alloc(lesson->whole.nr_pages, sizeof(*s->due));
	for (i = 0; i < lesson->trace->nr_warm && !ret; i++)
		make_due(s, lesson->trace->warm[i], i + 1);
	return ret;
}

static int start_policy(struct stepper *s, struct pl_error *error)
{
	const struct pl_lesson *lesson = s->lesson;
	const struct pl_trace *trace = lesson->trace;
	int ret = pl_cache_create(&s->cache, s->table->policy, lesson->capacity,
				  lesson->seed, error);

	if (ret)
		return ret;
	if (pl_cache_reserve(s->cache, lesson->whole.nr_pages, trace->nr_warm))
		pl_out_of_memory();
	pl_cache_preload(s->cache, trace->warm, trace->nr_warm);
	s->cache->observer = &s->observer;
	return 0;
}

static void place_warm_pages(struct stepper *s)
{
	const struct pl_trace *trace = s->lesson->trace;
	size_t i, n = min_t(size_t, trace->nr_warm, s->now.nr_frames);

	for (i = 0; i < PL_MAX_FRAMES; i++)
		s->frames[i] = i < n ? trace->warm[trace->nr_warm - n + i] :
				       PL_NO_PAGE;
}

int pl_frame_table_fill(struct pl_frame_table *table,
			const struct pl_lesson *lesson, struct pl_error *error)
{
	struct stepper s = {
		.lesson = lesson,
		.table = table,
		.observer.evict = observe_eviction,
		.view = { view_group, view_page, view_value },
		.now.step.capacity = lesson->capacity,
		.now.nr_frames = min(lesson->capacity, lesson->whole.nr_pages),
	};
	struct pl_walk walk = {};
	int ret;

	place_warm_pages(&s);
	ret = pl_is_opt(table->policy) ? start_opt(&s, error) :
					 start_policy(&s, error);
	while (!ret && pl_span_walk(&lesson->whole, &walk)) {
		if (walk.mark)
			ret = take_mark(&s, walk.mark, error);
		else
			take_requests(&s, walk.from, walk.to);
	}
	if (s.cache && s.cache->deposed.type)
		pl_trace_note(lesson->trace, true,
			      "policy %s misbehaved; from there on its table is that of lru",
			      table->policy);
	pl_cache_destroy(s.cache);
	pl_future_destroy(&s.future);
	free(s.due);
	return ret;
}

void pl_frame_table_free(struct pl_frame_table *table)
{
	while (table->nr_rows) {
		struct pl_outcome *row = &table->rows[--table->nr_rows];

		while (row->nr_items)
			free(row->state[--row->nr_items].name);
		free(row->state);
		free(row->victims);
		free(row->frames);
	}
	free(table->rows);
}
