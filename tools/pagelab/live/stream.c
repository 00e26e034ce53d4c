// SPDX-License-Identifier: GPL-2.0
/* Reading events from the module's device. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "doctor/diagnose.h"
#include "live/stream.h"
#include "util/clock.h"
#include "util/memory.h"

#define BUFFER_BYTES (256 << 10)
#define TICK_NS (PL_SOURCE_TICK_MS * PL_NSEC_PER_MSEC)
#define FLUSH_NS (5 * TICK_NS)

/**
 * struct pl_stream - an attached device and the thread that drains it
 * @source: what the device is attached to
 * @sink: set while there is a thread
 * @thread: owns all from @status on, until it is joined
 * @device: the open PAGELAB_DEVICE
 * @ended: an eventfd that the thread signals as it exits
 * @lock: covers @published
 * @published: @totals as of the last read
 * @status: 0, or why the thread gave up
 * @error: the reason for @status
 * @totals: of the events so far
 * @start_ns: when the stream's clock read 0
 * @tick_ns: when the source's next tick is due
 * @flush_ns: when the sink's next flush is due
 * @at_end: PAGELAB_EVENT_END has come, and no tick may follow it
 * @used: bytes in @buffer: the beginning of an event that a read split
 * @buffer: aligned for events, whose sizes are multiples of 8
 */
struct pl_stream {
	struct pl_source *source;
	struct pl_sink *sink;
	pthread_t thread;
	int device;
	int ended;
	pthread_mutex_t lock;
	struct pl_stream_totals published;
	int status;
	struct pl_error error;
	struct pl_stream_totals totals;
	u64 start_ns;
	u64 tick_ns;
	u64 flush_ns;
	bool at_end;
	size_t used;
	u64 buffer[BUFFER_BYTES / sizeof(u64)];
};

static int tick(struct pl_stream *stream)
{
	u64 now = pl_now_ns();

	stream->tick_ns = now + TICK_NS;
	if (!stream->source->tick)
		return 0;
	return stream->source->tick(stream->source, stream->sink,
				    now - stream->start_ns, &stream->error);
}

static int flush(struct pl_stream *stream)
{
	stream->flush_ns = pl_now_ns() + FLUSH_NS;
	if (!stream->sink->flush)
		return 0;
	return stream->sink->flush(stream->sink, &stream->error);
}

static int deliver(struct pl_stream *stream, const struct pagelab_event *event)
{
	const char *text = event->size ? (const char *)(event + 1) : "";
	int ret = 0;

	if (event->type == PAGELAB_EVENT_REQUEST) {
		stream->totals.requests += event->count;
		stream->totals.faults += event->value;
	} else if (event->type == PAGELAB_EVENT_LOST) {
		stream->totals.lost += event->value;
	} else if (event->type == PAGELAB_EVENT_END) {
		stream->at_end = true;
		ret = tick(stream);
	}
	ret = ret ?: stream->sink->event(stream->sink, event, text,
					 &stream->error);
	return ret ?: event->type == PAGELAB_EVENT_START ? tick(stream) : 0;
}

/* Delivers the whole events in the buffer and keeps the rest. */
static int deliver_buffer(struct pl_stream *stream)
{
	const char *next = (const char *)stream->buffer;
	int ret = 0;

	while (!ret && stream->used >= sizeof(struct pagelab_event)) {
		const struct pagelab_event *event = (const void *)next;
		size_t size = sizeof(*event) + event->size;

		if (stream->used < size)
			break;
		if (event->size % 8 || (event->size && next[size - 1]))
			return pl_fail(&stream->error, -EBADMSG,
				       PAGELAB_DEVICE " gave an event that this tool cannot read; install both from one release");
		ret = deliver(stream, event);
		next += size;
		stream->used -= size;
	}
	memmove(stream->buffer, next, stream->used);

	pthread_mutex_lock(&stream->lock);
	stream->published = stream->totals;
	pthread_mutex_unlock(&stream->lock);
	return ret;
}

static int do_what_is_due(struct pl_stream *stream)
{
	u64 now = pl_now_ns();
	int ret = now >= stream->tick_ns ? tick(stream) : 0;

	return ret ?: now >= stream->flush_ns ? flush(stream) : 0;
}

static int drain(struct pl_stream *stream)
{
	struct pollfd device = { .fd = stream->device, .events = POLLIN };
	ssize_t got;
	int ret = 0;

	/* poll() waits for a worthwhile batch, so a trickle needs the time-out. */
	do {
		got = read(stream->device, (char *)stream->buffer + stream->used,
			   sizeof(stream->buffer) - stream->used);
		if (got < 0 && errno != EAGAIN && errno != EINTR)
			return pl_fail(&stream->error, -errno,
				       "cannot read " PAGELAB_DEVICE ": %m");
		if (got > 0) {
			stream->used += got;
			ret = deliver_buffer(stream);
		}
		if (!ret && got && !stream->at_end)
			ret = do_what_is_due(stream);
		if (!ret && got)
			poll(&device, 1, PL_SOURCE_TICK_MS);
	} while (!ret && got);
	return ret ?: flush(stream);
}

static void *drain_thread(void *argument)
{
	struct pl_stream *stream = argument;

	stream->status = drain(stream);
	/* Nobody reads any more, so nobody may wait for the ring. */
	if (stream->status)
		ioctl(stream->device, PAGELAB_IOC_STOP);
	eventfd_write(stream->ended, 1);
	return NULL;
}

static int open_device(struct pl_error *error)
{
	int device = open(PAGELAB_DEVICE, O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (device >= 0)
		return device;
	if (errno == ENOENT && access("/sys/module/pagelab", F_OK))
		return pl_explain_absent_module(error);
	if (errno == EACCES || errno == EPERM)
		return pl_fail(error, -EPERM,
			       "reading events needs CAP_SYS_ADMIN; use sudo");
	return pl_fail(error, -errno,
		       "cannot open " PAGELAB_DEVICE ": %m; see pagelab doctor");
}

int pl_stream_open(struct pl_stream **result, struct pl_source *source,
		   u32 ring_bytes, struct pl_error *error)
{
	struct pl_stream *stream = pl_alloc(1, sizeof(*stream));
	int ret;

	*result = NULL;
	pthread_mutex_init(&stream->lock, NULL);
	stream->source = source;
	stream->device = -1;
	stream->ended = eventfd(0, EFD_CLOEXEC);
	if (stream->ended < 0)
		ret = pl_fail(error, -errno, "cannot create an eventfd: %m");
	else
		ret = stream->device = open_device(error);
	if (ret >= 0)
		ret = source->attach(source, stream->device, ring_bytes, error);
	if (ret) {
		pl_stream_close(stream, NULL, error);
		return ret;
	}
	stream->start_ns = pl_now_ns();
	*result = stream;
	return 0;
}

int pl_stream_start(struct pl_stream *stream, struct pl_sink *sink,
		    struct pl_error *error)
{
	sigset_t all, old;
	int ret;

	/* With SIGPIPE and SIGXFSZ blocked too, a write fails with its errno. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	stream->sink = sink;
	ret = pthread_create(&stream->thread, NULL, drain_thread, stream);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (!ret)
		return 0;
	stream->sink = NULL;
	return pl_fail(error, -ret, "cannot start a thread: %s", strerror(ret));
}

int pl_stream_fd(const struct pl_stream *stream)
{
	return stream->ended;
}

struct pl_stream_totals pl_stream_totals(struct pl_stream *stream)
{
	struct pl_stream_totals totals;

	pthread_mutex_lock(&stream->lock);
	totals = stream->published;
	pthread_mutex_unlock(&stream->lock);
	return totals;
}

int pl_stream_close(struct pl_stream *stream, struct pl_stream_totals *totals,
		    struct pl_error *error)
{
	int ret;

	if (stream->sink) {
		ioctl(stream->device, PAGELAB_IOC_STOP);
		pthread_join(stream->thread, NULL);
	}
	ret = stream->status;
	if (ret)
		*error = stream->error;
	if (totals)
		*totals = stream->totals;
	if (stream->device >= 0)
		close(stream->device);
	if (stream->ended >= 0)
		close(stream->ended);
	pthread_mutex_destroy(&stream->lock);
	free(stream);
	return ret;
}
