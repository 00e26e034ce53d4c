/* SPDX-License-Identifier: GPL-2.0 */
/* All that pagelab analyze says of a trace. */
#ifndef _PL_ANALYSIS_PROFILE_H
#define _PL_ANALYSIS_PROFILE_H

#include "analysis/locality.h"

/**
 * struct pl_profile - the bounds on a trace, and what was observed
 * @trace: read to its end
 * @locality: that trace as the theorems see it
 * @analysis: at the first capacity
 * @epsilon: of the diffuse adversary
 * @epsilon_given: by the user; else it is the share of the hottest page
 * @diffuse: the ratios against that adversary
 * @handicap: against an OPT with less memory
 */
struct pl_profile {
	const struct pl_trace *trace;
	struct pl_locality locality;
	struct pl_analysis analysis;
	double epsilon;
	bool epsilon_given;
	struct pl_diffuse_bounds diffuse;
	struct pl_handicap handicap;
};

void pl_profile_print(const struct pl_profile *profile, FILE *out);
void pl_profile_json(const struct pl_profile *profile, FILE *out);

#endif /* _PL_ANALYSIS_PROFILE_H */
