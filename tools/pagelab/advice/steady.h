/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The miss ratio of lru at every size, once a cache of that size has filled.
 *
 * Until it is full a cache evicts nothing, so its faults are the cold ones. The
 * whole curve less those, over the requests that remain, is the steady state.
 * Caches start empty: a recording does not know how old its warm pages are.
 */
#ifndef _PL_ADVICE_STEADY_H
#define _PL_ADVICE_STEADY_H

#include "analysis/curve.h"
#include "trace/trace.h"

/* The requests so far, and the cold faults among them. */
struct pl_moment {
	u64 requests;
	u64 cold;
};

/**
 * struct pl_steady - in the trace's own pages, even if it is a sample
 * @curve: from the start
 * @filled: by capacity from 0, when a cache of that size was first full
 * @most: the largest cache that filled
 * @known: the largest that filled early enough to be judged, or 0
 * @first_ns: with PL_WANT_TIMES, the earliest time of a request
 * @last_ns: and the latest
 */
struct pl_steady {
	struct pl_curve curve;
	struct pl_moment *filled;
	u32 most;
	u32 known;
	u64 first_ns;
	u64 last_ns;
};

/* Reads @trace, unless that is in @whole. Free even if this fails. */
int pl_steady_read(struct pl_steady *steady, struct pl_trace *trace,
		   const struct pl_span *whole, struct pl_error *error);
void pl_steady_free(struct pl_steady *steady);

/*
 * The requests after a cache of @capacity had filled, and its faults on them.
 * Above steady->known, they are counted from when that one had.
 */
u64 pl_steady_requests(const struct pl_steady *steady, u32 capacity);
u64 pl_steady_faults(const struct pl_steady *steady, u32 capacity);

/* Whether new pages still grow rarer, so that a longer trace would tell more. */
bool pl_steady_is_settling(const struct pl_steady *steady);

#endif /* _PL_ADVICE_STEADY_H */
