/* SPDX-License-Identifier: GPL-2.0 */
/* A seeded workload that does each thing both to an area and to its model. */
#ifndef _PL_EXACT_TRIAL_H
#define _PL_EXACT_TRIAL_H

#include "area.h"
#include "model.h"

#define PL_TRIAL_FILES 3
#define PL_TRIAL_FILE_PAGES 24

extern const char *const pl_trial_file_names[PL_TRIAL_FILES];

struct pl_trial {
	struct pl_test_area area;
	struct pl_test_model model;
	struct pl_rng rng;
	bool read_only;
	int fds[PL_TRIAL_FILES];
	u64 *maps[PL_TRIAL_FILES];
};

/* Makes the files, which any number of trials may then use in turn. */
void pl_trial_init(struct pl_trial *trial, bool read_only);

void pl_trial_begin(struct pl_trial *trial, const struct pl_config *config,
		    u64 seed, bool sets);
void pl_trial_end(struct pl_trial *trial);

/* Reads, by call and by mapping; unless read-only, also writes and drops. */
void pl_trial_work(struct pl_trial *trial, unsigned int steps);
void pl_trial_resize(struct pl_trial *trial, u32 capacity);
void pl_trial_switch(struct pl_trial *trial, const char *policy);

/* Cached pages of the files in @dir, which is the area or its lower directory. */
u32 pl_trial_cached_pages(const char *dir);

/* Returns how many names there are in available_policies. */
size_t pl_trial_policies(char names[PL_MAX_SHADOWS][PL_SPEC_LEN]);

#endif /* _PL_EXACT_TRIAL_H */
