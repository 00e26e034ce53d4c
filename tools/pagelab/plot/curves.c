// SPDX-License-Identifier: GPL-2.0
/* Miss-ratio curves as plots. */
#include <math.h>

#include "plot/curves.h"

/* Points of the exact curve: about one to a pixel. */
#define RESOLUTION 600

struct pl_axis pl_capacity_axis(const struct pl_trace *trace, bool log)
{
	bool sized = trace->source != PL_SOURCE_FILE || trace->options.page_size;

	return (struct pl_axis){
		.label = log ? "capacity in pages (log scale)" : "capacity in pages",
		.log = log,
		.page_size = sized ? trace->page_size : 0,
	};
}

bool pl_mrc_wide(const struct pl_mrc *mrc)
{
	const struct pl_capacity_list *sizes = &mrc->capacities;

	return sizes->pages[sizes->len - 1] / sizes->pages[0] > 40;
}

u32 pl_policy_ink(const struct pl_policy_list *policies, size_t policy)
{
	u32 ink = 0;

	if (pl_is_opt(policies->names[policy]))
		return PL_INK_PLAIN;
	while (policy--)
		ink += !pl_is_opt(policies->names[policy]);
	return ink;
}

static void add_exact(struct pl_plot *plot, const struct pl_mrc *mrc)
{
	double low = mrc->capacities.pages[0];
	double high = mrc->capacities.pages[mrc->capacities.len - 1];
	u32 i, last = 0;

	for (i = 0; i <= RESOLUTION; i++) {
		double part = (double)i / RESOLUTION;
		u32 k = round(plot->x.log ? low * pow(high / low, part) :
					    low + (high - low) * part);

		if (k != last)
			pl_plot_point(plot, k,
				      pl_mrc_ratio(mrc, pl_curve_faults(&mrc->lru, k)));
		last = k;
	}
}

void pl_plot_policy(struct pl_plot *plot, const struct pl_mrc *mrc, size_t policy)
{
	const struct pl_capacity_list *sizes = &mrc->capacities;
	const char *name = mrc->policies->names[policy];
	bool gaps = sizes->pages[sizes->len - 1] - sizes->pages[0] >= sizes->len;
	u32 ink = pl_policy_ink(mrc->policies, policy);
	size_t c;

	if (pl_is_lru(name) && gaps) {
		pl_plot_series(plot, name, PL_SHAPE_LINE, ink);
		add_exact(plot, mrc);
		return;
	}
	pl_plot_series(plot, name, PL_SHAPE_POINTS, ink);
	for (c = 0; c < sizes->len; c++) {
		const struct pl_mrc_point *point = pl_mrc_point(mrc, policy, c);

		if (point->known)
			pl_plot_point(plot, sizes->pages[c],
				      pl_mrc_ratio(mrc, point->faults));
	}
}

struct pl_plot pl_plot_mrc(const struct pl_mrc *mrc, const struct pl_trace *trace)
{
	struct pl_plot plot = {
		.title = "Miss ratio by capacity",
		.x = pl_capacity_axis(trace, !mrc->linear && pl_mrc_wide(mrc)),
		.y = { .label = "miss ratio", .unit = PL_UNIT_SHARE },
		.rules = { { "lru's knee", pl_curve_knee(&mrc->lru) } },
	};
	size_t p;

	for (p = 0; p < mrc->policies->len; p++)
		pl_plot_policy(&plot, mrc, p);
	return plot;
}
