// SPDX-License-Identifier: GPL-2.0
#include "plot/plot.h"
#include "util/memory.h"

void pl_plot_series(struct pl_plot *plot, const char *name, enum pl_shape shape,
		    u32 ink)
{
	plot->series = pl_realloc(plot->series, plot->nr_series + 1,
				  sizeof(*plot->series));
	plot->series[plot->nr_series++] =
		(struct pl_series){ .name = name, .shape = shape, .ink = ink };
}

void pl_plot_point(struct pl_plot *plot, double x, double y)
{
	struct pl_series *series = &plot->series[plot->nr_series - 1];

	pl_make_room(series->points, series->room, series->len + 1);
	series->points[series->len++] = (struct pl_point){ x, y };
}

void pl_plot_free(struct pl_plot *plot)
{
	while (plot->nr_series)
		free(plot->series[--plot->nr_series].points);
	free(plot->series);
	plot->series = NULL;
}

const char *pl_ink_color(u32 ink)
{
	/* Okabe and Ito's palette, but for the yellow, which is lost on white. */
	static const char *const colors[] = {
		"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
	};

	return ink == PL_INK_PLAIN ? "currentColor" :
				     colors[ink % ARRAY_SIZE(colors)];
}
