/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A source's events, carried to a sink by a thread of their own: the workload
 * may be waiting for room in the ring, whatever the caller is busy with.
 */
#ifndef _PL_LIVE_STREAM_H
#define _PL_LIVE_STREAM_H

#include "live/source.h"

/* Pages requested, the active policy's faults on them, and events lost. */
struct pl_stream_totals {
	u64 requests;
	u64 faults;
	u64 lost;
};

struct pl_stream;

/* Attaches to @source, which must outlive the stream. @ring_bytes may be 0. */
int pl_stream_open(struct pl_stream **stream, struct pl_source *source,
		   u32 ring_bytes, struct pl_error *error);

/* From here to pl_stream_close(), another thread calls @sink. */
int pl_stream_start(struct pl_stream *stream, struct pl_sink *sink,
		    struct pl_error *error);

/* Readable once the stream has ended: the source is gone, or the sink failed. */
int pl_stream_fd(const struct pl_stream *stream);

struct pl_stream_totals pl_stream_totals(struct pl_stream *stream);

/*
 * Stops the source, lets the sink take what is left, and frees the stream.
 * Returns the first failure since pl_stream_start(). @totals may be NULL.
 */
int pl_stream_close(struct pl_stream *stream, struct pl_stream_totals *totals,
		    struct pl_error *error);

#endif /* _PL_LIVE_STREAM_H */
