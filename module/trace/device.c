// SPDX-License-Identifier: GPL-2.0
/* /dev/pagelab. An open file owns a ring, so a recording dies with its reader. */
#include <linux/miscdevice.h>
#include <linux/module.h>

#include "trace/device.h"
#include "trace/recorder.h"
#include "trace/ring.h"
#include "trace/watch.h"

/**
 * struct pl_stream - an open file
 * @lock: orders attaching and stopping
 * @ring: set once
 * @stopped: the ring's ->stop() has been called
 */
struct pl_stream {
	struct mutex lock;
	struct pl_ring *ring;
	bool stopped;
};

static struct pl_ring *ring_of(const struct file *file)
{
	struct pl_stream *stream = file->private_data;

	/* Pairs with attach(). */
	return smp_load_acquire(&stream->ring);
}

static int pl_device_open(struct inode *inode, struct file *file)
{
	struct pl_stream *stream;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	stream = kzalloc(sizeof(*stream), GFP_KERNEL);
	if (!stream)
		return -ENOMEM;
	mutex_init(&stream->lock);
	file->private_data = stream;
	return stream_open(inode, file);
}

static int stop(struct pl_stream *stream)
{
	if (!stream->ring)
		return -ENOTCONN;
	if (!stream->stopped)
		stream->ring->stop(stream->ring);
	stream->stopped = true;
	return 0;
}

static int pl_device_release(struct inode *inode, struct file *file)
{
	struct pl_stream *stream = file->private_data;

	if (!stop(stream))
		pl_ring_put(stream->ring);
	kfree(stream);
	return 0;
}

static ssize_t pl_device_read(struct file *file, char __user *buffer, size_t len,
			      loff_t *pos)
{
	struct pl_ring *ring = ring_of(file);

	if (!ring)
		return -ENOTCONN;
	return pl_ring_read(ring, buffer, len, !(file->f_flags & O_NONBLOCK));
}

static __poll_t pl_device_poll(struct file *file, poll_table *table)
{
	struct pl_ring *ring = ring_of(file);

	return ring ? pl_ring_poll(ring, file, table) : EPOLLERR;
}

/*
 * Attaches the source that @start makes from the ioctl's @argument. A refusal
 * is explained at @reason, which has PL_ERROR_LEN bytes.
 */
static int attach(struct pl_stream *stream,
		  struct pl_ring *(*start)(const void __user *argument,
					   struct pl_error *error),
		  const void __user *argument, char __user *reason)
{
	struct pl_error error = {};
	struct pl_ring *ring;

	if (stream->ring)
		ring = ERR_PTR(pl_fail(&error, -EBUSY,
				       "this file has had a source; open another"));
	else
		ring = start(argument, &error);
	if (IS_ERR(ring))
		return copy_to_user(reason, error.text, sizeof(error.text)) ?
			-EFAULT : PTR_ERR(ring);
	/* Pairs with ring_of(). */
	smp_store_release(&stream->ring, ring);
	return 0;
}

static long pl_device_ioctl(struct file *file, unsigned int command,
			    unsigned long argument)
{
	struct pagelab_record __user *record = (void __user *)argument;
	struct pagelab_watch __user *watch = (void __user *)argument;
	struct pl_stream *stream = file->private_data;
	int ret;

	BUILD_BUG_ON(sizeof(record->reason) != PL_ERROR_LEN);
	if (mutex_lock_killable(&stream->lock))
		return -EINTR;
	switch (command) {
	case PAGELAB_IOC_RECORD:
		ret = attach(stream, pl_recorder_start, record, record->reason);
		break;
	case PAGELAB_IOC_WATCH:
		ret = attach(stream, pl_watch_start, watch, watch->reason);
		break;
	case PAGELAB_IOC_STOP:
		ret = stop(stream);
		break;
	default:
		ret = -ENOTTY;
	}
	mutex_unlock(&stream->lock);
	return ret;
}

static const struct file_operations pl_device_ops = {
	.owner = THIS_MODULE,
	.open = pl_device_open,
	.release = pl_device_release,
	.read = pl_device_read,
	.poll = pl_device_poll,
	.unlocked_ioctl = pl_device_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice pl_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "pagelab",
	.fops = &pl_device_ops,
	.mode = 0600,
};

int __init pl_device_init(void)
{
	return misc_register(&pl_device);
}

void pl_device_exit(void)
{
	misc_deregister(&pl_device);
}
