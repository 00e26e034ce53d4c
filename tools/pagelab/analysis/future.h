/* SPDX-License-Identifier: GPL-2.0 */
/* All that the offline optimum has to know of a trace: the next uses. */
#ifndef _PL_ANALYSIS_FUTURE_H
#define _PL_ANALYSIS_FUTURE_H

#include "trace/stream.h"

#define PL_NEVER 0
#define PL_MAX_OPT_REQUESTS (U32_MAX - 1024)

struct pl_future_resize {
	u32 at; /* it comes before this position */
	u32 capacity;
};

/**
 * struct pl_future - a trace as a line of positions
 * @consumer: builds it
 * @start: the position of the first request. Position 0 is nobody's, and the
 *	warm pages have those between.
 * @end: one past the position of the last request
 * @next: by position, that of the page's next request; or PL_NEVER if there is
 *	none, or the page is dropped first
 * @joined: by position, a bit for PL_REF_JOINED; NULL if spans had no flags
 * @resizes: in order
 * @nr_resizes: length of @resizes
 * @drops: there were some
 * @last: private
 * @room: private
 * @resize_room: private
 */
struct pl_future {
	struct pl_consumer consumer;
	u32 start;
	u32 end;
	u32 *next;
	u64 *joined;
	struct pl_future_resize *resizes;
	size_t nr_resizes;
	bool drops;
	u32 *last;
	size_t room;
	size_t resize_room;
};

/* @trace must have been peeked at or read from. */
void pl_future_init(struct pl_future *future, const struct pl_trace *trace);
void pl_future_destroy(struct pl_future *future);

static inline bool pl_bit(const u64 *bits, size_t at)
{
	return bits[at / 64] >> (at % 64) & 1;
}

static inline void pl_set_bit(u64 *bits, size_t at)
{
	bits[at / 64] |= 1ULL << (at % 64);
}

static inline void pl_clear_bit(u64 *bits, size_t at)
{
	bits[at / 64] &= ~(1ULL << (at % 64));
}

#endif /* _PL_ANALYSIS_FUTURE_H */
