// SPDX-License-Identifier: GPL-2.0
/* The life of a watch. It lasts as long as its reader's file, at most. */
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include "trace/ring.h"
#include "trace/watch.h"

/* An event gets its time from the worker, and so is up to this late. */
#define DRAIN_PERIOD msecs_to_jiffies(10)

/* The queue has an entry for so many bytes of the ring, up to a limit. */
#define RING_BYTES_PER_ENTRY 128
#define MAX_ENTRIES SZ_1M

static void work(struct work_struct *item)
{
	struct pl_watch *watch = container_of(to_delayed_work(item),
					      struct pl_watch, queue.worker);

	pl_watch_drain(watch);
	queue_delayed_work(system_unbound_wq, &watch->queue.worker, DRAIN_PERIOD);
}

static void free_watch(struct pl_watch *watch)
{
	cgroup_put(watch->cgroup);
	kvfree(watch->queue.entries);
	kvfree(watch);
}

static void stop_watch(struct pl_ring *ring)
{
	struct pagelab_event end = { .type = PAGELAB_EVENT_END };
	struct pl_watch *watch = ring->source;

	pl_watch_detach(watch);
	cancel_delayed_work_sync(&watch->queue.worker);
	pl_watch_drain(watch);
	end.index = watch->requests;
	pl_ring_begin_end(ring);
	pl_ring_add(ring, &end, NULL);
	pl_ring_end(ring);
	free_watch(watch);
}

static int create_queue(struct pl_watch *watch, struct pl_error *error)
{
	unsigned long len = kfifo_size(&watch->ring->fifo) / RING_BYTES_PER_ENTRY;
	struct pl_queue *queue = &watch->queue;

	len = min_t(unsigned long, len, MAX_ENTRIES);
	queue->entries = pl_calloc(len, sizeof(*queue->entries));
	if (!queue->entries)
		return pl_fail(error, -ENOMEM, "out of memory");
	queue->mask = len - 1;
	INIT_DELAYED_WORK(&queue->worker, work);
	return 0;
}

static int add_opening(struct pl_watch *watch, struct pl_error *error)
{
	struct pagelab_event start = {
		.type = PAGELAB_EVENT_START,
		.flags = PAGELAB_START_WATCH,
		.count = PAGE_SIZE,
		.index = ktime_get_real_ns(),
	};
	struct pagelab_event sample = {
		.type = PAGELAB_EVENT_SAMPLE,
		.value = watch->sample,
	};
	char *path = kzalloc(PATH_MAX, GFP_KERNEL);

	if (!path)
		return pl_fail(error, -ENOMEM, "out of memory");
	cgroup_path(watch->cgroup, path, PATH_MAX);
	pl_ring_add(watch->ring, &start, path);
	kfree(path);
	pl_ring_add(watch->ring, &sample, NULL);
	return pl_watch_scan(watch);
}

static struct pl_watch *create_watch(const struct pagelab_watch *options,
				     struct pl_error *error)
{
	struct cgroup *cgroup = cgroup_get_from_fd(options->cgroup_fd);
	struct pl_watch *watch;

	if (IS_ERR(cgroup))
		return ERR_PTR(pl_fail(error, -EBADF,
				       "it is not a directory of cgroup v2"));
	watch = kvzalloc(sizeof(*watch), GFP_KERNEL);
	if (!watch) {
		cgroup_put(cgroup);
		return ERR_PTR(pl_fail(error, -ENOMEM, "out of memory"));
	}
	watch->cgroup = cgroup;
	watch->sample = options->sample;
	return watch;
}

struct pl_ring *pl_watch_start(const void __user *argument,
			       struct pl_error *error)
{
	struct pagelab_watch options;
	struct pl_watch *watch;
	struct pl_ring *ring;
	int ret;

	BUILD_BUG_ON(sizeof(options.reason) != PL_ERROR_LEN);
	if (copy_from_user(&options, argument, sizeof(options)))
		return ERR_PTR(-EFAULT);
	if (options.flags || !options.sample ||
	    options.sample > PAGELAB_SAMPLE_ALL)
		return ERR_PTR(pl_fail(error, -EINVAL,
				       "unknown flags, or a sample out of range"));
	watch = create_watch(&options, error);
	if (IS_ERR(watch))
		return ERR_CAST(watch);

	ring = pl_ring_create(options.ring_bytes, 0, error);
	ret = PTR_ERR_OR_ZERO(ring);
	if (ret)
		goto free;
	ring->source = watch;
	ring->stop = stop_watch;
	watch->ring = ring;
	ret = create_queue(watch, error) ?: add_opening(watch, error) ?:
	      pl_watch_attach(watch, error);
	if (ret)
		goto put_ring;
	queue_delayed_work(system_unbound_wq, &watch->queue.worker, 0);
	return ring;

put_ring:
	pl_ring_put(ring);
free:
	free_watch(watch);
	return ERR_PTR(ret);
}
