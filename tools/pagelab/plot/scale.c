// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "plot/scale.h"

/* Keeps a tick at the very end of a range from being rounded out of it. */
#define SLACK (1 + 1e-9)

#define short_text(...)							\
	({								\
		struct pl_short_text _short;				\
									\
		snprintf(_short.text, sizeof(_short.text), __VA_ARGS__); \
		_short;							\
	})

/* The least round step of at least @least: round in bytes, if there are any. */
static double round_step(const struct pl_axis *axis, double least)
{
	double power;

	if (axis->unit == PL_UNIT_COUNT)
		least = fmax(least, 1);
	if (axis->page_size)
		return exp2(ceil(log2(least)));
	power = pow(10, floor(log10(least)));
	if (least <= power * SLACK)
		return power;
	if (least <= 2 * power * SLACK)
		return 2 * power;
	return least <= 5 * power * SLACK ? 5 * power : 10 * power;
}

static void linear_ticks(struct pl_scale *scale, unsigned int gaps, bool extend)
{
	double step = round_step(scale->axis, scale->max / gaps);
	unsigned int i;

	if (extend)
		scale->max = ceil(scale->max / step / SLACK) * step;
	for (i = 0; i <= gaps && i * step <= scale->max * SLACK; i++)
		scale->ticks[scale->nr_ticks++] = i * step;
}

static void add_tick(struct pl_scale *scale, double value)
{
	if (value * SLACK >= scale->min && value <= scale->max * SLACK &&
	    scale->nr_ticks < ARRAY_SIZE(scale->ticks))
		scale->ticks[scale->nr_ticks++] = value;
}

static void log_ticks(struct pl_scale *scale, unsigned int gaps)
{
	double base = scale->axis->page_size ? 2 : 10;
	double powers = log(scale->max / scale->min) / log(base);
	double factor = pow(base, ceil(powers / gaps)), tick;

	for (tick = 1; tick <= scale->max * SLACK; tick *= factor) {
		add_tick(scale, tick);
		if (base == 10 && 3 * powers <= gaps) {
			add_tick(scale, 2 * tick);
			add_tick(scale, 5 * tick);
		}
	}
}

static struct pl_scale fit(const struct pl_plot *plot, bool vertical,
			   unsigned int gaps)
{
	const struct pl_axis *axis = vertical ? &plot->y : &plot->x;
	struct pl_scale scale = { .axis = axis, .min = INFINITY };
	size_t s, i;

	for (s = 0; s < plot->nr_series; s++) {
		const struct pl_point *points = plot->series[s].points;

		for (i = 0; i < plot->series[s].len; i++) {
			double value = vertical ? points[i].y : points[i].x;

			scale.min = fmin(scale.min, value);
			scale.max = fmax(scale.max, value);
		}
	}
	scale.max = scale.max > 0 ? scale.max : 1;
	if (axis->log) {
		scale.max = fmax(scale.max, 2);
		scale.min = fmax(fmin(scale.min, scale.max / 2), 1);
		log_ticks(&scale, gaps);
	} else {
		scale.min = 0;
		linear_ticks(&scale, gaps, vertical);
	}
	return scale;
}

struct pl_scale pl_scale_x(const struct pl_plot *plot, unsigned int gaps)
{
	return fit(plot, false, gaps);
}

struct pl_scale pl_scale_y(const struct pl_plot *plot, unsigned int gaps)
{
	return fit(plot, true, gaps);
}

double pl_scale_place(const struct pl_scale *scale, double value)
{
	value = fmin(fmax(value, scale->min), scale->max);
	if (scale->axis->log)
		return log(value / scale->min) / log(scale->max / scale->min);
	return value / scale->max;
}

static struct pl_short_text grouped(u64 n)
{
	struct pl_short_text digits = short_text("%llu", n), result = {};
	size_t left = strlen(digits.text), len = 0;
	const char *digit = digits.text;

	while (left--) {
		result.text[len++] = *digit++;
		if (left && left % 3 == 0)
			result.text[len++] = ',';
	}
	return result;
}

struct pl_short_text pl_value_text(enum pl_unit unit, double value)
{
	if (unit == PL_UNIT_SHARE)
		return short_text("%.*f%%", value >= 0.01 || !value ? 1 :
					    value >= 0.001 ? 2 :
					    value >= 0.0001 ? 3 : 4,
				  100 * value);
	return grouped(value + 0.5);
}

struct pl_short_text pl_tick_text(const struct pl_axis *axis, double value)
{
	static const char *const prefixes[] = { "", "k", "M", "G", "T" };
	size_t i;

	if (axis->unit == PL_UNIT_SHARE)
		return short_text("%g%%", 100 * value);
	if (axis->page_size)
		return grouped(value);
	for (i = 0; value >= 1000 && i + 1 < ARRAY_SIZE(prefixes); i++)
		value /= 1000;
	return short_text("%g%s", value, prefixes[i]);
}

struct pl_short_text pl_memory_text(double pages, u32 page_size)
{
	struct pl_short_text size = pl_bytes_text(pages * page_size);
	int len = strspn(size.text, "0123456789.");

	if (!size.text[len])
		return short_text("%.20s B", size.text);
	return short_text("%.*s %ciB", min(len, 20), size.text, size.text[len]);
}
