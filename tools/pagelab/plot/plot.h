/* SPDX-License-Identifier: GPL-2.0 */
/* Plots, drawn as SVG or in a terminal. Names in them stay mere text. */
#ifndef _PL_PLOT_PLOT_H
#define _PL_PLOT_PLOT_H

#include <pagelab/port.h>

#define PL_MAX_RULES 2

/* The ink of a reference such as OPT: that of the text. */
#define PL_INK_PLAIN U32_MAX

enum pl_unit {
	PL_UNIT_COUNT,
	PL_UNIT_REAL,
	PL_UNIT_SHARE, /* 1 is shown as 100% */
};

/**
 * struct pl_axis - its range follows from the data
 * @label: what it measures
 * @unit: of the values
 * @log: logarithmic, for values of at least 1; else it starts at 0
 * @page_size: if not 0, the values count pages and are also shown in bytes
 */
struct pl_axis {
	const char *label;
	enum pl_unit unit;
	bool log;
	u32 page_size;
};

enum pl_shape {
	PL_SHAPE_LINE, /* known everywhere */
	PL_SHAPE_AREA, /* the same, shaded below */
	PL_SHAPE_POINTS, /* known at the points, which are marked and joined */
	PL_SHAPE_DOTTED, /* a bound */
	PL_SHAPE_STEPS, /* each value holds up to the next point */
	PL_SHAPE_BARS, /* the same, filled; the last point only ends a bar */
};

struct pl_point {
	double x;
	double y;
};

/**
 * struct pl_series
 * @name: for the legend
 * @shape: how it is drawn
 * @ink: picks the colour and the marker; or PL_INK_PLAIN
 * @points: from left to right
 * @len: length of @points
 * @room: of @points
 */
struct pl_series {
	const char *name;
	enum pl_shape shape;
	u32 ink;
	struct pl_point *points;
	size_t len;
	size_t room;
};

/* A vertical line, if it has a label and lies in the range. */
struct pl_rule {
	const char *label;
	double x;
};

/**
 * struct pl_plot - its strings are the caller's
 * @title: says what it shows
 * @x: the horizontal axis
 * @y: the vertical one
 * @low: half the usual height will do
 * @rules: places to point out
 * @series: see pl_plot_series()
 * @nr_series: length of @series
 */
struct pl_plot {
	const char *title;
	struct pl_axis x;
	struct pl_axis y;
	bool low;
	struct pl_rule rules[PL_MAX_RULES];
	struct pl_series *series;
	size_t nr_series;
};

/* Starts a series, to which pl_plot_point() adds. */
void pl_plot_series(struct pl_plot *plot, const char *name, enum pl_shape shape,
		    u32 ink);
void pl_plot_point(struct pl_plot *plot, double x, double y);
void pl_plot_free(struct pl_plot *plot);

/* With colour and finer dots if @out is a terminal that has them. */
void pl_plot_print(const struct pl_plot *plot, FILE *out);

/* A whole SVG file, and an element for an HTML page that takes its colours. */
void pl_plot_svg_file(const struct pl_plot *plot, FILE *out);
void pl_plot_svg_element(const struct pl_plot *plot, FILE *out);

/* A colour for CSS or SVG, which the colour-blind can tell from the others. */
const char *pl_ink_color(u32 ink);

#endif /* _PL_PLOT_PLOT_H */
