// SPDX-License-Identifier: GPL-2.0
#include "analysis/stack.h"
#include "gen/ages.h"
#include "gen/workload.h"
#include "trace/cli.h"
#include "util/memory.h"

int pl_ages_parse(struct pl_plan *plan, const char *list, u64 pages,
		  struct pl_error *error)
{
	char *copy, *rest;
	const char *c;
	u32 age, len = 1;
	int ret = 0;

	for (c = list; *c; c++)
		len += *c == ',';
	if (pages && (pages < len || pages > PL_MAX_PAGES))
		return pl_fail(error, -EINVAL,
			       "with ages up to %u, --pages is from %u to %u",
			       len - 1, len, PL_MAX_PAGES);
	plan->pages = pages ?: len;
	plan->ages = pl_alloc(plan->pages, sizeof(*plan->ages));
	copy = pl_strdup(list);
	for (age = 0, rest = copy; rest && !ret; age++) {
		rest += strspn(rest, " ");
		ret = pl_parse_u64(strsep(&rest, ","), 0, PL_GEN_MAX_REQUESTS,
				   &plan->ages[age], error);
	}
	free(copy);
	return ret;
}

static int measure(struct pl_trace *trace, struct pl_stack *stack,
		   struct pl_error *error)
{
	struct pl_span span = {};
	int ret;

	while ((ret = pl_trace_read(trace, &span, PL_BATCH, error)) > 0) {
		pl_stack_reserve(stack, span.nr_pages);
		pl_stack_serve(stack, span.pages, span.len);
		pl_trace_progress(trace);
	}
	pl_span_free(&span);
	if (!ret && !trace->requests)
		return pl_fail(error, -ENODATA, "%s has no requests", trace->name);
	return ret;
}

int pl_ages_measure(struct pl_plan *plan, const char *path,
		    const struct pl_trace_options *options,
		    struct pl_error *error)
{
	struct pl_stack *stack;
	struct pl_trace *trace;
	int ret = pl_trace_open(&trace, path, options, error);

	if (ret)
		return ret;
	stack = pl_stack_create();
	ret = measure(trace, stack, error);
	if (!ret) {
		const struct pl_depths *depths = pl_stack_depths(stack);

		pl_trace_warn(trace);
		plan->pages = depths->cold;
		plan->ages = pl_alloc(plan->pages, sizeof(*plan->ages));
		memcpy(plan->ages, depths->count,
		       min(depths->len, plan->pages) * sizeof(*plan->ages));
	}
	pl_stack_destroy(stack);
	pl_trace_close(trace);
	return ret;
}
