// SPDX-License-Identifier: GPL-2.0
/* A watched cgroup as a source of events. */
#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cgroup/cgroup.h"
#include "live/stream.h"
#include "util/memory.h"
#include "util/message.h"

/* A watch cannot wait for its reader, so its ring is larger than an area's. */
#define DEFAULT_RING_BYTES (32U << 20)

/**
 * struct cgroup_source - a cgroup to be watched
 * @source: its operations
 * @path: for messages
 * @dir: the cgroup
 * @device: while attached
 * @sample: the share of pages
 * @removed: the cgroup is gone, and the stream was told to end
 * @limits: as last sent
 * @memory: likewise
 */
struct cgroup_source {
	struct pl_source source;
	char *path;
	int dir;
	int device;
	double sample;
	bool removed;
	struct pagelab_event limits;
	struct pagelab_event memory;
};

static struct cgroup_source *cgroup_of(struct pl_source *source)
{
	return container_of(source, struct cgroup_source, source);
}

/* The stream opens with the resident pages, before anybody can read it. */
static u32 default_ring_bytes(const struct cgroup_source *cgroup)
{
	struct pl_watch_memory memory;

	pl_cgroup_memory(cgroup->dir, &memory);
	return fmin(DEFAULT_RING_BYTES / 2 + 1 + memory.cache * cgroup->sample *
		    sizeof(struct pagelab_event), PAGELAB_MAX_RING_BYTES);
}

static int cgroup_attach(struct pl_source *source, int device, u32 ring_bytes,
			 struct pl_error *error)
{
	struct cgroup_source *cgroup = cgroup_of(source);
	struct pagelab_watch watch = {
		.cgroup_fd = cgroup->dir,
		.ring_bytes = ring_bytes ?: default_ring_bytes(cgroup),
		.sample = lround(cgroup->sample * PAGELAB_SAMPLE_ALL) ?: 1,
	};

	cgroup->device = device;
	if (!ioctl(device, PAGELAB_IOC_WATCH, &watch))
		return 0;
	return pl_fail(error, -errno, "cannot watch %s: %.*s", cgroup->path,
		       (int)sizeof(watch.reason),
		       watch.reason[0] ? watch.reason : strerror(errno));
}

static int cgroup_enter(struct pl_source *source, struct pl_error *error)
{
	struct cgroup_source *cgroup = cgroup_of(source);
	int ret = pl_cgroup_write(cgroup->dir, "cgroup.procs", "0");

	if (!ret)
		return 0;
	return pl_fail(error, ret, "cannot start a command in %s: %s",
		       cgroup->path, ret == -EBUSY ?
		       "it hands its controllers down, and so may hold no process; name a cgroup below it" :
		       strerror(-ret));
}

static int send_if_new(struct pl_sink *sink, struct pagelab_event *last,
		       struct pagelab_event event, u64 time_ns,
		       struct pl_error *error)
{
	if (!memcmp(last, &event, sizeof(event)))
		return 0;
	*last = event;
	event.time_ns = time_ns;
	return sink->event(sink, &event, "", error);
}

static int end_stream(struct cgroup_source *cgroup, struct pl_error *error)
{
	cgroup->removed = true;
	if (ioctl(cgroup->device, PAGELAB_IOC_STOP))
		return pl_fail(error, -errno, "cannot stop watching %s: %m",
			       cgroup->path);
	pl_warn("%s was removed, or lost its memory controller; the watch ends here",
		cgroup->path);
	return 0;
}

static int cgroup_tick(struct pl_source *source, struct pl_sink *sink,
		       u64 time_ns, struct pl_error *error)
{
	struct cgroup_source *cgroup = cgroup_of(source);
	const struct pagelab_event limits = {
		.type = PAGELAB_EVENT_LIMITS,
		.file = sysconf(_SC_PHYS_PAGES),
		.index = pl_cgroup_limit(cgroup->dir, "memory.high"),
		.value = pl_cgroup_limit(cgroup->dir, "memory.max"),
	};
	struct pl_watch_memory memory;
	int ret;

	/* Read last, so that the limits of a removed cgroup are not believed. */
	ret = pl_cgroup_memory(cgroup->dir, &memory);
	if (cgroup->removed)
		return 0;
	if (ret == -ENOENT || ret == -ENODEV)
		return end_stream(cgroup, error);
	if (ret)
		return pl_fail(error, ret, "cannot read memory.stat of %s: %s",
			       cgroup->path, strerror(-ret));

	/* Memory comes first: a limit gives a capacity only with it. */
	return send_if_new(sink, &cgroup->memory, (struct pagelab_event){
		.type = PAGELAB_EVENT_MEMORY,
		.count = min_t(u64, memory.mapped, U32_MAX),
		.file = memory.cache,
		.index = memory.anon,
		.value = memory.kernel,
	}, time_ns, error) ?:
	       send_if_new(sink, &cgroup->limits, limits, time_ns, error);
}

static void cgroup_destroy(struct pl_source *source)
{
	struct cgroup_source *cgroup = cgroup_of(source);

	close(cgroup->dir);
	free(cgroup->path);
	free(cgroup);
}

int pl_cgroup_source(struct pl_source **source, const char *path, double sample,
		     struct pl_error *error)
{
	int dir = pl_cgroup_open(path, error);
	struct cgroup_source *cgroup;

	if (dir < 0)
		return dir;
	cgroup = pl_alloc(1, sizeof(*cgroup));
	*cgroup = (struct cgroup_source){
		.source = {
			.attach = cgroup_attach,
			.enter = cgroup_enter,
			.tick = cgroup_tick,
			.destroy = cgroup_destroy,
		},
		.path = pl_strdup(path),
		.dir = dir,
		.sample = sample,
	};
	*source = &cgroup->source;
	return 0;
}

int pl_watch_check(struct pl_error *error)
{
	struct pl_source *source = NULL;
	struct pl_stream *stream;
	int ret;

	ret = pl_cgroup_source(&source, "/", 1.0 / PAGELAB_SAMPLE_ALL, error);
	if (ret)
		return ret;
	ret = pl_stream_open(&stream, source, PAGELAB_MIN_RING_BYTES, error) ?:
	      pl_stream_close(stream, NULL, error);
	source->destroy(source);
	return ret;
}
