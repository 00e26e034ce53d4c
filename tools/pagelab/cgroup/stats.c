// SPDX-License-Identifier: GPL-2.0
#include <pagelab/cache.h>

#include "cgroup/stats.h"
#include "util/json.h"

/* More than any machine has; sums of a few such sizes cannot overflow. */
#define MOST_PAGES (1ULL << 31)

static void add_memory(struct pl_watch_stats *stats,
		       const struct pagelab_event *event)
{
	struct pl_watch_memory *now = &stats->now, *peak = &stats->peak;

	now->cache = min(event->file, MOST_PAGES);
	now->mapped = min_t(u64, event->count, MOST_PAGES);
	now->anon = min(event->index, MOST_PAGES);
	now->kernel = min(event->value, MOST_PAGES);
	peak->cache = max(peak->cache, now->cache);
	peak->mapped = max(peak->mapped, now->mapped);
	peak->anon = max(peak->anon, now->anon);
	peak->kernel = max(peak->kernel, now->kernel);
}

void pl_watch_stats_add(struct pl_watch_stats *stats,
			const struct pagelab_event *event)
{
	stats->time_ns = max(stats->time_ns, event->time_ns);
	switch (event->type) {
	case PAGELAB_EVENT_START:
		stats->sample_rate = 1;
		break;
	case PAGELAB_EVENT_SAMPLE:
		stats->sample_rate = (double)event->value / PAGELAB_SAMPLE_ALL;
		break;
	case PAGELAB_EVENT_REQUEST:
		stats->requests += event->count;
		if (event->flags & PAGELAB_REQUEST_MAPPED)
			stats->mapped += event->count;
		break;
	case PAGELAB_EVENT_FETCH:
		if (event->flags & PAGELAB_FETCH_METADATA)
			stats->metadata += event->count;
		else if (event->flags & PAGELAB_FETCH_DEMAND)
			stats->demand += event->count;
		else
			stats->readahead += event->count;
		break;
	case PAGELAB_EVENT_LIMITS:
		stats->max = event->value;
		stats->high = event->index;
		stats->machine = event->file;
		break;
	case PAGELAB_EVENT_MEMORY:
		add_memory(stats, event);
		break;
	case PAGELAB_EVENT_END:
		stats->all_requests = event->index;
		break;
	}
}

u32 pl_watch_capacity(const struct pl_watch_stats *stats)
{
	u64 limit = min(stats->max, stats->high);
	u64 other = stats->now.anon + stats->now.kernel;

	if (!stats->machine || limit == PL_NO_LIMIT)
		return 0;
	return limit > other ? min_t(u64, limit - other, PL_MAX_CAPACITY) : 1;
}

static void add_scaled(const struct pl_watch_stats *stats,
		       struct json_object *object, const char *key, u64 count)
{
	pl_json_real(object, key, count / stats->sample_rate, 0);
}

static void add_limit(struct json_object *object, const char *key, u64 pages)
{
	if (pages == PL_NO_LIMIT)
		pl_json_null(object, key);
	else
		pl_json_u64(object, key, pages);
}

void pl_watch_stats_json(const struct pl_watch_stats *stats, const char *path,
			 struct json_object *root)
{
	struct json_object *object = pl_json_object(root, "cgroup");

	pl_json_string(object, "path", path);
	pl_json_real(object, "seconds", stats->time_ns / 1e9, 3);
	add_scaled(stats, object, "mapped_requests", stats->mapped);
	add_scaled(stats, object, "demand_fetches", stats->demand);
	add_scaled(stats, object, "readahead_fetches", stats->readahead);
	add_scaled(stats, object, "metadata_fetches", stats->metadata);
	add_scaled(stats, object, "found_pages", stats->found);
	add_limit(object, "max_pages", stats->max);
	add_limit(object, "high_pages", stats->high);
	pl_json_u64(object, "peak_cache_pages", stats->peak.cache);
	pl_json_u64(object, "peak_mapped_pages", stats->peak.mapped);
	pl_json_u64(object, "peak_anon_pages", stats->peak.anon);
	pl_json_u64(object, "peak_kernel_pages", stats->peak.kernel);
}
