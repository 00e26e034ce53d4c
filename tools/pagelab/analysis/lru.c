// SPDX-License-Identifier: GPL-2.0
#include "analysis/lru.h"
#include "trace/stream.h"
#include "util/memory.h"

struct pass {
	struct pl_consumer consumer;
	const struct pl_trace *trace;
	u64 warmup;
	struct pl_stack *stack;
	bool started;
};

static void must(int ret)
{
	if (ret)
		pl_out_of_memory();
}

static int feed(struct pl_consumer *consumer, const struct pl_span *span,
		struct pl_error *error)
{
	struct pass *pass = container_of(consumer, struct pass, consumer);
	u64 counted = pass->warmup - min(pass->warmup, span->first);
	struct pl_stack *stack = pass->stack;
	struct pl_walk walk = {};

	pl_stack_reserve(stack, span->nr_pages);
	if (!pass->started)
		pl_stack_preload(stack, pass->trace->warm, pass->trace->nr_warm);
	pass->started = true;

	while (pl_span_walk(span, &walk)) {
		size_t split = min_t(u64, max_t(u64, counted, walk.from), walk.to);

		if (walk.mark && walk.mark->type == PL_MARK_DROP)
			pl_stack_drop(stack, walk.mark->page);
		if (walk.mark)
			continue;
		pl_stack_preload(stack, span->pages + walk.from, split - walk.from);
		pl_stack_serve(stack, span->pages + split, walk.to - split);
	}
	return 0;
}

static struct pass start(const struct pl_trace *trace, u64 warmup)
{
	return (struct pass){
		.consumer.feed = feed,
		.trace = trace,
		.warmup = warmup,
		.stack = pl_stack_create(),
	};
}

void pl_lru_curve(struct pl_curve *curve, const struct pl_trace *trace,
		  const struct pl_span *whole, u64 warmup)
{
	struct pass pass = start(trace, warmup);

	feed(&pass.consumer, whole, NULL);
	must(pl_curve_init(curve, pl_stack_depths(pass.stack)));
	pl_stack_destroy(pass.stack);
}

int pl_lru_curve_read(struct pl_curve *curve, struct pl_trace *trace, u64 warmup,
		      struct pl_error *error)
{
	struct pass pass = start(trace, warmup);
	int ret = pl_trace_stream(trace, &pass.consumer, error);

	if (!ret)
		must(pl_curve_init(curve, pl_stack_depths(pass.stack)));
	pl_stack_destroy(pass.stack);
	return ret;
}
