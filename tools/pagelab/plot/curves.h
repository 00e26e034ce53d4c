/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLOT_CURVES_H
#define _PL_PLOT_CURVES_H

#include "analysis/mrc.h"
#include "plot/plot.h"

/* An axis of capacities, also in bytes where the trace says what a page is. */
struct pl_axis pl_capacity_axis(const struct pl_trace *trace, bool log);

/* Whether the capacities span a range that a linear axis would squash. */
bool pl_mrc_wide(const struct pl_mrc *mrc);

/* The ink of each of @policies, the same in every plot. */
u32 pl_policy_ink(const struct pl_policy_list *policies, size_t policy);

/* Adds the series of one policy to a plot whose axes are set. */
void pl_plot_policy(struct pl_plot *plot, const struct pl_mrc *mrc, size_t policy);

/* The curves of all policies, with the knee of lru's as the first rule. */
struct pl_plot pl_plot_mrc(const struct pl_mrc *mrc, const struct pl_trace *trace);

#endif /* _PL_PLOT_CURVES_H */
