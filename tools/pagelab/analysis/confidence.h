/* SPDX-License-Identifier: GPL-2.0 */
/* How far the mean of some runs can be trusted. */
#ifndef _PL_ANALYSIS_CONFIDENCE_H
#define _PL_ANALYSIS_CONFIDENCE_H

#include <pagelab/port.h>

/* The 97.5th percentile of Student's t distribution. */
double pl_student_t(size_t degrees);

/* Half the width of the 95% confidence interval of a mean of @n > 1 values. */
double pl_margin(double deviation, size_t n);

#endif /* _PL_ANALYSIS_CONFIDENCE_H */
