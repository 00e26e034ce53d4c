// SPDX-License-Identifier: GPL-2.0
#include "analysis/lru.h"
#include "trace/stream.h"

struct pass {
	struct pl_consumer consumer;
	const struct pl_trace *trace;
	struct pl_stack *stack;
	bool started;
};

static int feed(struct pl_consumer *consumer, const struct pl_span *span,
		struct pl_error *error)
{
	struct pass *pass = container_of(consumer, struct pass, consumer);
	struct pl_stack *stack = pass->stack;
	struct pl_walk walk = {};

	pl_stack_reserve(stack, span->nr_pages);
	if (!pass->started)
		pl_stack_preload(stack, pass->trace->warm, pass->trace->nr_warm);
	pass->started = true;

	while (pl_span_walk(span, &walk)) {
		if (!walk.mark)
			pl_stack_serve(stack, span->pages + walk.from,
				       walk.to - walk.from);
		else if (walk.mark->type == PL_MARK_DROP)
			pl_stack_drop(stack, walk.mark->page);
	}
	return 0;
}

static struct pass start(const struct pl_trace *trace)
{
	return (struct pass){
		.consumer.feed = feed,
		.trace = trace,
		.stack = pl_stack_create(),
	};
}

void pl_lru_curve(struct pl_curve *curve, const struct pl_trace *trace,
		  const struct pl_span *whole)
{
	struct pass pass = start(trace);

	feed(&pass.consumer, whole, NULL);
	pl_curve_init(curve, pl_stack_depths(pass.stack));
	pl_stack_destroy(pass.stack);
}

int pl_lru_curve_read(struct pl_curve *curve, struct pl_trace *trace,
		      struct pl_error *error)
{
	struct pass pass = start(trace);
	int ret = pl_trace_stream(trace, &pass.consumer, error);

	if (!ret)
		pl_curve_init(curve, pl_stack_depths(pass.stack));
	pl_stack_destroy(pass.stack);
	return ret;
}
