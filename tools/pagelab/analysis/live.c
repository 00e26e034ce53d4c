// SPDX-License-Identifier: GPL-2.0
#include "analysis/live.h"
#include "util/memory.h"

#define CHUNK 8192

/* Today's spelling of a policy that the recording names, for free(). */
static char *as_it_ran(const struct pl_live *live, const char *name, size_t len)
{
	bool is_auto = strcspn(name, ":,") == 4 && !strncmp(name, "auto", 4);

	if (is_auto && !live->trace->recording.auto_has_limit)
		return pl_format("%.*s:limit=%u", (int)len, name, PL_MAX_CAPACITY);
	return pl_format("%.*s", (int)len, name);
}

/* The shadows of @list that the tool has, for free(). */
static char *known_shadows(struct pl_live *live, const char *list)
{
	char *known = pl_strdup("");
	struct pl_spec spec;
	const char *name;
	size_t len;

	while ((name = pl_spec_next(&list, &len))) {
		char *shadow = as_it_ran(live, name, len), *before = known;

		if (!pl_spec_parse(&spec, shadow, strlen(shadow), &live->missing)) {
			pl_spec_put(&spec);
			known = pl_format("%s%s,", before, shadow);
			free(before);
		}
		free(shadow);
	}
	return known;
}

static void reserve(struct pl_live *live, const struct pl_span *span, size_t n)
{
	if (pl_engine_reserve(&live->engine, span->nr_pages, n))
		pl_out_of_memory();
}

static void configure(struct pl_live *live, const struct pl_span *span,
		      const struct pl_mark *mark)
{
	size_t len = strcspn(mark->policies, ",");
	char *active = as_it_ran(live, mark->policies, len);
	char *shadows = known_shadows(live, mark->policies + len);
	struct pl_config config = { mark->capacity, active, shadows };
	bool first = !live->engine.nr_members;

	live->stopped = pl_engine_configure(&live->engine, &config,
					    &live->missing);
	free(active);
	free(shadows);
	if (first && !live->stopped) {
		reserve(live, span, live->trace->nr_warm);
		pl_engine_preload(&live->engine, live->trace->warm,
				  live->trace->nr_warm);
	}
}

static void serve(struct pl_live *live, const struct pl_span *span, size_t from,
		  size_t to)
{
	bool sets = live->trace->sets;
	size_t n;

	for (; from < to; from += n) {
		n = sets ? pl_request_end(span, from) - from :
			   min_t(size_t, to - from, CHUNK);
		reserve(live, span, n);
		if (sets)
			pl_engine_serve_set(&live->engine, span->pages + from, n);
		else
			pl_engine_serve(&live->engine, span->pages + from, n);
	}
}

static int feed(struct pl_consumer *consumer, const struct pl_span *span,
		struct pl_error *error)
{
	struct pl_live *live = container_of(consumer, struct pl_live, consumer);
	struct pl_walk walk = {};

	while (!live->stopped && pl_span_walk(span, &walk)) {
		if (!walk.mark)
			serve(live, span, walk.from, walk.to);
		else if (walk.mark->type == PL_MARK_RESIZE)
			configure(live, span, walk.mark);
		else if (walk.mark->type == PL_MARK_DROP)
			pl_engine_drop(&live->engine, walk.mark->page);
	}
	return 0;
}

void pl_live_init(struct pl_live *live, const struct pl_trace *trace)
{
	*live = (struct pl_live){
		.consumer.feed = feed,
		.trace = trace,
		.engine.seed = trace->recording.seed,
	};
}

void pl_live_destroy(struct pl_live *live)
{
	pl_engine_destroy(&live->engine);
}

bool pl_live_faults(const struct pl_live *live, u64 *faults)
{
	if (live->stopped)
		return false;
	*faults = live->engine.nr_members ?
		pl_engine_counts(&live->engine).faults : 0;
	return true;
}

bool pl_live_member_faults(const struct pl_live *live, size_t member,
			   u64 *faults)
{
	const struct pl_kernel_counts *members = live->trace->recording.members;
	const struct pl_engine *engine = &live->engine;
	const char *policy = members[member].policy;
	unsigned int i, end = member ? engine->nr_members : !!engine->nr_members;
	char *text = as_it_ran(live, policy, strlen(policy));
	bool found = false;
	size_t twins = 0;

	/* Shadows that misbehaved are all called lru. */
	for (i = 1; i < member; i++)
		twins += !strcmp(members[i].policy, policy);
	for (i = !!member; !live->stopped && !found && i < end; i++) {
		found = !strcmp(engine->members[i].cache->spec.text, text) &&
			!twins--;
		if (found)
			*faults = pl_member_counts(&engine->members[i]).faults;
	}
	free(text);
	return found;
}

static bool agrees(struct pl_trace *trace, const char *what, const char *whose,
		   u64 counted, u64 replayed)
{
	if (counted != replayed)
		pl_trace_note(trace, true,
			      "MISMATCH: the kernel counted %llu %s for %s, but the replay gives %llu; please report this, with the recording",
			      counted, what, whose, replayed);
	return counted == replayed;
}

enum pl_verdict pl_live_judge(const struct pl_live *live, struct pl_trace *trace)
{
	const struct pl_recording *recording = &trace->recording;
	bool exact;
	u64 faults;
	size_t i;

	if (*live->missing.text)
		pl_trace_note(trace, live->stopped,
			      "%s cannot be replayed (%s); give a plug-in with --plugin",
			      live->stopped ? "the live run" : "a shadow",
			      live->missing.text);
	if (trace->lost)
		return PL_LIVE_GAPS;
	if (!pl_live_faults(live, &faults))
		return PL_LIVE_UNKNOWN;

	exact = agrees(trace, "faults", "the area", recording->kernel.faults,
		       faults);
	exact &= agrees(trace, "requests", "the area",
			recording->kernel.requests, trace->requests);
	for (i = 0; i < recording->nr_members; i++)
		if (pl_live_member_faults(live, i, &faults))
			exact &= agrees(trace, "faults",
					recording->members[i].policy,
					recording->members[i].faults, faults);
	return exact ? PL_LIVE_EXACT : PL_LIVE_MISMATCH;
}
