/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Where a plan's characteristic vector comes from. Both set @plan->ages, for
 * free(), and @plan->pages.
 */
#ifndef _PL_GEN_AGES_H
#define _PL_GEN_AGES_H

#include "gen/construct.h"
#include "trace/trace.h"

/* From counts with commas between, padded with zeros to @pages unless 0. */
int pl_ages_parse(struct pl_plan *plan, const char *list, u64 pages,
		  struct pl_error *error);

/* From the requests of a trace. */
int pl_ages_measure(struct pl_plan *plan, const char *path,
		    const struct pl_trace_options *options,
		    struct pl_error *error);

#endif /* _PL_GEN_AGES_H */
