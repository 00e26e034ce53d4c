// SPDX-License-Identifier: GPL-2.0
#include <pagelab/cache.h>

#include "cmd/commands.h"
#include "plugin/plugin.h"
#include "smooth/study.h"
#include "trace/cli.h"
#include "util/lists.h"
#include "util/memory.h"

#define DEFAULT_POLICIES "opt,lru,fifo,fwf,clock"
#define MAX_EFFORT 100000000

/* By default a search replays about so many requests for each policy. */
#define SEARCH_REQUESTS 8000000

static const struct pl_usage usage = {
	.synopsis = "TRACE [OTHER] --capacity SIZE [OPTION]...",
	.about = "Show how far a few changed requests move each policy's faults, beside the proven limit. With one trace, make random edits and then search for the worst. With two, compare them.",
	.more = "The defaults of --trials, --search and --runs fall as the trace grows.",
	.min_args = 1,
	.max_args = 2,
};

enum { EDITS, KINDS, TRIALS, SEARCH, NR_EDITING };

struct smooth {
	struct pl_study study;
	struct pl_trace_options trace_options;
	struct pl_policy_list policies;
	struct pl_span spans[2];
	struct pl_args args;
	bool given[NR_EDITING];
	char *policy;
	const char *capacity;
	u32 edits;
	bool json;
};

static int set_kinds(const struct pl_option *option, const char *text,
		     struct pl_error *error)
{
	unsigned int *kinds = option->value, kind;

	*kinds = 0;
	do {
		size_t len = strcspn(text, ",");

		for (kind = 0; kind < PL_NR_EDIT_KINDS; kind++)
			if (len && !strncasecmp(text, pl_edit_names[kind], len))
				break;
		if (kind == PL_NR_EDIT_KINDS)
			return pl_fail(error, -EINVAL,
				       "\"%.*s\" is not insert, delete or substitute",
				       (int)len, text);
		*kinds |= BIT(kind);
		text += len;
	} while (*text++);
	return 0;
}

static int parse_options(struct smooth *smooth, int argc, char **argv)
{
	struct pl_study *study = &smooth->study;
	const struct pl_option options[] = {
		PL_OPT_U32("edits", "N", &smooth->edits, 1, MAX_EFFORT,
			   "requests to change (default: 1)",
			   .given = &smooth->given[EDITS]),
		PL_OPT("kinds", "LIST", set_kinds, unsigned int, &study->kinds,
		       "insert, delete or substitute (default: all three)",
		       .given = &smooth->given[KINDS]),
		PL_OPT_U32("trials", "N", &study->trials, 1, MAX_EFFORT,
			   "sets of random edits to try (default: up to 200)",
			   .given = &smooth->given[TRIALS]),
		PL_OPT_U32("search", "N", &study->search, 0, MAX_EFFORT,
			   "replays to spend on the search, for each policy (default: up to 4000)",
			   .given = &smooth->given[SEARCH]),
		PL_OPT_CAPACITY("capacity", &smooth->capacity,
				"the size of the cache (default: the trace's own)"),
		PL_OPT_LIST("policy", &smooth->policy,
			    "the policies (default: " DEFAULT_POLICIES ")"),
		PL_OPT_U32("runs", "N", &study->runs, 2, MAX_EFFORT,
			   "runs of a randomized policy (default: up to 1000)"),
		PL_OPT_SEED(&study->seed,
			    "the seed of the edits and the policies (default: 1)"),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&smooth->trace_options),
		PL_OPT_JSON(&smooth->json),
		{}
	};
	int i;

	smooth->args = pl_parse_options(argc, argv, &usage, options);
	for (i = 0; i < NR_EDITING; i++)
		if (smooth->given[i] && smooth->args.count == 2)
			return pl_bad_usage("--%s is for one trace; two are compared as they are",
					    options[i].name);
	if (smooth->args.count == 2 && !strcmp(smooth->args.words[0], "-") &&
	    !strcmp(smooth->args.words[1], "-"))
		return pl_bad_usage("only one of the traces can be stdin");
	return pl_policy_option(&smooth->policies,
				smooth->policy ?: DEFAULT_POLICIES);
}

static int load(struct smooth *smooth, int i, struct pl_trace **out,
		struct pl_sequence *sequence, struct pl_error *error)
{
	struct pl_span *span = &smooth->spans[i];
	struct pl_trace *trace;
	int ret;

	ret = pl_trace_open_whole(out, span, smooth->args.words[i],
				  &smooth->trace_options, error);
	if (ret)
		return ret;
	trace = *out;
	if (!span->len)
		return pl_fail(error, -ENODATA, "%s has no requests", trace->name);
	if (trace->has & (PL_HAS_RESIZES | PL_HAS_DROPS) || trace->nr_warm ||
	    trace->sets)
		pl_trace_note(trace, true,
			      "the limits are for single requests to an empty cache of one size, so resizes, drops, sets and warm pages are ignored");
	if (trace->sample_rate != 1)
		pl_trace_note(trace, true,
			      "the counts and the capacity are those of the sample, unscaled");
	*sequence = (struct pl_sequence){ span->pages, span->len, span->nr_pages };
	return 0;
}

static void choose_effort(struct smooth *smooth)
{
	struct pl_study *study = &smooth->study;
	size_t replays = min_t(size_t, SEARCH_REQUESTS / study->original.len, 4000);

	study->edits = smooth->edits;
	study->trials = study->trials ?: max_t(u32, replays / 20, 10);
	study->runs = study->runs ?: max_t(u32, replays / 4, 5);
	if (!smooth->given[SEARCH])
		study->search = max_t(u32, replays, 32);
}

static void choose_policies(struct smooth *smooth)
{
	struct pl_policy_list *list = &smooth->policies;
	struct pl_study *study = &smooth->study;
	size_t i;

	pl_policies_fit(list, study->trace, study->capacity);
	study->nr_effects = list->len;
	study->effects = pl_alloc(list->len, sizeof(*study->effects));
	for (i = 0; i < list->len; i++)
		study->effects[i].policy = list->names[i];
}

static int measure(struct smooth *smooth)
{
	struct pl_study *study = &smooth->study;
	struct pl_error error;

	if (load(smooth, 0, &study->trace, &study->original, &error) ||
	    (smooth->args.count == 2 &&
	     load(smooth, 1, &study->other_trace, &study->other, &error)))
		return pl_report(&error);
	study->capacity = study->trace->capacity;
	if (smooth->capacity &&
	    pl_capacity_parse(smooth->capacity, study->trace->page_size,
			      study->original.nr_pages, &study->capacity, &error))
		return pl_bad_usage("%s", error.text);
	if (!study->capacity)
		return pl_bad_usage("%s has no capacity of its own; give --capacity",
				    study->trace->name);
	if (smooth->edits > study->original.len)
		return pl_bad_usage("--edits is at most the %zu requests of %s",
				    study->original.len, study->trace->name);

	choose_effort(smooth);
	choose_policies(smooth);
	if (pl_study_run(study, &error))
		return pl_report(&error);
	if (smooth->json)
		pl_study_json(study, stdout);
	else
		pl_study_print(study, stdout);
	return PL_EXIT_OK;
}

static int run_smooth(int argc, char **argv)
{
	struct smooth smooth = {
		.study.kinds = BIT(PL_NR_EDIT_KINDS) - 1,
		.study.seed = PL_DEFAULT_SEED,
		.edits = 1,
	};
	struct pl_study *study = &smooth.study;
	int status = parse_options(&smooth, argc, argv) ?: measure(&smooth);

	while (study->nr_effects)
		free(study->effects[--study->nr_effects].worst);
	free(study->effects);
	pl_span_free(&smooth.spans[0]);
	pl_span_free(&smooth.spans[1]);
	pl_trace_close(study->trace);
	pl_trace_close(study->other_trace);
	pl_policy_list_free(&smooth.policies);
	free(smooth.policy);
	return status;
}

const struct pl_command pl_smooth_command = {
	.name = "smooth",
	.summary = "show how much a few changed requests change the faults",
	.run = run_smooth,
};
