/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A trace's exact lru curve, from its warm pages on and with its drops. The
 * capacity is the curve's to vary, so resizes do not apply, and the pages of a
 * set are served one by one.
 */
#ifndef _PL_ANALYSIS_LRU_H
#define _PL_ANALYSIS_LRU_H

#include "analysis/curve.h"
#include "trace/trace.h"

/* For the @whole from pl_trace_load(). */
void pl_lru_curve(struct pl_curve *curve, const struct pl_trace *trace,
		  const struct pl_span *whole);

/* The same for a trace not yet read, in memory for its pages alone. */
int pl_lru_curve_read(struct pl_curve *curve, struct pl_trace *trace,
		      struct pl_error *error);

#endif /* _PL_ANALYSIS_LRU_H */
