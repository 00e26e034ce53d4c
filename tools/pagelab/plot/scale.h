/* SPDX-License-Identifier: GPL-2.0 */
/* An axis fitted to a plot's data: its range, ticks and their labels. */
#ifndef _PL_PLOT_SCALE_H
#define _PL_PLOT_SCALE_H

#include "plot/plot.h"
#include "util/text.h"

#define PL_MAX_TICKS 12

struct pl_scale {
	const struct pl_axis *axis;
	double min;
	double max;
	double ticks[PL_MAX_TICKS + 1];
	unsigned int nr_ticks;
};

/* With at most @gaps gaps between ticks, from 2 up to PL_MAX_TICKS. */
struct pl_scale pl_scale_x(const struct pl_plot *plot, unsigned int gaps);
struct pl_scale pl_scale_y(const struct pl_plot *plot, unsigned int gaps);

/* Where @value lies: 0 at the start of the range, 1 at its end. */
double pl_scale_place(const struct pl_scale *scale, double value);

static inline bool pl_rule_shows(const struct pl_rule *rule,
				 const struct pl_scale *x)
{
	return rule->label && rule->x >= x->min && rule->x <= x->max;
}

/* "20k", "2.5%": a tick, short. */
struct pl_short_text pl_tick_text(const struct pl_axis *axis, double value);

/* "20,480", "2.53%": any value, in full. */
struct pl_short_text pl_value_text(enum pl_unit unit, double value);

/* "64 KiB", "1.5 GiB" */
struct pl_short_text pl_memory_text(double pages, u32 page_size);

#endif /* _PL_PLOT_SCALE_H */
