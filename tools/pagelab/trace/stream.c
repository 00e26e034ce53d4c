// SPDX-License-Identifier: GPL-2.0
/*
 * Spans go round a ring. A free thread reads the next one if there is room,
 * since only one can do that at a time, and else feeds the consumer that has
 * waited longest. So consumers of unequal speed drift apart by up to the length
 * of the ring, and no thread waits for the slowest.
 */
#include "trace/stream.h"
#include "util/message.h"
#include "util/parallel.h"

#define RING_LEN 4
#define MAX_SPAN (8 * PL_BATCH)

/**
 * struct stream - the ring, and who is where in it
 * @trace: belongs to the thread that set @reading
 * @ring_len: the part of @spans that is used
 * @nr_consumers: in all
 * @lock: covers the rest, but for the contents of @spans
 * @changed: there may be work, or it is all done
 * @spans: span n is at n % @ring_len
 * @owed: for each, the consumers that have yet to finish it
 * @nr_read: spans so far
 * @reading: a thread is at it
 * @ended: there are no more spans
 * @failed: a thread gave up, and so do the others
 * @ready: a queue of the consumers whose next span is there
 * @ready_end: its last link
 * @parked: those that have had every span so far
 */
struct stream {
	struct pl_trace *trace;
	unsigned int ring_len;
	size_t nr_consumers;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct pl_span spans[RING_LEN];
	size_t owed[RING_LEN];
	u64 nr_read;
	bool reading;
	bool ended;
	bool failed;
	struct pl_consumer *ready;
	struct pl_consumer **ready_end;
	struct pl_consumer *parked;
};

static void file_consumer(struct stream *stream, struct pl_consumer *consumer)
{
	if (consumer->position == stream->nr_read) {
		consumer->next = stream->parked;
		stream->parked = consumer;
	} else {
		consumer->next = NULL;
		*stream->ready_end = consumer;
		stream->ready_end = &consumer->next;
	}
}

/*
 * Reading and each consumer push one another's tables out of the CPU's caches.
 * Those grow with the pages, so a span must too, to pay for fetching them again.
 */
static size_t span_len(const struct stream *stream)
{
	size_t pages = stream->trace->names.pages.len;

	return max(PL_BATCH, min(pages, MAX_SPAN));
}

/* Drops the lock while it works, as does feed_one(). */
static int read_one(struct stream *stream, struct pl_error *error)
{
	unsigned int at = stream->nr_read % stream->ring_len;
	int ret;

	stream->reading = true;
	pthread_mutex_unlock(&stream->lock);
	ret = pl_trace_read(stream->trace, &stream->spans[at], span_len(stream), error);
	pl_trace_progress(stream->trace);
	pthread_mutex_lock(&stream->lock);
	stream->reading = false;
	stream->ended = ret <= 0;
	if (stream->ended)
		return ret;

	stream->nr_read++;
	stream->owed[at] = stream->nr_consumers;
	while (stream->parked) {
		struct pl_consumer *consumer = stream->parked;

		stream->parked = consumer->next;
		file_consumer(stream, consumer);
	}
	return 0;
}

static int feed_one(struct stream *stream, struct pl_error *error)
{
	struct pl_consumer *consumer = stream->ready;
	unsigned int at = consumer->position++ % stream->ring_len;
	int ret;

	stream->ready = consumer->next;
	if (!stream->ready)
		stream->ready_end = &stream->ready;
	pthread_mutex_unlock(&stream->lock);
	ret = consumer->feed(consumer, &stream->spans[at], error);
	pthread_mutex_lock(&stream->lock);
	stream->owed[at]--;
	file_consumer(stream, consumer);
	return ret;
}

/* A thread that leaves early is not missed: each busy one has its consumer. */
static int work(void *context, size_t thread, struct pl_error *error)
{
	struct stream *stream = context;
	int ret = 0;

	pthread_mutex_lock(&stream->lock);
	while (!stream->failed && (stream->ready || !stream->ended)) {
		if (!stream->reading && !stream->ended &&
		    !stream->owed[stream->nr_read % stream->ring_len]) {
			ret = read_one(stream, error);
		} else if (stream->ready) {
			ret = feed_one(stream, error);
		} else {
			pthread_cond_wait(&stream->changed, &stream->lock);
			continue;
		}
		if (ret)
			stream->failed = true;
		pthread_cond_broadcast(&stream->changed);
	}
	pthread_mutex_unlock(&stream->lock);
	return ret;
}

int pl_trace_stream(struct pl_trace *trace, struct pl_consumer *consumers,
		    struct pl_error *error)
{
	struct stream stream = {
		.trace = trace,
		.ready_end = &stream.ready,
		.parked = consumers,
	};
	unsigned int i, threads;
	int ret;

	pthread_mutex_init(&stream.lock, NULL);
	pthread_cond_init(&stream.changed, NULL);
	for (; consumers; consumers = consumers->next) {
		consumers->position = 0;
		stream.nr_consumers++;
	}
	threads = min_t(size_t, pl_nr_threads(trace->options.threads),
			stream.nr_consumers + 1);
	stream.ring_len = threads > 1 ? RING_LEN : 1;
	ret = pl_parallel(threads, threads, work, &stream, error);
	pl_progress_end();
	for (i = 0; i < stream.ring_len; i++)
		pl_span_free(&stream.spans[i]);
	return ret;
}
