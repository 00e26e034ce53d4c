// SPDX-License-Identifier: GPL-2.0
#include <pagelab/random.h>

#include "analysis/derive.h"
#include "trace/build.h"
#include "util/memory.h"
#include "util/message.h"

#define LEFT_OUT U64_MAX

static struct pl_trace *create(const struct pl_trace *from)
{
	struct pl_trace_options options = { .threads = from->options.threads };

	return pl_trace_create(from->name, &options);
}

/* Copies the requests that @walk is at, each page under its one of @names. */
static void copy_requests(struct pl_trace *to, const struct pl_span *from,
			  const struct pl_walk *walk, const u64 *names)
{
	size_t i = walk->from;
	u64 batch[2048];

	while (i < walk->to) {
		size_t n = 0;

		for (; i < walk->to && n < ARRAY_SIZE(batch); i++) {
			batch[n] = names[from->pages[i]];
			n += batch[n] != LEFT_OUT;
		}
		pl_build_numbers(to, batch, NULL, n);
	}
}

static void finish(struct pl_derived *derived)
{
	struct pl_error error;

	derived->whole = (struct pl_span){};
	if (pl_trace_load(derived->trace, &derived->whole, &error))
		pl_die("%s", error.text);
}

double pl_derive_sample(struct pl_derived *sample, const struct pl_trace *trace,
			const struct pl_span *whole, double rate, u64 seed)
{
	u64 *names = pl_alloc(whole->nr_pages, sizeof(*names));
	u32 page, wanted = rate * whole->nr_pages + 0.5, left = wanted;
	struct pl_rng rng = { seed };
	struct pl_walk walk = {};
	size_t i;

	/* Selection sampling: each set of that many pages is as likely. */
	for (page = 0; page < whole->nr_pages; page++) {
		bool taken = pl_random_below(&rng, whole->nr_pages - page) < left;

		names[page] = taken ? page : LEFT_OUT;
		left -= taken;
	}

	sample->trace = create(trace);
	for (i = 0; i < trace->nr_warm; i++)
		if (names[trace->warm[i]] != LEFT_OUT)
			pl_build_warm(sample->trace, PL_FILE_NUMBERS,
				      trace->warm[i], 1);
	while (pl_span_walk(whole, &walk)) {
		if (!walk.mark)
			copy_requests(sample->trace, whole, &walk, names);
		else if (walk.mark->type == PL_MARK_DROP)
			pl_build_drop(sample->trace, PL_FILE_NUMBERS,
				      walk.mark->page, 1);
	}
	finish(sample);
	free(names);
	return (double)wanted / whole->nr_pages;
}

void pl_derive_plain(struct pl_derived *plain, const struct pl_trace *trace,
		     const struct pl_span *whole)
{
	u64 *names = pl_alloc(whole->nr_pages, sizeof(*names));
	struct pl_walk walk = {};
	u64 fresh;

	for (fresh = 0; fresh < whole->nr_pages; fresh++)
		names[fresh] = fresh;
	plain->trace = create(trace);
	plain->trace->sample_rate = trace->sample_rate;
	while (pl_span_walk(whole, &walk)) {
		if (!walk.mark)
			copy_requests(plain->trace, whole, &walk, names);
		else if (walk.mark->type == PL_MARK_DROP)
			names[walk.mark->page] = fresh++;
		else if (walk.mark->type == PL_MARK_RESIZE)
			pl_build_resize(plain->trace, walk.mark->capacity, NULL);
	}
	finish(plain);
	free(names);
}

void pl_derived_free(struct pl_derived *derived)
{
	pl_span_free(&derived->whole);
	pl_trace_close(derived->trace);
	derived->trace = NULL;
}
