// SPDX-License-Identifier: GPL-2.0
#include <pagelab/port.h>
#include <pagelab/version.h>

#include "cmd/commands.h"
#include "util/message.h"

static const struct pl_command *const commands[] = {
	&pl_run_command,
	&pl_list_command,
	&pl_stat_command,
	&pl_set_command,
	&pl_top_command,
	&pl_policies_command,
	&pl_doctor_command,
	&pl_record_command,
	&pl_compare_command,
	&pl_advise_command,
	&pl_convert_command,
	&pl_mrc_command,
	&pl_analyze_command,
	&pl_smooth_command,
	&pl_gen_command,
	&pl_step_command,
	&pl_play_command,
	&pl_report_command,
	&pl_follow_command,
	&pl_export_command,
};

static void print_commands(FILE *out)
{
	size_t i;

	fputs("usage: pagelab COMMAND [ARGUMENT]...\n\n", out);
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %-9s %s\n", commands[i]->name,
			commands[i]->summary);
	fputs("\nEach command explains itself with --help.\n", out);
}

static int dispatch(int argc, char **argv)
{
	size_t i;

	if (!argc) {
		print_commands(stderr);
		return PL_EXIT_USAGE;
	}
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") ||
	    !strcmp(argv[0], "help")) {
		print_commands(stdout);
		return PL_EXIT_OK;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("pagelab " PAGELAB_VERSION);
		return PL_EXIT_OK;
	}
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i]->name))
			return commands[i]->run(argc, argv);

	fprintf(stderr, "pagelab: unknown command \"%s\"; see pagelab --help\n",
		argv[0]);
	return PL_EXIT_USAGE;
}

int main(int argc, char **argv)
{
	int status = dispatch(argc - 1, argv + 1);

	if (fflush(stdout) || ferror(stdout)) {
		fprintf(stderr, "pagelab: cannot write the output: %s\n",
			strerror(errno));
		return status ?: PL_EXIT_FAILURE;
	}
	return status;
}
