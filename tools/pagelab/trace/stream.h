/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a trace once for many consumers, which work in parallel. */
#ifndef _PL_TRACE_STREAM_H
#define _PL_TRACE_STREAM_H

#include "trace/trace.h"

/**
 * struct pl_consumer - takes the spans of a trace, in order
 * @feed: runs on any thread, while the trace is being read further: of that it
 *	may look only at what the first read settled
 * @next: the next consumer in a list
 * @position: private
 */
struct pl_consumer {
	int (*feed)(struct pl_consumer *consumer, const struct pl_span *span,
		    struct pl_error *error);
	struct pl_consumer *next;
	u64 position;
};

/* Feeds the rest of @trace to the list @consumers, which it takes apart. */
int pl_trace_stream(struct pl_trace *trace, struct pl_consumer *consumers,
		    struct pl_error *error);

#endif /* _PL_TRACE_STREAM_H */
