// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "advice/steady.h"
#include "trace/stream.h"
#include "util/memory.h"

/* Fewer events than this make no statistic. */
#define FEW 100

/**
 * struct pass - one reading of the trace
 * @consumer: feeds it
 * @steady: the result
 * @stack: counts the depths
 * @exists: by page: requested, and not dropped since
 * @nr_existing: pages with @exists
 * @cold: faults so far
 * @filled_room: of steady->filled
 */
struct pass {
	struct pl_consumer consumer;
	struct pl_steady *steady;
	struct pl_stack *stack;
	bool *exists;
	u32 nr_existing;
	u64 cold;
	size_t filled_room;
};

static void add_page(struct pass *pass, u32 page, u64 requests)
{
	struct pl_steady *steady = pass->steady;

	pass->exists[page] = true;
	pass->cold++;
	if (++pass->nr_existing <= steady->most)
		return;
	steady->most++;
	pl_make_room(steady->filled, pass->filled_room, steady->most + 1UL);
	steady->filled[steady->most] = (struct pl_moment){ requests, pass->cold };
}

static void drop_page(struct pass *pass, u32 page)
{
	pl_stack_drop(pass->stack, page);
	pass->nr_existing -= pass->exists[page];
	pass->exists[page] = false;
}

static void add_times(struct pl_steady *steady, const struct pl_span *span)
{
	size_t i;

	for (i = 0; i < span->len; i++) {
		steady->first_ns = min(steady->first_ns, span->times[i]);
		steady->last_ns = max(steady->last_ns, span->times[i]);
	}
}

static int feed(struct pl_consumer *consumer, const struct pl_span *span,
		struct pl_error *error)
{
	struct pass *pass = container_of(consumer, struct pass, consumer);
	struct pl_walk walk = {};
	size_t i;

	pl_stack_reserve(pass->stack, span->nr_pages);
	pass->exists = pl_big_resize(pass->exists, span->nr_pages + 1UL,
				     sizeof(*pass->exists));
	while (pl_span_walk(span, &walk)) {
		if (walk.mark && walk.mark->type == PL_MARK_DROP)
			drop_page(pass, walk.mark->page);
		if (walk.mark)
			continue;
		pl_stack_serve(pass->stack, span->pages + walk.from,
			       walk.to - walk.from);
		for (i = walk.from; i < walk.to; i++)
			if (!pass->exists[span->pages[i]])
				add_page(pass, span->pages[i], span->first + i + 1);
	}
	if (span->times)
		add_times(pass->steady, span);
	return 0;
}

/* What is left of the trace must be enough to stand for the whole. */
static u32 largest_known(const struct pl_steady *steady)
{
	u64 all = pl_curve_requests(&steady->curve);
	u32 capacity;

	for (capacity = steady->most; capacity; capacity--) {
		u64 left = all - steady->filled[capacity].requests;

		if (left >= FEW && left >= capacity && left >= all / 4)
			break;
	}
	return capacity;
}

int pl_steady_read(struct pl_steady *steady, struct pl_trace *trace,
		   const struct pl_span *whole, struct pl_error *error)
{
	struct pass pass = {
		.consumer.feed = feed,
		.steady = steady,
		.stack = pl_stack_create(),
	};
	int ret;

	*steady = (struct pl_steady){
		.filled = pl_alloc(1, sizeof(*steady->filled)),
		.first_ns = U64_MAX,
	};
	ret = whole ? feed(&pass.consumer, whole, error) :
		      pl_trace_stream(trace, &pass.consumer, error);
	if (!ret) {
		pl_curve_init(&steady->curve, pl_stack_depths(pass.stack));
		steady->known = largest_known(steady);
	}
	pl_stack_destroy(pass.stack);
	pl_big_free(pass.exists);
	return ret;
}

void pl_steady_free(struct pl_steady *steady)
{
	pl_curve_free(&steady->curve);
	free(steady->filled);
}

/*
 * With enough pages a cache has the very faults of any larger one, and so can
 * be judged from when the largest filled, which leaves out more of a start-up.
 */
static struct pl_moment start_of(const struct pl_steady *steady, u32 capacity)
{
	return steady->filled[capacity < steady->curve.enough ?
			      min(capacity, steady->known) : steady->known];
}

u64 pl_steady_requests(const struct pl_steady *steady, u32 capacity)
{
	return pl_curve_requests(&steady->curve) -
	       start_of(steady, capacity).requests;
}

u64 pl_steady_faults(const struct pl_steady *steady, u32 capacity)
{
	return pl_curve_faults(&steady->curve, capacity) -
	       start_of(steady, capacity).cold;
}

/* The pages that the first @quarters of the requests brought together. */
static double pages_after(const struct pl_steady *steady, unsigned int quarters)
{
	u64 requests = pl_curve_requests(&steady->curve) * quarters / 4;
	u32 pages = steady->most;

	while (steady->filled[pages].requests > requests)
		pages--;
	return pages;
}

/* Compares the second quarter with the last; the first has the start-up. */
bool pl_steady_is_settling(const struct pl_steady *steady)
{
	u64 requests = pl_curve_requests(&steady->curve);
	u64 repeats = requests - pl_curve_cold(&steady->curve);
	double quarter = requests / 4.0;
	double early = pages_after(steady, 2) - pages_after(steady, 1);
	double late = steady->most - pages_after(steady, 3);
	double variance = (early + late) * (1 - (early + late) / (2 * quarter));

	if (quarter < FEW || (repeats && repeats < FEW))
		return true;
	/* Beyond chance, and beyond a twentieth of the new or the old pages. */
	return early - late > 3 * sqrt(fmax(variance, 1)) &&
	       early - late > fmin(early, quarter - late) / 20;
}
