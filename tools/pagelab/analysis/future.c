// SPDX-License-Identifier: GPL-2.0
/*
 * Next uses are filled in going forward, as each request points the one before
 * it at itself. So the pages need not be kept, and reading can go on meanwhile.
 */
#include "analysis/future.h"
#include "util/memory.h"

#define AHEAD 48

static void make_room(struct pl_future *future, size_t len, u32 nr_pages)
{
	if (len > future->room) {
		future->room = len + len / 4;
		future->next = pl_big_resize(future->next, future->room,
					     sizeof(*future->next));
	}
	future->last = pl_big_resize(future->last, nr_pages,
				     sizeof(*future->last));
}

/* A page with no last use points position 0 at itself, which saves a branch. */
static void link_pages(struct pl_future *future, const u32 *pages, size_t n)
{
	u32 *next = future->next, *last = future->last;
	u32 at = future->end;
	size_t i;

	for (i = 0; i < n; i++, at++) {
		if (likely(i + 2 * AHEAD < n)) {
			__builtin_prefetch(&last[pages[i + 2 * AHEAD]], 1);
			__builtin_prefetch(&next[last[pages[i + AHEAD]]], 1);
		}
		next[last[pages[i]]] = at;
		last[pages[i]] = at;
	}
	future->end = at;
}

static void note_sets(struct pl_future *future, const struct pl_span *span)
{
	size_t i;

	future->joined = pl_big_resize(future->joined, future->room / 64 + 1,
				       sizeof(*future->joined));
	for (i = 0; i < span->len; i++)
		if (span->flags[i] & PL_REF_JOINED)
			pl_set_bit(future->joined, future->end + i);
}

static void note_mark(struct pl_future *future, const struct pl_mark *mark)
{
	if (mark->type == PL_MARK_DROP) {
		future->last[mark->page] = 0;
		future->drops = true;
	} else if (mark->type == PL_MARK_RESIZE) {
		pl_make_room(future->resizes, future->resize_room,
			     future->nr_resizes + 1);
		future->resizes[future->nr_resizes++] =
			(struct pl_future_resize){ future->end, mark->capacity };
	}
}

static int feed(struct pl_consumer *consumer, const struct pl_span *span,
		struct pl_error *error)
{
	struct pl_future *future =
		container_of(consumer, struct pl_future, consumer);
	struct pl_walk walk = {};

	if (span->len > PL_MAX_OPT_REQUESTS - future->end)
		return pl_fail(error, -E2BIG,
			       "OPT takes at most %u requests; use --no-opt",
			       PL_MAX_OPT_REQUESTS - future->start);
	make_room(future, future->end + span->len, span->nr_pages);
	if (span->flags)
		note_sets(future, span);
	while (pl_span_walk(span, &walk)) {
		if (walk.mark)
			note_mark(future, walk.mark);
		else
			link_pages(future, span->pages + walk.from,
				   walk.to - walk.from);
	}
	return 0;
}

void pl_future_init(struct pl_future *future, const struct pl_trace *trace)
{
	*future = (struct pl_future){ .consumer.feed = feed, .end = 1 };
	make_room(future, 1 + trace->nr_warm, trace->names.pages.len);
	link_pages(future, trace->warm, trace->nr_warm);
	future->start = future->end;
}

void pl_future_destroy(struct pl_future *future)
{
	pl_big_free(future->next);
	pl_big_free(future->joined);
	pl_big_free(future->last);
	free(future->resizes);
}
