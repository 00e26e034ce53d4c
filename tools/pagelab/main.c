// SPDX-License-Identifier: GPL-2.0
#include <pagelab/port.h>
#include <pagelab/version.h>

#include "cmd/commands.h"
#include "util/message.h"

static const struct pl_command *const live_commands[] = {
	&pl_run_command,
	&pl_record_command,
	&pl_list_command,
	&pl_stat_command,
	&pl_set_command,
	&pl_top_command,
	&pl_follow_command,
	&pl_export_command,
	&pl_play_command,
	NULL
};

static const struct pl_command *const trace_commands[] = {
	&pl_compare_command,
	&pl_advise_command,
	&pl_mrc_command,
	&pl_analyze_command,
	&pl_report_command,
	&pl_smooth_command,
	&pl_step_command,
	&pl_gen_command,
	&pl_convert_command,
	NULL
};

static const struct pl_command *const setup_commands[] = {
	&pl_policies_command,
	&pl_doctor_command,
	NULL
};

static const struct {
	const char *heading;
	const struct pl_command *const *commands;
} groups[] = {
	{ "Live workloads, which need the module", live_commands },
	{ "Traces, which need neither the module nor root", trace_commands },
	{ "The installation", setup_commands },
};

static void print_commands(FILE *out)
{
	const struct pl_command *const *command;
	size_t i;

	fputs("usage: pagelab COMMAND [ARGUMENT]...\n", out);
	for (i = 0; i < ARRAY_SIZE(groups); i++) {
		fprintf(out, "\n%s:\n", groups[i].heading);
		for (command = groups[i].commands; *command; command++)
			fprintf(out, "  %-9s %s\n", (*command)->name,
				(*command)->summary);
	}
	fputs("\nEach command explains itself with --help.\n", out);
}

static int run_command(int argc, char **argv)
{
	const struct pl_command *const *command;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(groups); i++)
		for (command = groups[i].commands; *command; command++)
			if (!strcmp(argv[0], (*command)->name))
				return (*command)->run(argc, argv);
	return pl_bad_usage("unknown command \"%s\"; see pagelab --help", argv[0]);
}

static int dispatch(int argc, char **argv)
{
	if (!argc) {
		print_commands(stderr);
		return PL_EXIT_USAGE;
	}
	if (argc > 1 && !strcmp(argv[0], "help"))
		return run_command(2, (char *[]){ argv[1], "--help", NULL });
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") ||
	    !strcmp(argv[0], "help")) {
		print_commands(stdout);
		return PL_EXIT_OK;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("pagelab " PAGELAB_VERSION);
		return PL_EXIT_OK;
	}
	return run_command(argc, argv);
}

int main(int argc, char **argv)
{
	int status = dispatch(argc - 1, argv + 1);

	if (fflush(stdout) || ferror(stdout)) {
		pl_complain("cannot write the output: %m");
		return status ?: PL_EXIT_FAILURE;
	}
	return status;
}
