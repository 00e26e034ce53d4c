/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Doing again what an area did: its recording goes through the same engine,
 * with the recorded seed and settings, and must give the kernel's counts.
 */
#ifndef _PL_ANALYSIS_LIVE_H
#define _PL_ANALYSIS_LIVE_H

#include <pagelab/engine.h>

#include "trace/stream.h"

/**
 * struct pl_live - a replay of an area
 * @consumer: takes the recording
 * @trace: that recording
 * @engine: stands in for the area's
 * @stopped: the replay cannot go on
 * @missing: why not, or why a shadow is left out; else empty
 */
struct pl_live {
	struct pl_consumer consumer;
	const struct pl_trace *trace;
	struct pl_engine engine;
	bool stopped;
	struct pl_error missing;
};

void pl_live_init(struct pl_live *live, const struct pl_trace *trace);
void pl_live_destroy(struct pl_live *live);

/*
 * The rest is for after the last span. These two give the faults of the active
 * policies, or of the recording's @member, unless they could not be replayed.
 */
bool pl_live_faults(const struct pl_live *live, u64 *faults);
bool pl_live_member_faults(const struct pl_live *live, size_t member,
			   u64 *faults);

enum pl_verdict {
	PL_LIVE_EXACT, /* all that could be replayed agrees, and there is no gap */
	PL_LIVE_UNKNOWN,
	PL_LIVE_GAPS,
	PL_LIVE_MISMATCH,
};

/* Also adds to the notes of @trace what a reader must be told. */
enum pl_verdict pl_live_judge(const struct pl_live *live, struct pl_trace *trace);

#endif /* _PL_ANALYSIS_LIVE_H */
