// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "plugin/plugin.h"
#include "step/show.h"
#include "trace/cli.h"
#include "trace/format.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/text.h"

#define DEFAULT_COUNT 200
#define MAX_COUNT 100000

static const struct pl_usage usage = {
	.synopsis = "TRACE|PAGE... --capacity SIZE [OPTION]...",
	.about = "Show the frame table of a trace, or of a reference string on the command line: for each request the frames, hit or miss, the victim and the policy's state, beside OPT.",
	.more = "In a state, the next victim mostly comes first. [A] is a ghost: evicted, but\n"
		"remembered. A(1) is a page with its reference bit or count.\n\n"
		"Example: pagelab step --policy fifo --capacity 3 1 2 3 4 1 @capacity 2 2 5",
	.min_args = 1,
	.max_args = INT_MAX,
};

struct step {
	struct pl_handout handout;
	struct pl_frame_table opt;
	struct pl_trace_options trace_options;
	struct pl_policy_list policies;
	struct pl_args args;
	char *text; /* the reference string, if it was typed */
	char *policy;
	const char *capacity;
	u64 from;
	bool seeded;
	bool no_opt;
	bool json;
};

static int parse_options(struct step *step, int argc, char **argv)
{
	struct pl_lesson *lesson = &step->handout.lesson;
	const struct pl_option options[] = {
		PL_OPT_CAPACITY("capacity", &step->capacity,
				"the frames at the start (default: the trace's own)"),
		PL_OPT_LIST("policy", &step->policy, "the policies (default: lru)"),
		PL_OPT_FLAG("across", &step->handout.across,
			    "a column for each request, without the state"),
		PL_OPT_FLAG("quiz", &step->handout.quiz, "leave the answers blank"),
		PL_OPT_FLAG("no-opt", &step->no_opt, "leave OPT out"),
		PL_OPT_FLAG("sets", &lesson->sets,
			    "serve the pages of a request together"),
		PL_OPT_U64("from", "N", &step->from, 1, U64_MAX,
			   "show the steps from request N on"),
		PL_OPT_U32("count", "N", &lesson->count, 1, MAX_COUNT,
			   "show at most N steps (default: 200)"),
		PL_OPT_SEED(&lesson->seed,
			    "the seed of randomized policies (default: a recording's own, else 1)",
			    .given = &step->seeded),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&step->trace_options),
		PL_OPT_JSON(&step->json),
		{}
	};

	step->args = pl_parse_options(argc, argv, &usage, options);
	lesson->skip = step->from - 1;
	return pl_policy_option(&step->policies, step->policy ?: "lru");
}

/* A directive, "@capacity 2" or "@capacity=2", wants a line to itself. */
static char *join_words(const struct pl_args *args)
{
	struct pl_buffer text;
	FILE *out = pl_buffer_open(&text);
	bool is_operand = false;
	char *word;
	int i;

	for (i = 0; i < args->count; i++) {
		char *rest = args->words[i];

		while ((word = strtok_r(rest, " ", &rest))) {
			bool directive = *word == '@';
			bool ends_line = directive ? !!strchr(word, '=') :
						     is_operand;

			fprintf(out, "%s%s%c", directive ? "\n" : "", word,
				ends_line ? '\n' : ' ');
			is_operand = directive && !ends_line;
		}
	}
	return pl_buffer_close(&text);
}

/* A lone word is a file even if there is none: a typo must not become a page. */
static bool names_file(const struct pl_args *args)
{
	const char *word = args->words[0];

	return args->count == 1 &&
	       (!access(word, F_OK) || !strpbrk(word, " \t\n,;") ||
		strchr(word, '/'));
}

static int load(struct step *step, struct pl_error *error)
{
	struct pl_lesson *lesson = &step->handout.lesson;
	int ret;

	if (names_file(&step->args)) {
		ret = pl_trace_open(&lesson->trace, step->args.words[0],
				    &step->trace_options, error);
	} else {
		step->text = join_words(&step->args);
		step->trace_options.format = step->trace_options.format ?: "refs";
		ret = pl_trace_open_text(&lesson->trace, "command line",
					 step->text, &step->trace_options, error);
	}
	return ret ?: pl_trace_load(lesson->trace, &lesson->whole, error);
}

static int settle_lesson(struct step *step)
{
	struct pl_lesson *lesson = &step->handout.lesson;
	struct pl_trace *trace = lesson->trace;
	struct pl_error error;
	u32 frames;

	lesson->sets |= trace->sets;
	lesson->resizes = !step->capacity || pl_trace_keeps_resizes(trace);
	lesson->capacity = trace->capacity;
	if (!step->seeded)
		lesson->seed = pl_trace_seed(trace);
	if (step->capacity &&
	    pl_capacity_parse(step->capacity, trace->page_size,
			      lesson->whole.nr_pages, &lesson->capacity, &error))
		return pl_bad_usage("%s", error.text);
	if (!lesson->capacity)
		return pl_bad_usage("give the number of frames with --capacity");
	if (lesson->skip && lesson->skip >= lesson->whole.len)
		return pl_bad_usage("--from is at most the %zu requests of %s",
				    lesson->whole.len, trace->name);

	frames = max(lesson->capacity, lesson->resizes ? trace->most_capacity : 0);
	if (min(frames, lesson->whole.nr_pages) > PL_MAX_FRAMES)
		return pl_bad_usage("a table has at most %d frames, not %u; give a smaller --capacity, or use pagelab compare",
				    PL_MAX_FRAMES, frames);
	pl_policies_fit(&step->policies, trace, frames);
	if (!lesson->sets && trace->has & PL_HAS_SETS)
		pl_trace_note(trace, false,
			      "the pages of a request are served one by one; --sets serves them together");
	return 0;
}

static int fill_tables(struct step *step, struct pl_error *error)
{
	struct pl_handout *handout = &step->handout;
	bool add_opt = !step->no_opt;
	int ret = 0;

	handout->tables = pl_alloc(step->policies.len, sizeof(*handout->tables));
	while (handout->nr_tables < step->policies.len && !ret) {
		struct pl_frame_table *table = &handout->tables[handout->nr_tables];

		table->policy = step->policies.names[handout->nr_tables++];
		add_opt &= !pl_is_opt(table->policy);
		ret = pl_frame_table_fill(table, &handout->lesson, error);
	}
	if (ret || !add_opt)
		return ret;
	handout->opt = &step->opt;
	return pl_frame_table_fill(handout->opt, &handout->lesson, error);
}

static int show(struct step *step)
{
	struct pl_handout *handout = &step->handout;
	struct pl_error error;
	int status;

	if (load(step, &error))
		return pl_report(&error);
	status = settle_lesson(step);
	if (status)
		return status;
	if (fill_tables(step, &error))
		return pl_report(&error);
	if (handout->tables->nr_rows < handout->tables->nr_steps)
		pl_trace_note(handout->lesson.trace, false,
			      "%zu of %llu steps are shown, as --from and --count choose; the totals are for all",
			      handout->tables->nr_rows, handout->tables->nr_steps);
	if (step->json)
		pl_handout_json(handout, stdout);
	else
		pl_handout_print(handout, stdout);
	return PL_EXIT_OK;
}

static int run_step(int argc, char **argv)
{
	struct step step = {
		.handout.lesson.count = DEFAULT_COUNT,
		.opt.policy = "opt",
		.trace_options.want = PL_WANT_FLAGS,
		.from = 1,
	};
	struct pl_handout *handout = &step.handout;
	int status = parse_options(&step, argc, argv) ?: show(&step);

	while (handout->nr_tables)
		pl_frame_table_free(&handout->tables[--handout->nr_tables]);
	free(handout->tables);
	pl_frame_table_free(&step.opt);
	pl_span_free(&handout->lesson.whole);
	pl_trace_close(handout->lesson.trace);
	pl_policy_list_free(&step.policies);
	free(step.policy);
	free(step.text);
	return status;
}

const struct pl_command pl_step_command = {
	.name = "step",
	.summary = "show the frame table, request by request",
	.run = run_step,
};
