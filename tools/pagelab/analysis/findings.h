/* SPDX-License-Identifier: GPL-2.0 */
/* An analysis in words, the same for the terminal and for the report. */
#ifndef _PL_ANALYSIS_FINDINGS_H
#define _PL_ANALYSIS_FINDINGS_H

#include "analysis/locality.h"

#define PL_NR_FINDINGS 9

/**
 * struct pl_finding - a bound beside what was observed
 * @heading: of the group that it opens, or NULL
 * @what: the quantity
 * @observed: its value on the trace
 * @bound: such as "at least 12.50"
 * @source: the theorem
 */
struct pl_finding {
	const char *heading;
	const char *what;
	char observed[32];
	char bound[64];
	const char *source;
};

void pl_findings(const struct pl_analysis *analysis,
		 struct pl_finding findings[PL_NR_FINDINGS]);

#endif /* _PL_ANALYSIS_FINDINGS_H */
