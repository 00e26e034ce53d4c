// SPDX-License-Identifier: GPL-2.0
/* Plots as SVG, with attributes alone: they need no style sheet or script. */
#include <math.h>

#include "plot/markup.h"
#include "plot/scale.h"

#define WIDTH 800
#define PLOT_HEIGHT 280
#define LEFT 78
#define RIGHT (WIDTH - 32)
#define LINE_HEIGHT 20
#define CHAR_WIDTH 7.4 /* generous, for the font is the reader's */
#define KEY_WIDTH 30
#define MAX_TITLE_CHARS 84

#define FAINT "stroke=\"currentColor\" stroke-opacity="

/**
 * struct canvas - a plot being drawn
 * @plot: what to draw
 * @out: where
 * @x: the horizontal scale
 * @y: the vertical one
 * @legend: the baseline of the legend's first row
 * @top: of the area inside the axes
 * @bottom: likewise
 * @height: of the whole
 */
struct canvas {
	const struct pl_plot *plot;
	FILE *out;
	struct pl_scale x;
	struct pl_scale y;
	int legend;
	int top;
	int bottom;
	int height;
};

static double x_at(const struct canvas *canvas, double value)
{
	return LEFT + pl_scale_place(&canvas->x, value) * (RIGHT - LEFT);
}

static double y_at(const struct canvas *canvas, double value)
{
	return canvas->bottom - pl_scale_place(&canvas->y, value) *
				(canvas->bottom - canvas->top);
}

static void note(const struct canvas *canvas, double x, double y,
		 const char *attributes, const char *string)
{
	fprintf(canvas->out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
	pl_put_markup(string, canvas->out);
	fputs("</text>\n", canvas->out);
}

/* The legend's entry for the series with this @index, from its first row. */
static struct pl_point legend_place(const struct pl_plot *plot, size_t index)
{
	struct pl_point place = { LEFT, 0 };
	size_t i;

	for (i = 0;; i++) {
		double width = KEY_WIDTH + 18 +
			       CHAR_WIDTH * strlen(plot->series[i].name);

		if (place.x > LEFT && place.x + width > WIDTH)
			place = (struct pl_point){ LEFT, place.y + LINE_HEIGHT };
		if (i == index)
			return place;
		place.x += width;
	}
}

static struct canvas lay_out(const struct pl_plot *plot, int legend, FILE *out)
{
	struct canvas canvas = {
		.plot = plot,
		.out = out,
		.x = pl_scale_x(plot, 9),
		.y = pl_scale_y(plot, plot->low ? 3 : 6),
		.legend = legend,
		.top = legend + LINE_HEIGHT,
	};

	if (plot->nr_series)
		canvas.top += legend_place(plot, plot->nr_series - 1).y;
	canvas.bottom = canvas.top + PLOT_HEIGHT / (plot->low ? 2 : 1);
	canvas.height = canvas.bottom + (plot->x.page_size ? 68 : 52);
	return canvas;
}

static void draw_x_axis(const struct canvas *canvas)
{
	const struct pl_axis *axis = canvas->x.axis;
	unsigned int i;

	for (i = 0; i < canvas->x.nr_ticks; i++) {
		double tick = canvas->x.ticks[i], x = x_at(canvas, tick);

		fprintf(canvas->out, "<path d=\"M%.1f %dV%d\" " FAINT "\".1\"/>\n",
			x, canvas->top, canvas->bottom + 4);
		note(canvas, x, canvas->bottom + 19, "text-anchor=\"middle\"",
		     pl_tick_text(axis, tick).text);
		if (axis->page_size)
			note(canvas, x, canvas->bottom + 35,
			     "text-anchor=\"middle\" font-size=\"11\" opacity=\".7\"",
			     pl_memory_text(tick, axis->page_size).text);
	}
	fprintf(canvas->out, "<path d=\"M%d %dH%d\" " FAINT "\".6\"/>\n", LEFT,
		canvas->bottom, RIGHT);
	note(canvas, (LEFT + RIGHT) / 2, canvas->height - 10,
	     "class=\"axis\" text-anchor=\"middle\"", axis->label);
}

static void draw_y_axis(const struct canvas *canvas)
{
	unsigned int i;

	for (i = 0; i < canvas->y.nr_ticks; i++) {
		double tick = canvas->y.ticks[i], y = y_at(canvas, tick);

		fprintf(canvas->out, "<path d=\"M%d %.1fH%d\" " FAINT "\".1\"/>\n",
			LEFT - 4, y, RIGHT);
		note(canvas, LEFT - 8, y + 4, "text-anchor=\"end\"",
		     pl_tick_text(canvas->y.axis, tick).text);
	}
	note(canvas, -(canvas->top + canvas->bottom) / 2, 20,
	     "class=\"axis\" text-anchor=\"middle\" transform=\"rotate(-90)\"",
	     canvas->y.axis->label);
}

/* A label stands on the side away from the other rule, if it fits there. */
static void label_rule(const struct canvas *canvas, size_t index, int y)
{
	const struct pl_rule *rule = &canvas->plot->rules[index];
	const struct pl_rule *other = &canvas->plot->rules[!index];
	double x = x_at(canvas, rule->x), width = 6 + CHAR_WIDTH * strlen(rule->label);

	if (x + width > WIDTH || (pl_rule_shows(other, &canvas->x) &&
				  other->x > rule->x && x - width > LEFT))
		note(canvas, x - 6, y, "class=\"rule\" text-anchor=\"end\"",
		     rule->label);
	else
		note(canvas, x + 6, y, "class=\"rule\"", rule->label);
}

/* Whether the first series, if it is a curve, runs near the top at @x. */
static bool crowded(const struct canvas *canvas, double x)
{
	const struct pl_series *series = canvas->plot->series;
	size_t i = 0;

	if (!canvas->plot->nr_series || !series->len ||
	    series->shape == PL_SHAPE_BARS)
		return false;
	while (i + 1 < series->len && series->points[i].x < x)
		i++;
	return pl_scale_place(&canvas->y, series->points[i].y) > 0.75;
}

static void draw_rules(const struct canvas *canvas)
{
	const struct pl_rule *rules = canvas->plot->rules;
	int high = canvas->top, low = canvas->bottom + 8;
	size_t i;

	for (i = 0; i < PL_MAX_RULES; i++)
		if (pl_rule_shows(&rules[i], &canvas->x))
			fprintf(canvas->out,
				"<path d=\"M%.1f %dV%d\" stroke-dasharray=\"3 3\" " FAINT "\".55\"/>\n",
				x_at(canvas, rules[i].x), canvas->top, canvas->bottom);
	for (i = 0; i < PL_MAX_RULES; i++)
		if (pl_rule_shows(&rules[i], &canvas->x))
			label_rule(canvas, i, crowded(canvas, rules[i].x) ?
					      (low -= 16) : (high += 16));
}

/* Markers differ too, so that colour is never the only clue. */
static void start_marker(FILE *out, u32 ink, double x, double y)
{
	static const char *const shapes[] = {
		"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
		"m-2.8-2.8h5.6v5.6h-5.6z",
		"m0-4l3.8 6.6h-7.6z",
		"m0-4l4 4l-4 4l-4-4z",
		"m0 4l3.8-6.6h-7.6z",
		"m-1.2-4h2.4v2.8h2.8v2.4h-2.8v2.8h-2.4v-2.8h-2.8v-2.4h2.8z",
		"m4 0l-6.6 3.8v-7.6z",
	};

	fprintf(out, "<path d=\"M%.1f %.1f%s\">", x, y,
		shapes[ink == PL_INK_PLAIN ? 0 : ink % ARRAY_SIZE(shapes)]);
}

/* Ends a path's data, and gives it the stroke of @series. */
static void end_line(FILE *out, const struct pl_series *series)
{
	if (series->shape == PL_SHAPE_AREA) {
		fputs("z\" opacity=\".22\"/>\n", out);
		return;
	}
	fprintf(out, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\"%s/>\n",
		pl_ink_color(series->ink),
		series->shape == PL_SHAPE_DOTTED ? " stroke-dasharray=\"2 3\"" :
		series->ink == PL_INK_PLAIN ? " stroke-dasharray=\"7 3\"" : "");
}

static void draw_key(const struct canvas *canvas, size_t index)
{
	const struct pl_series *series = &canvas->plot->series[index];
	struct pl_point at = legend_place(canvas->plot, index);
	double y = canvas->legend + at.y;

	if (series->shape == PL_SHAPE_BARS) {
		fprintf(canvas->out, "<path d=\"M%.1f %.1fh24v10h-24z\"/>\n",
			at.x, y - 9);
	} else if (series->shape == PL_SHAPE_AREA) {
		fprintf(canvas->out, "<path d=\"M%.1f %.1fh24v10h-24", at.x, y - 9);
		end_line(canvas->out, series);
	} else {
		fprintf(canvas->out, "<path d=\"M%.1f %.1fh24", at.x, y - 4);
		end_line(canvas->out, series);
	}
	if (series->shape == PL_SHAPE_POINTS) {
		start_marker(canvas->out, series->ink, at.x + 12, y - 4);
		fputs("</path>\n", canvas->out);
	}
	note(canvas, at.x + KEY_WIDTH, y, "fill=\"currentColor\"", series->name);
}

static void draw_line(const struct canvas *canvas, const struct pl_series *series)
{
	size_t i;

	fputs("<path d=\"", canvas->out);
	for (i = 0; i < series->len; i++)
		fprintf(canvas->out,
			!i ? "M%.1f %.1f" :
			series->shape == PL_SHAPE_STEPS ? "H%.1fV%.1f" : "L%.1f %.1f",
			x_at(canvas, series->points[i].x),
			y_at(canvas, series->points[i].y));
	if (series->shape == PL_SHAPE_AREA && series->len)
		fprintf(canvas->out, "V%dH%.1f", canvas->bottom,
			x_at(canvas, series->points[0].x));
	end_line(canvas->out, series);
}

/* Ends a marker or a bar with what a pointer over it shows. */
static void end_with_tip(const struct canvas *canvas,
			 const struct pl_series *series,
			 const struct pl_point *point)
{
	const struct pl_plot *plot = canvas->plot;

	fputs("<title>", canvas->out);
	pl_put_markup(series->name, canvas->out);
	fprintf(canvas->out, ": %s at %s",
		pl_value_text(plot->y.unit, point->y).text,
		pl_value_text(plot->x.unit, point->x).text);
	if (series->shape == PL_SHAPE_BARS && point[1].x > point->x + 1)
		fprintf(canvas->out, " to %s",
			pl_value_text(plot->x.unit, point[1].x - 1).text);
	fputs("</title></path>\n", canvas->out);
}

static void draw_markers(const struct canvas *canvas,
			 const struct pl_series *series)
{
	double last = -INFINITY;
	size_t i;

	for (i = 0; i < series->len; i++) {
		const struct pl_point *point = &series->points[i];

		if (x_at(canvas, point->x) < last + 8)
			continue;
		last = x_at(canvas, point->x);
		start_marker(canvas->out, series->ink, last,
			     y_at(canvas, point->y));
		end_with_tip(canvas, series, point);
	}
}

static void draw_bars(const struct canvas *canvas, const struct pl_series *series)
{
	size_t i;

	for (i = 0; i + 1 < series->len; i++) {
		const struct pl_point *point = &series->points[i];
		double left = x_at(canvas, point->x) + 0.5;

		if (!point->y)
			continue;
		fprintf(canvas->out, "<path d=\"M%.1f %dV%.1fH%.1fV%dz\">", left,
			canvas->bottom,
			fmin(y_at(canvas, point->y), canvas->bottom - 1),
			fmax(x_at(canvas, point[1].x) - 0.5, left + 1),
			canvas->bottom);
		end_with_tip(canvas, series, point);
	}
}

static void draw_series(const struct canvas *canvas, size_t index)
{
	const struct pl_series *series = &canvas->plot->series[index];

	fprintf(canvas->out, "<g class=\"series\" fill=\"%s\">\n",
		pl_ink_color(series->ink));
	draw_key(canvas, index);
	if (series->shape == PL_SHAPE_BARS)
		draw_bars(canvas, series);
	else
		draw_line(canvas, series);
	if (series->shape == PL_SHAPE_POINTS)
		draw_markers(canvas, series);
	fputs("</g>\n", canvas->out);
}

/* Ends the start tag of the <svg> element. */
static void describe(const struct canvas *canvas)
{
	fprintf(canvas->out,
		" viewBox=\"0 0 %d %d\" fill=\"currentColor\" stroke-linejoin=\"round\"",
		WIDTH, canvas->height);
	fputs(" font-family=\"system-ui,sans-serif\" font-size=\"13\"", canvas->out);
	fputs(" role=\"img\" aria-label=\"", canvas->out);
	pl_put_markup(canvas->plot->title, canvas->out);
	fputs("\">\n", canvas->out);
}

static void draw(const struct canvas *canvas)
{
	size_t i;

	draw_x_axis(canvas);
	draw_y_axis(canvas);
	for (i = 0; i < canvas->plot->nr_series; i++)
		draw_series(canvas, i);
	draw_rules(canvas);
	fputs("</svg>\n", canvas->out);
}

void pl_plot_svg_element(const struct pl_plot *plot, FILE *out)
{
	struct canvas canvas = lay_out(plot, 16, out);

	fputs("<svg", out);
	describe(&canvas);
	draw(&canvas);
}

void pl_plot_svg_file(const struct pl_plot *plot, FILE *out)
{
	struct canvas canvas = lay_out(plot, 54, out);

	fprintf(out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" color=\"#1f2328\"",
		WIDTH, canvas.height);
	describe(&canvas);
	fputs("<rect width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n", out);
	note(&canvas, LEFT, 28,
	     strlen(plot->title) > MAX_TITLE_CHARS ? "font-size=\"11\"" :
		"font-size=\"15\" font-weight=\"600\"", plot->title);
	draw(&canvas);
}
