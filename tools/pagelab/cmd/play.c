// SPDX-License-Identifier: GPL-2.0
#include "analysis/replay.h"
#include "cmd/commands.h"
#include "play/play.h"
#include "plugin/plugin.h"
#include "trace/cli.h"
#include "util/lists.h"
#include "util/table.h"
#include "util/text.h"

static const struct pl_usage usage = {
	.synopsis = "TRACE DIR|FILE [OPTION]...",
	.about = "Play a trace in the kernel, against a scratch file in DIR or against FILE, which is only read. Either must be on an area. Print the faults that the kernel counted for its policy and shadows, beside those of a replay and of OPT. Resizes need CAP_SYS_ADMIN; the area gets its capacity back afterwards.",
	.more = "Example:\n"
		"  mount -t pagelab -o policy=fifo,capacity=3 /scratch /scratch\n"
		"  echo 1 2 3 4 1 2 5 1 2 3 4 5 | pagelab play - /scratch",
	.min_args = 2,
	.max_args = 2,
};

struct show {
	struct pl_play play;
	struct pl_area area; /* as it was found */
	struct pl_trace_options trace_options;
	const char *trace_path;
	const char *path;
	const char *capacity;
	struct pl_run opt;
	struct pl_run replays[PL_MAX_CACHES]; /* no policy if the tool lacks it */
	bool json;
};

/* @path is never taken for an area's name, which would not say where it is. */
static int find_area(struct show *show, struct pl_control *control,
		     struct pl_error *error)
{
	char *path = realpath(show->path, NULL);
	int ret;

	if (!path)
		return pl_fail(error, -errno,
			       "%s: %m; name a directory or a file on an area",
			       show->path);
	ret = pl_control_find(control, path, &show->area, error);
	free(path);
	return ret;
}

static int load(struct show *show, struct pl_error *error)
{
	struct pl_play *play = &show->play;
	int ret;

	ret = pl_trace_open_whole(&play->trace, &play->whole, show->trace_path,
				  &show->trace_options, error);
	if (ret)
		return ret;
	play->resizes = !show->capacity || pl_trace_keeps_resizes(play->trace);
	play->capacity = play->trace->capacity ?: show->area.capacity;
	if (!show->capacity)
		return 0;
	return pl_capacity_parse(show->capacity, show->area.page_size,
				 play->whole.nr_pages, &play->capacity, error);
}

static u64 kernel_faults(const struct pl_play *play, unsigned int member)
{
	return play->after.members[member].faults -
	       play->before.members[member].faults;
}

static bool same_members(const struct pl_play *play)
{
	unsigned int i;

	for (i = 0; i < play->after.nr_members; i++)
		if (strcmp(play->before.members[i].policy,
			   play->after.members[i].policy) ||
		    play->after.members[i].requests -
		    play->before.members[i].requests !=
		    play->after.requests - play->before.requests)
			return false;
	return true;
}

static bool counts_agree(const struct show *show)
{
	unsigned int i;

	for (i = 0; i < show->play.after.nr_members; i++)
		if (show->replays[i].policy && show->replays[i].costs.faults !=
					       kernel_faults(&show->play, i))
			return false;
	return true;
}

/* Says whatever could part the counts from each other, or from compare's. */
static void add_notes(const struct show *show)
{
	const struct pl_play *play = &show->play;
	u64 requests = play->after.requests - play->before.requests;
	struct pl_trace *trace = play->trace;

	if (requests != trace->requests)
		pl_trace_note(trace, true,
			      "the area served %llu requests meanwhile, so something else was using it",
			      requests);
	if (play->split)
		pl_trace_note(trace, true,
			      "%llu set%s could not lie side by side in one file, so each count is for serving them in parts",
			      play->split, pl_plural(play->split));
	if (trace->sets && !show->area.sets)
		pl_trace_note(trace, true,
			      "the trace is one of sets, but the area was not mounted with the option sets");
	if (show->area.resident)
		pl_trace_note(trace, true,
			      "the area held %llu page%s already, while the replay starts empty",
			      show->area.resident, pl_plural(show->area.resident));
	else if (show->area.requests && !counts_agree(show))
		pl_trace_note(trace, false,
			      "the area was used before, which a randomized or adaptive policy remembers");
}

static int replay(struct show *show, struct pl_error *error)
{
	const struct pl_play *play = &show->play;
	unsigned int i;
	int ret;

	show->opt = (struct pl_run){
		.policy = "opt",
		.capacity = play->capacity,
		.resizes = play->resizes,
		.sets = show->area.sets,
		.seed = show->area.seed,
	};
	for (i = 0; i < play->after.nr_members; i++) {
		struct pl_run *run = &show->replays[i];

		*run = show->opt;
		run->policy = play->after.members[i].policy;
		ret = pl_replay(play->trace, &play->whole, run, 1, error);
		if (ret) {
			pl_trace_note(play->trace, false,
				      "%s was not replayed, which for a plug-in takes --plugin: %s",
				      run->policy, error->text);
			run->policy = NULL;
		}
	}
	return pl_replay(play->trace, &play->whole, &show->opt, 1, error);
}

static void print_text(const struct show *show)
{
	const struct pl_play *play = &show->play;
	struct pl_table table = {};
	unsigned int i;

	pl_trace_print(play->trace, stdout);
	printf("played on %s, from a capacity of %u page%s\n\n", show->area.name,
	       play->capacity, pl_plural(play->capacity));
	pl_table_column(&table, "policy", PL_LEFT);
	pl_table_column(&table, "role", PL_LEFT);
	pl_table_column(&table, "kernel faults", PL_RIGHT);
	pl_table_column(&table, "replayed", PL_RIGHT);
	pl_table_column(&table, "opt", PL_RIGHT);
	for (i = 0; i < play->after.nr_members; i++) {
		pl_table_cell(&table, "%s", play->after.members[i].policy);
		pl_table_cell(&table, "%s", i ? "shadow" : "active");
		pl_table_cell(&table, "%llu", kernel_faults(play, i));
		if (show->replays[i].policy)
			pl_table_cell(&table, "%llu", show->replays[i].costs.faults);
		else
			pl_table_cell(&table, "-");
		pl_table_cell(&table, "%llu", show->opt.costs.faults);
	}
	pl_table_print(&table, stdout);
}

static void print_json(const struct show *show)
{
	struct json_object *root = pl_json_object(NULL, NULL), *results;
	const struct pl_play *play = &show->play;
	unsigned int i;

	pl_trace_json(play->trace, root);
	pl_json_string(root, "area", show->area.name);
	pl_json_u64(root, "capacity", play->capacity);
	pl_json_u64(root, "split_sets", play->split);
	pl_json_u64(root, "lower_reads",
		    play->after.lower_reads - play->before.lower_reads);
	results = pl_json_array(root, "results");
	for (i = 0; i < play->after.nr_members; i++) {
		struct json_object *result = pl_json_object(results, NULL);

		pl_json_string(result, "policy", play->after.members[i].policy);
		pl_json_bool(result, "active", !i);
		pl_json_u64(result, "faults", kernel_faults(play, i));
		if (show->replays[i].policy)
			pl_json_u64(result, "replayed_faults",
				    show->replays[i].costs.faults);
		else
			pl_json_null(result, "replayed_faults");
		pl_json_u64(result, "opt_faults", show->opt.costs.faults);
	}
	pl_json_print(root, stdout);
}

static int play_and_show(struct show *show, struct pl_control *control,
			 struct pl_error *error)
{
	int ret = find_area(show, control, error) ?: load(show, error) ?:
		  pl_play(&show->play, control, &show->area, show->path, error);

	if (ret)
		return ret;
	if (!same_members(&show->play))
		return pl_fail(error, -EAGAIN,
			       "the policies of %s changed meanwhile; play again",
			       show->area.name);
	ret = replay(show, error);
	if (ret)
		return ret;
	add_notes(show);
	if (show->json)
		print_json(show);
	else
		print_text(show);
	return 0;
}

static int run_play(int argc, char **argv)
{
	struct show show = { .trace_options.want = PL_WANT_FLAGS };
	const struct pl_option options[] = {
		PL_OPT_CAPACITY("capacity", &show.capacity,
				"the size at the start (default: the trace's own, or else the area's)"),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&show.trace_options),
		PL_OPT_JSON(&show.json),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	struct pl_control *control;
	struct pl_error error;
	int ret;

	show.trace_path = args.words[0];
	show.path = args.words[1];
	if (pl_control_open(&control, &error))
		return pl_report(&error);
	ret = play_and_show(&show, control, &error);
	pl_control_close(control);
	pl_span_free(&show.play.whole);
	pl_trace_close(show.play.trace);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

const struct pl_command pl_play_command = {
	.name = "play",
	.summary = "play a trace against a file on an area",
	.run = run_play,
};
