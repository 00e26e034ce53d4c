/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_CMD_COMMANDS_H
#define _PL_CMD_COMMANDS_H

/**
 * struct pl_command - a subcommand of the tool
 * @name: as typed
 * @summary: one line for pagelab --help
 * @run: gets the name as argv[0], and returns the exit status
 */
struct pl_command {
	const char *name;
	const char *summary;
	int (*run)(int argc, char **argv);
};

extern const struct pl_command pl_run_command;
extern const struct pl_command pl_list_command;
extern const struct pl_command pl_stat_command;
extern const struct pl_command pl_set_command;
extern const struct pl_command pl_top_command;
extern const struct pl_command pl_policies_command;
extern const struct pl_command pl_doctor_command;
extern const struct pl_command pl_record_command;
extern const struct pl_command pl_compare_command;
extern const struct pl_command pl_advise_command;
extern const struct pl_command pl_convert_command;
extern const struct pl_command pl_mrc_command;
extern const struct pl_command pl_analyze_command;
extern const struct pl_command pl_smooth_command;
extern const struct pl_command pl_gen_command;
extern const struct pl_command pl_step_command;
extern const struct pl_command pl_play_command;
extern const struct pl_command pl_report_command;
extern const struct pl_command pl_follow_command;
extern const struct pl_command pl_export_command;

#endif /* _PL_CMD_COMMANDS_H */
