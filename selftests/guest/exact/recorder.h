/* SPDX-License-Identifier: GPL-2.0 */
/* pagelab record and pagelab compare, run as a user would run them. */
#ifndef _PL_EXACT_RECORDER_H
#define _PL_EXACT_RECORDER_H

#include <sys/types.h>

#include <pagelab/engine.h>

#include "area.h"

/* What compare made of a recording. @faults follow the policies asked for. */
struct pl_test_replay {
	u64 requests;
	u64 kernel_faults;
	u64 replayed_faults;
	u64 opt_faults;
	u64 faults[PL_MAX_CACHES];
};

/* Returns the recorder, once it is recording. */
pid_t pl_test_record(const struct pl_test_area *area);

/* Stops the recorder, and replays under @policies, with commas between. */
struct pl_test_replay pl_test_replay(pid_t recorder, const char *policies);

#endif /* _PL_EXACT_RECORDER_H */
