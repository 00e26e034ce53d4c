/* SPDX-License-Identifier: GPL-2.0 */
/* How far edits to a sequence move each policy's faults. */
#ifndef _PL_SMOOTH_STUDY_H
#define _PL_SMOOTH_STUDY_H

#include "smooth/bound.h"
#include "smooth/sequence.h"
#include "trace/trace.h"

/**
 * struct pl_effect - the result for one policy
 * @policy: set by the caller
 * @randomized: its counts are means
 * @faults: on the original
 * @change: in the faults, on the other sequence or under @worst
 * @margin: half the width of the 95% confidence interval of @change
 * @bound: what is proven for so many edits
 * @limit: the most that @bound allows @change, in its direction; or NAN
 * @mean: the change over the random trials
 * @least: likewise, unless @randomized
 * @most: likewise
 * @worst: the edits that raised the faults most, in order
 */
struct pl_effect {
	const char *policy;
	bool randomized;
	double faults;
	double change;
	double margin;
	struct pl_smoothness bound;
	double limit;
	double mean;
	double least;
	double most;
	struct pl_edit *worst;
};

/**
 * struct pl_study - what to measure
 * @trace: where @original is from
 * @other_trace: where @other is from; or NULL to study edits of our own
 * @original: not empty
 * @other: to compare it with
 * @capacity: in pages
 * @edits: to make, at most the length of @original. With @other, the result:
 *	their distance, or -1 above PL_MAX_DISTANCE.
 * @kinds: a bit for each enum pl_edit_kind that may be made
 * @trials: of random edits; at least 1
 * @search: replays that the search may spend on a policy
 * @runs: behind each mean of a randomized policy; at least 2
 * @seed: of the edits and of the policies
 * @effects: one for each policy
 * @nr_effects: length of @effects
 * @replays: so far, for progress
 */
struct pl_study {
	struct pl_trace *trace;
	struct pl_trace *other_trace;
	struct pl_sequence original;
	struct pl_sequence other;
	u32 capacity;
	long edits;
	unsigned int kinds;
	u32 trials;
	u32 search;
	u32 runs;
	u64 seed;
	struct pl_effect *effects;
	size_t nr_effects;
	u64 replays;
};

#define PL_MAX_DISTANCE 20000

/* No result depends on the number of threads. */
int pl_study_run(struct pl_study *study, struct pl_error *error);

void pl_study_print(const struct pl_study *study, FILE *out);
void pl_study_json(const struct pl_study *study, FILE *out);

#endif /* _PL_SMOOTH_STUDY_H */
