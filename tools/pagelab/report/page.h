/* SPDX-License-Identifier: GPL-2.0 */
/* A report as one HTML page, which has no script and fetches nothing. */
#ifndef _PL_REPORT_PAGE_H
#define _PL_REPORT_PAGE_H

#include "plot/markup.h"
#include "plot/scale.h"
#include "report/survey.h"

void pl_page_write(const struct pl_survey *survey, FILE *out);

/* The rest is for its parts. */
extern const char pl_page_style[];

void pl_page_summary(const struct pl_survey *survey, FILE *out);
void pl_page_standings(const struct pl_survey *survey, FILE *out);
void pl_page_curve_table(const struct pl_survey *survey, FILE *out);
void pl_page_bound_table(const struct pl_survey *survey, FILE *out);
void pl_page_culprits(const struct pl_survey *survey, FILE *out);
void pl_page_curves(const struct pl_survey *survey, FILE *out);
void pl_page_timeline(const struct pl_survey *survey, FILE *out);
void pl_page_ages(const struct pl_survey *survey, FILE *out);
void pl_page_bounds(const struct pl_survey *survey, FILE *out);

/* As strings that last until the end of the statement. */
#define pl_count(n) (pl_value_text(PL_UNIT_COUNT, n).text)
#define pl_share(part, whole) \
	(pl_value_text(PL_UNIT_SHARE, (double)(part) / (whole)).text)

#endif /* _PL_REPORT_PAGE_H */
