/* SPDX-License-Identifier: GPL-2.0 */
/* Frame tables, for people and as JSON. */
#ifndef _PL_STEP_SHOW_H
#define _PL_STEP_SHOW_H

#include "step/frames.h"

/**
 * struct pl_handout - the tables of one lesson
 * @lesson: which they all follow
 * @tables: one for each policy
 * @nr_tables: length of @tables; at least 1
 * @opt: to show beside them, or NULL
 * @quiz: leave the answers out
 * @across: a column for each step, rather than a row
 */
struct pl_handout {
	struct pl_lesson lesson;
	struct pl_frame_table *tables;
	size_t nr_tables;
	struct pl_frame_table *opt;
	bool quiz;
	bool across;
};

void pl_handout_print(const struct pl_handout *handout, FILE *out);
void pl_handout_json(const struct pl_handout *handout, FILE *out);

#endif /* _PL_STEP_SHOW_H */
