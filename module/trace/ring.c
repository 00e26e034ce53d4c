// SPDX-License-Identifier: GPL-2.0
#include <linux/sched/clock.h>
#include <linux/vmalloc.h>

#include "trace/ring.h"

#define DEFAULT_BYTES SZ_4M
#define END_RESERVE SZ_4K

/* The reader is woken for a part of the ring, or after a while for less. */
#define WAKE_SHARE 4
#define WAKE_PERIOD (HZ / 10)

static void tick(struct work_struct *work)
{
	struct pl_ring *ring = container_of(to_delayed_work(work),
					    struct pl_ring, ticker);

	if (!kfifo_is_empty(&ring->fifo)) {
		WRITE_ONCE(ring->due, true);
		wake_up_interruptible(&ring->reader);
	}
	schedule_delayed_work(&ring->ticker, WAKE_PERIOD);
}

struct pl_ring *pl_ring_create(u32 bytes, u32 opening_events,
			       struct pl_error *error)
{
	u64 size = bytes ?: DEFAULT_BYTES;
	struct pl_ring *ring;
	void *buffer = NULL;

	if (size < PAGELAB_MIN_RING_BYTES || size > PAGELAB_MAX_RING_BYTES)
		return ERR_PTR(pl_fail(error, -EINVAL,
				       "a ring has %u KiB to %u MiB",
				       PAGELAB_MIN_RING_BYTES >> 10,
				       PAGELAB_MAX_RING_BYTES >> 20));
	size = max(size, (u64)opening_events * sizeof(struct pagelab_event) +
			 PL_RING_ROOM);

	ring = kzalloc(sizeof(*ring), GFP_KERNEL);
	if (ring && size <= SZ_2G) {
		size = roundup_pow_of_two(size);
		buffer = __vmalloc(size, GFP_KERNEL | __GFP_NOWARN |
					 __GFP_RETRY_MAYFAIL);
	}
	if (!buffer || kfifo_init(&ring->fifo, buffer, size)) {
		vfree(buffer);
		kfree(ring);
		return ERR_PTR(pl_fail(error, -ENOMEM,
				       "no memory for a ring of %llu KiB",
				       size >> 10));
	}
	kref_init(&ring->ref);
	init_waitqueue_head(&ring->reader);
	init_waitqueue_head(&ring->writers);
	mutex_init(&ring->read_lock);
	ring->start_ns = local_clock();
	INIT_DELAYED_WORK(&ring->ticker, tick);
	schedule_delayed_work(&ring->ticker, WAKE_PERIOD);
	return ring;
}

static void release_ring(struct kref *ref)
{
	struct pl_ring *ring = container_of(ref, struct pl_ring, ref);

	cancel_delayed_work_sync(&ring->ticker);
	vfree(ring->fifo.kfifo.data);
	kfree(ring);
}

void pl_ring_put(struct pl_ring *ring)
{
	kref_put(&ring->ref, release_ring);
}

static bool is_filling(struct pl_ring *ring)
{
	return kfifo_len(&ring->fifo) >= kfifo_size(&ring->fifo) / WAKE_SHARE;
}

/* There is room. kfifo_in() would cost three calls for every request. */
static void add_event(struct pl_ring *ring, const struct pagelab_event *event)
{
	struct __kfifo *fifo = &ring->fifo.kfifo;
	unsigned int offset = fifo->in & fifo->mask;

	if (unlikely(offset + sizeof(*event) > kfifo_size(&ring->fifo))) {
		kfifo_in(&ring->fifo, event, sizeof(*event));
		return;
	}
	*(struct pagelab_event *)(fifo->data + offset) = *event;
	/* The event before the index that shows it, as in kfifo_in(). */
	smp_wmb();
	WRITE_ONCE(fifo->in, fifo->in + sizeof(*event));
}

static void add_text(struct pl_ring *ring, const char *text, size_t len,
		     size_t size)
{
	static const char padding[8];

	kfifo_in(&ring->fifo, text, len);
	kfifo_in(&ring->fifo, padding, size - len);
}

void pl_ring_add(struct pl_ring *ring, struct pagelab_event *event,
		 const char *text)
{
	size_t len = text ? strnlen(text, PAGELAB_EVENT_MAX_TEXT - 1) : 0;
	size_t needed;

	event->size = text ? round_up(len + 1, 8) : 0;
	event->time_ns = max_t(s64, local_clock() - ring->start_ns, 0);
	needed = (ring->lost ? 2 : 1) * sizeof(*event) + event->size;
	if (kfifo_avail(&ring->fifo) < needed + (ring->closing ? 0 : END_RESERVE)) {
		ring->lost++;
		return;
	}

	if (unlikely(ring->lost)) {
		const struct pagelab_event gap = {
			.type = PAGELAB_EVENT_LOST,
			.time_ns = event->time_ns,
			.value = ring->lost,
		};

		add_event(ring, &gap);
		ring->lost = 0;
	}
	add_event(ring, event);
	if (text)
		add_text(ring, text, len, event->size);
	if (is_filling(ring) && wq_has_sleeper(&ring->reader))
		wake_up_interruptible(&ring->reader);
}

int pl_ring_wait(struct pl_ring *ring)
{
	if (wait_event_killable(ring->writers, pl_ring_has_room(ring) ||
				READ_ONCE(ring->ended)))
		return -EINTR;
	return 0;
}

void pl_ring_begin_end(struct pl_ring *ring)
{
	ring->closing = true;
}

void pl_ring_end(struct pl_ring *ring)
{
	/* After the last events; pairs with has_ended(). */
	smp_store_release(&ring->ended, true);
	wake_up_interruptible(&ring->reader);
	wake_up_all(&ring->writers);
}

static bool has_ended(struct pl_ring *ring)
{
	/* Pairs with pl_ring_end(). */
	return smp_load_acquire(&ring->ended);
}

static bool is_worth_reading(struct pl_ring *ring)
{
	return has_ended(ring) || is_filling(ring) ||
	       (READ_ONCE(ring->due) && !kfifo_is_empty(&ring->fifo));
}

ssize_t pl_ring_read(struct pl_ring *ring, char __user *buffer, size_t len,
		     bool wait)
{
	unsigned int copied = 0;
	bool ended;
	int ret;

	if (!len)
		return 0;
	do {
		if (wait && wait_event_interruptible(ring->reader,
						     is_worth_reading(ring)))
			return -ERESTARTSYS;
		if (mutex_lock_interruptible(&ring->read_lock))
			return -ERESTARTSYS;
		ended = has_ended(ring);
		ret = kfifo_to_user(&ring->fifo, buffer,
				    min_t(size_t, len, INT_MAX), &copied);
		if (copied < len)
			WRITE_ONCE(ring->due, false);
		mutex_unlock(&ring->read_lock);
	} while (wait && !copied && !ret && !ended);

	wake_up_all(&ring->writers);
	if (copied)
		return copied;
	return ret ?: ended ? 0 : -EAGAIN;
}

__poll_t pl_ring_poll(struct pl_ring *ring, struct file *file,
		      poll_table *table)
{
	poll_wait(file, &ring->reader, table);
	return is_worth_reading(ring) ? EPOLLIN | EPOLLRDNORM : 0;
}
