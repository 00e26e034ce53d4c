// SPDX-License-Identifier: GPL-2.0
#include "script.h"
#include "util/memory.h"

struct script_reader {
	struct pl_reader reader;
	const struct script *script;
	size_t at;
};

static void draw_request(const struct script *script, struct step *step,
			 struct pl_rng *rng)
{
	u32 i, size = 1 + pl_random_below(rng, script->max_set);

	while (step->n < min(size, script->nr_pages)) {
		step->pages[step->n] = pl_random_below(rng, script->nr_pages);
		for (i = 0; step->pages[i] != step->pages[step->n]; i++)
			;
		step->n += i == step->n;
	}
}

void script_draw(struct script *script, u64 seed)
{
	struct pl_rng rng = { seed };
	size_t i;

	script->capacity = 1 + pl_random_below(&rng, script->nr_pages - 1);
	script->steps = pl_alloc(script->len, sizeof(*script->steps));
	for (i = 0; i < script->len; i++) {
		struct step *step = &script->steps[i];

		if (!script->mark_every || pl_random_below(&rng, script->mark_every)) {
			draw_request(script, step, &rng);
			continue;
		}
		step->type = pl_random_below(&rng, 2) ? DROP : RESIZE;
		step->pages[0] = pl_random_below(&rng, script->nr_pages);
		step->n = 1 + step->pages[0];
	}
}

static int read_step(struct pl_reader *head, struct pl_trace *trace,
		     struct pl_error *error)
{
	struct script_reader *reader =
		container_of(head, struct script_reader, reader);
	const struct step *step = reader->script->steps + reader->at;
	u32 i;

	if (reader->at++ == reader->script->len)
		return 0;
	if (step->type == DROP)
		pl_build_drop(trace, PL_FILE_NUMBERS, step->pages[0], 1);
	if (step->type == RESIZE)
		pl_build_resize(trace, step->n, NULL);
	for (i = 0; step->type == REQUEST && i < step->n; i++)
		pl_build_request(trace, PL_FILE_NUMBERS, step->pages[i], 1,
				 i ? PL_REF_JOINED : 0);
	return 1;
}

static void close_reader(struct pl_reader *reader)
{
	free(container_of(reader, struct script_reader, reader));
}

struct pl_trace *script_trace(const struct script *script, u32 threads)
{
	struct pl_trace_options options = {
		.want = PL_WANT_FLAGS,
		.threads = threads,
	};
	struct pl_trace *trace = pl_trace_create("script", &options);
	struct script_reader *reader = pl_alloc(1, sizeof(*reader));

	reader->reader.read = read_step;
	reader->reader.close = close_reader;
	reader->script = script;
	trace->reader = &reader->reader;
	pl_build_warm(trace, PL_FILE_NUMBERS, 0, script->warm);
	return trace;
}
