/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded traces, in a form that references can follow without the trace model. */
#ifndef _PL_SELFTESTS_SCRIPT_H
#define _PL_SELFTESTS_SCRIPT_H

#include <pagelab/random.h>

#include "trace/build.h"

#define MAX_SET 4

struct step {
	enum { REQUEST, DROP, RESIZE } type;
	u32 n; /* of the pages, or the capacity */
	u64 pages[MAX_SET];
};

/* Pages 0 to warm - 1 are resident at first. */
struct script {
	u32 nr_pages;
	u32 max_set;
	u32 mark_every; /* steps, on average; or 0 */
	u32 warm;
	size_t len;
	u32 capacity;
	struct step *steps; /* for free() */
};

static inline struct script script_shape(u32 nr_pages, u32 max_set,
					 u32 mark_every, u32 warm, size_t len)
{
	return (struct script){ nr_pages, max_set, mark_every, warm, .len = len };
}

/* Draws the capacity and the steps. */
void script_draw(struct script *script, u64 seed);
struct pl_trace *script_trace(const struct script *script, u32 threads);

#endif /* _PL_SELFTESTS_SCRIPT_H */
