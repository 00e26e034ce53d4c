// SPDX-License-Identifier: GPL-2.0
/*
 * Plots as text. On a colour terminal that speaks UTF-8 a cell is a Braille
 * pattern of eight dots; elsewhere each series has an ASCII character.
 */
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "plot/scale.h"

#define ROWS 21
#define MARGIN 8 /* for the labels of the vertical axis */
#define MIN_COLUMNS 40
#define MAX_COLUMNS 120
#define DOTS_ACROSS 2
#define DOTS_DOWN 4

struct cell {
	const struct pl_series *series; /* drawn here last, or NULL */
	u8 dots;
	bool rule;
};

struct screen {
	const struct pl_plot *plot;
	FILE *out;
	bool rich;
	int columns;
	struct pl_scale x;
	struct pl_scale y;
	struct cell cells[ROWS][MAX_COLUMNS];
};

static bool is_rich(FILE *out)
{
	const char *term = getenv("TERM"), *plain = getenv("NO_COLOR");
	locale_t locale;
	bool utf8;

	if (!isatty(fileno(out)) || (plain && *plain) || !term ||
	    !strcmp(term, "dumb"))
		return false;
	locale = newlocale(LC_CTYPE_MASK, "", NULL);
	if (!locale)
		return false;
	utf8 = !strcmp(nl_langinfo_l(CODESET, locale), "UTF-8");
	freelocale(locale);
	return utf8;
}

static int width_of(FILE *out)
{
	struct winsize size;

	if (ioctl(fileno(out), TIOCGWINSZ, &size) || !size.ws_col)
		return 80;
	return min_t(int, max_t(int, size.ws_col, MIN_COLUMNS), MAX_COLUMNS);
}

static int dot_x(const struct screen *screen, double value)
{
	return lround(pl_scale_place(&screen->x, value) *
		      (screen->columns * DOTS_ACROSS - 1));
}

/* The range runs from the middle of the last row to that of the first. */
static int dot_y(const struct screen *screen, double value)
{
	return lround((1 - pl_scale_place(&screen->y, value)) * (ROWS - 1) *
		      DOTS_DOWN) + DOTS_DOWN / 2;
}

static void draw_segment(struct screen *screen, const struct pl_series *series,
			 struct pl_point from, struct pl_point to)
{
	static const u8 braille[DOTS_ACROSS][DOTS_DOWN] = {
		{ 0x01, 0x02, 0x04, 0x40 }, { 0x08, 0x10, 0x20, 0x80 },
	};
	int x0 = dot_x(screen, from.x), dx = dot_x(screen, to.x) - x0;
	int y0 = dot_y(screen, from.y), dy = dot_y(screen, to.y) - y0;
	int i, steps = max(abs(dx), abs(dy)) ?: 1;

	for (i = 0; i <= steps; i++) {
		int x = x0 + lround((double)dx * i / steps);
		int y = y0 + lround((double)dy * i / steps);
		struct cell *cell = &screen->cells[y / DOTS_DOWN][x / DOTS_ACROSS];

		cell->series = series;
		cell->dots |= braille[x % DOTS_ACROSS][y % DOTS_DOWN];
	}
}

static void draw_series(struct screen *screen, const struct pl_series *series)
{
	size_t i;

	for (i = 0; i < series->len; i++) {
		struct pl_point from = series->points[i ? i - 1 : 0];
		struct pl_point to = series->points[i], corner = from;

		if (series->shape == PL_SHAPE_STEPS ||
		    series->shape == PL_SHAPE_BARS)
			corner.x = to.x;
		draw_segment(screen, series, from, corner);
		draw_segment(screen, series, corner, to);
	}
}

static void put_cell(const struct screen *screen, struct cell cell)
{
	/* The nearest of a terminal's 256 colours to pl_ink_color()'s. */
	static const u8 colors[] = { 32, 166, 36, 175, 214, 117 };
	static const char glyphs[] = "*o+x#@%=~&^$";
	u32 ink = cell.series ? cell.series->ink : PL_INK_PLAIN;
	FILE *out = screen->out;

	if (!cell.series) {
		putc(cell.rule ? ':' : ' ', out);
	} else if (!screen->rich) {
		putc(ink == PL_INK_PLAIN ? '.' : glyphs[ink % strlen(glyphs)], out);
	} else {
		if (ink != PL_INK_PLAIN)
			fprintf(out, "\033[38;5;%um", colors[ink % ARRAY_SIZE(colors)]);
		/* U+2800 + dots */
		fprintf(out, "\xe2%c%c\033[39m", 0xa0 | cell.dots >> 6,
			0x80 | (cell.dots & 0x3f));
	}
}

static void put_row(const struct screen *screen, int row)
{
	const struct cell *cells = screen->cells[row];
	struct pl_short_text label = {};
	int i, len = screen->columns;

	for (i = 0; i < (int)screen->y.nr_ticks; i++)
		if (dot_y(screen, screen->y.ticks[i]) / DOTS_DOWN == row)
			label = pl_tick_text(screen->y.axis, screen->y.ticks[i]);
	fprintf(screen->out, "%*s %c", MARGIN - 2, label.text,
		label.text[0] ? '+' : '|');
	while (len && !cells[len - 1].series && !cells[len - 1].rule)
		len--;
	for (i = 0; i < len; i++)
		put_cell(screen, cells[i]);
	putc('\n', screen->out);
}

static void put_x_labels(const struct screen *screen, bool in_bytes)
{
	const struct pl_axis *axis = screen->x.axis;
	unsigned int i;
	int column = 0;

	for (i = 0; i < screen->x.nr_ticks; i++) {
		double tick = screen->x.ticks[i];
		struct pl_short_text label = in_bytes ?
			pl_memory_text(tick, axis->page_size) :
			pl_tick_text(axis, tick);
		int len = strlen(label.text);
		int start = MARGIN + min(dot_x(screen, tick) / DOTS_ACROSS - len / 2,
					 screen->columns - len);

		if (start > column)
			column += fprintf(screen->out, "%*s%s", start - column,
					  "", label.text);
	}
	putc('\n', screen->out);
}

static void put_x_axis(const struct screen *screen)
{
	const struct pl_axis *axis = screen->x.axis;
	char line[MAX_COLUMNS + 1] = {};
	unsigned int i;

	memset(line, '-', screen->columns);
	for (i = 0; i < screen->x.nr_ticks; i++)
		line[dot_x(screen, screen->x.ticks[i]) / DOTS_ACROSS] = '+';
	fprintf(screen->out, "%*s%s\n", MARGIN, "+", line);
	put_x_labels(screen, false);
	if (axis->page_size)
		put_x_labels(screen, true);
	fprintf(screen->out, "%*s\n",
		MARGIN + (screen->columns + (int)strlen(axis->label)) / 2,
		axis->label);
}

static void put_key(const struct screen *screen, struct cell key,
		    const char *name, int *column)
{
	int width = strlen(name) + 6;

	if (*column + width > screen->columns) {
		fprintf(screen->out, "\n%*s", MARGIN - 3, "");
		*column = 0;
	}
	*column += width;
	fputs("   ", screen->out);
	put_cell(screen, key);
	put_cell(screen, key);
	putc(' ', screen->out);
	pl_put_safe(name, screen->out);
}

static void put_legend(const struct screen *screen)
{
	const struct pl_plot *plot = screen->plot;
	int column = screen->columns;
	size_t i;

	for (i = 0; i < plot->nr_series; i++)
		put_key(screen, (struct cell){ &plot->series[i], .dots = 0x36 },
			plot->series[i].name, &column);
	for (i = 0; i < PL_MAX_RULES; i++)
		if (pl_rule_shows(&plot->rules[i], &screen->x))
			put_key(screen, (struct cell){ .rule = true },
				plot->rules[i].label, &column);
	putc('\n', screen->out);
}

void pl_plot_print(const struct pl_plot *plot, FILE *out)
{
	struct screen screen = {
		.plot = plot,
		.out = out,
		.rich = is_rich(out),
		.columns = width_of(out) - MARGIN - 1,
		.y = pl_scale_y(plot, 5),
	};
	size_t i;
	int row;

	screen.x = pl_scale_x(plot, screen.columns / 10);
	for (i = 0; i < PL_MAX_RULES; i++) {
		int column = dot_x(&screen, plot->rules[i].x) / DOTS_ACROSS;

		if (pl_rule_shows(&plot->rules[i], &screen.x))
			for (row = 0; row < ROWS; row++)
				screen.cells[row][column].rule = true;
	}
	/* The first series comes out on top. */
	for (i = plot->nr_series; i--;)
		draw_series(&screen, &plot->series[i]);

	fprintf(out, "%s\n", plot->y.label);
	for (row = 0; row < ROWS; row++)
		put_row(&screen, row);
	put_x_axis(&screen);
	put_legend(&screen);
}
