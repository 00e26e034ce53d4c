// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "naive.h"

static void set_rule(struct pl_naive *cache, const char *policy)
{
	static const char *const names[] = { "lru", "fifo", "fwf", "clock" };

	for (cache->rule = 0; strcmp(policy, names[cache->rule]); cache->rule++)
		if (cache->rule == PL_NAIVE_CLOCK)
			abort();
}

void pl_naive_init(struct pl_naive *cache, const char *policy, size_t capacity)
{
	*cache = (struct pl_naive){ .capacity = capacity };
	set_rule(cache, policy);
}

void pl_naive_switch(struct pl_naive *cache, const char *policy)
{
	size_t i;

	set_rule(cache, policy);
	for (i = 0; i < cache->resident; i++) {
		cache->frames[i].loaded = cache->frames[i].used;
		cache->frames[i].referenced = true;
	}
}

void pl_naive_destroy(struct pl_naive *cache)
{
	free(cache->frames);
}

static struct pl_naive_frame *find(const struct pl_naive *cache,
				   unsigned long long page)
{
	size_t i;

	for (i = 0; i < cache->resident; i++)
		if (cache->frames[i].page == page)
			return &cache->frames[i];
	return NULL;
}

bool pl_naive_holds(const struct pl_naive *cache, unsigned long long page)
{
	return find(cache, page);
}

static unsigned long long age_stamp(const struct pl_naive *cache,
				    const struct pl_naive_frame *frame)
{
	return cache->rule == PL_NAIVE_LRU ? frame->used : frame->loaded;
}

/* The clock's hand visits pinned frames too. */
static struct pl_naive_frame *oldest(const struct pl_naive *cache)
{
	struct pl_naive_frame *frame, *best = NULL;

	for (frame = cache->frames; frame < cache->frames + cache->resident; frame++)
		if ((!frame->pinned || cache->rule == PL_NAIVE_CLOCK) &&
		    (!best || age_stamp(cache, frame) < age_stamp(cache, best)))
			best = frame;
	return best;
}

static void make_room(struct pl_naive *cache)
{
	struct pl_naive_frame *frame;

	while ((frame = oldest(cache))) {
		if (cache->rule == PL_NAIVE_CLOCK &&
		    (frame->referenced || frame->pinned)) {
			frame->referenced &= frame->pinned;
			frame->loaded = ++cache->now;
			continue;
		}
		*frame = cache->frames[--cache->resident];
		cache->evictions++;
		if (cache->rule != PL_NAIVE_FWF)
			break;
	}
}

bool pl_naive_request(struct pl_naive *cache, unsigned long long page)
{
	struct pl_naive_frame *frame = find(cache, page);
	bool fault = !frame;

	if (fault) {
		if (cache->resident == cache->capacity)
			make_room(cache);
		cache->frames = reallocarray(cache->frames, cache->resident + 1,
					     sizeof(*frame));
		if (!cache->frames)
			abort();
		frame = &cache->frames[cache->resident++];
		*frame = (struct pl_naive_frame){ page, .loaded = ++cache->now };
	}
	frame->used = ++cache->now;
	frame->referenced = true;
	cache->requests++;
	cache->faults += fault;
	return fault;
}

void pl_naive_request_set(struct pl_naive *cache, const unsigned long long *pages,
			  size_t n)
{
	size_t i;

	for (i = 0; i < n; i++)
		if (find(cache, pages[i]))
			find(cache, pages[i])->pinned = true;
	for (i = 0; i < n; i++) {
		pl_naive_request(cache, pages[i]);
		find(cache, pages[i])->pinned = true;
	}
	for (i = 0; i < cache->resident; i++)
		cache->frames[i].pinned = false;
}

void pl_naive_drop(struct pl_naive *cache, unsigned long long page)
{
	struct pl_naive_frame *frame = find(cache, page);

	if (frame)
		*frame = cache->frames[--cache->resident];
}

void pl_naive_resize(struct pl_naive *cache, size_t capacity)
{
	cache->capacity = capacity;
	while (cache->resident > capacity)
		make_room(cache);
}
