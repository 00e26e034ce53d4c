/* SPDX-License-Identifier: GPL-2.0 */
/* Traces made from a loaded one. They keep no names, times or sets. */
#ifndef _PL_ANALYSIS_DERIVE_H
#define _PL_ANALYSIS_DERIVE_H

#include "trace/trace.h"

struct pl_derived {
	struct pl_trace *trace;
	struct pl_span whole;
};

/*
 * Every event but resizes, for a share @rate of the pages, drawn by @seed.
 * Returns the share of the pages that it came to.
 */
double pl_derive_sample(struct pl_derived *sample, const struct pl_trace *trace,
			const struct pl_span *whole, double rate, u64 seed);

/*
 * The request sequence of the theorems, which know neither warm starts nor
 * drops: it starts cold, and a page that was dropped returns as a new one.
 * Resizes stay.
 */
void pl_derive_plain(struct pl_derived *plain, const struct pl_trace *trace,
		     const struct pl_span *whole);

void pl_derived_free(struct pl_derived *derived);

#endif /* _PL_ANALYSIS_DERIVE_H */
