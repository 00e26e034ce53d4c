/* SPDX-License-Identifier: GPL-2.0 */
/* A frame table: what a policy did at each step of a trace. */
#ifndef _PL_STEP_FRAMES_H
#define _PL_STEP_FRAMES_H

#include "trace/trace.h"

#define PL_MAX_FRAMES 256

enum pl_step_type { PL_STEP_REQUEST, PL_STEP_RESIZE, PL_STEP_DROP };

/**
 * struct pl_step - one event
 * @type: which
 * @at: pages requested before it
 * @pages: requested together, or dropped
 * @nr_pages: length of @pages
 * @capacity: once it is over
 */
struct pl_step {
	enum pl_step_type type;
	size_t at;
	const u32 *pages;
	u32 nr_pages;
	u32 capacity;
};

enum pl_item_type { PL_ITEM_GROUP, PL_ITEM_PAGE, PL_ITEM_GHOST, PL_ITEM_VALUE };

/* What one call of a struct pl_view showed. */
struct pl_state_item {
	enum pl_item_type type;
	char *name; /* of a group or a value */
	u32 page;
	u64 value; /* or the number that goes with the page */
};

/**
 * struct pl_outcome - how a policy came out of a step
 * @step: the step
 * @faults: in it
 * @frames: the page in each, or PL_NO_PAGE. A page keeps its frame unless a
 *	shrink takes that away.
 * @nr_frames: the capacity, or the trace's pages if those are fewer
 * @victims: in order
 * @nr_victims: length of @victims
 * @state: as the policy describes it
 * @nr_items: length of @state
 */
struct pl_outcome {
	struct pl_step step;
	u32 faults;
	u32 *frames;
	u32 nr_frames;
	u32 *victims;
	u32 nr_victims;
	struct pl_state_item *state;
	size_t nr_items;
};

/**
 * struct pl_lesson - what to step through
 * @trace: has been loaded
 * @whole: its one span
 * @capacity: at the start. With the resizes that apply, it must not call for
 *	more than PL_MAX_FRAMES frames.
 * @resizes: follow the trace's
 * @sets: serve each request as a set
 * @seed: of a randomized policy
 * @skip: pages requested before the first step that is kept
 * @count: the most steps to keep
 */
struct pl_lesson {
	struct pl_trace *trace;
	struct pl_span whole;
	u32 capacity;
	bool resizes;
	bool sets;
	u64 seed;
	u64 skip;
	u32 count;
};

/**
 * struct pl_frame_table - one policy's way through a lesson
 * @policy: set by the caller; may be "opt"
 * @faults: over all of the trace
 * @nr_steps: likewise
 * @rows: the steps that were kept
 * @nr_rows: length of @rows
 */
struct pl_frame_table {
	const char *policy;
	u64 faults;
	u64 nr_steps;
	struct pl_outcome *rows;
	size_t nr_rows;
};

/* Call pl_frame_table_free() even if this fails. */
int pl_frame_table_fill(struct pl_frame_table *table,
			const struct pl_lesson *lesson, struct pl_error *error);
void pl_frame_table_free(struct pl_frame_table *table);

#endif /* _PL_STEP_FRAMES_H */
