// SPDX-License-Identifier: GPL-2.0
/* The page's plots. */
#include <math.h>

#include "plot/curves.h"
#include "report/page.h"

/* Up to so many pages each age has a bar; beyond, two to a doubling. */
#define FEW_PAGES 64
#define BAR_RATIO M_SQRT2

static void put_figure(struct pl_plot *plot, FILE *out)
{
	fputs("<figure>\n", out);
	pl_plot_svg_element(plot, out);
	fputs("</figure>\n", out);
	pl_plot_free(plot);
}

static struct pl_rule capacity_rule(const struct pl_survey *survey)
{
	const struct pl_history *history = &survey->history;

	return (struct pl_rule){
		history->least < history->most ? "mean capacity" : "capacity",
		survey->mean_capacity,
	};
}

void pl_page_curves(const struct pl_survey *survey, FILE *out)
{
	struct pl_plot plot = pl_plot_mrc(&survey->mrc, survey->trace);

	plot.rules[1] = capacity_rule(survey);
	put_figure(&plot, out);
}

static u32 ink_of(const struct pl_survey *survey, const char *policy)
{
	size_t p = 0;

	while (strcasecmp(survey->plotted.names[p], policy))
		p++;
	return pl_policy_ink(&survey->plotted, p);
}

struct time_unit {
	const char *label;
	double length;
};

/* The longest unit of which the timeline has a few. */
static struct time_unit time_unit(const struct pl_timeline *timeline)
{
	static const struct time_unit units[] = {
		{ "time in days", 86400 },
		{ "time in hours", 3600 },
		{ "time in minutes", 60 },
		{ "time in seconds", 1 },
		{ "time in milliseconds", 1e-3 },
	};
	size_t i = 0;

	if (!timeline->timed)
		return (struct time_unit){ "requests so far", 1 };
	while (i + 1 < ARRAY_SIZE(units) && timeline->length < 3 * units[i].length)
		i++;
	return units[i];
}

static struct pl_axis time_axis(const struct pl_timeline *timeline)
{
	return (struct pl_axis){
		.label = time_unit(timeline).label,
		.unit = timeline->timed ? PL_UNIT_REAL : PL_UNIT_COUNT,
	};
}

static double bin_place(const struct pl_timeline *timeline, double bin)
{
	return timeline->length * bin / timeline->nr_bins /
	       time_unit(timeline).length;
}

static void add_faults(struct pl_plot *plot, const struct pl_survey *survey,
		       enum pl_role role)
{
	const struct pl_timeline *timeline = &survey->timeline;
	const char *policy = survey->roles[role].policy;
	size_t bin;

	pl_plot_series(plot, policy,
		       role == PL_ROLE_OPT ? PL_SHAPE_AREA : PL_SHAPE_LINE,
		       ink_of(survey, policy));
	for (bin = 0; bin < timeline->nr_bins; bin++) {
		const struct pl_fault_tally *tally = &timeline->bins[bin];
		double width = timeline->length / timeline->nr_bins;
		double y = tally->faults[role] /
			   (timeline->timed ? width : tally->requests);

		if (!bin)
			pl_plot_point(plot, 0, y);
		pl_plot_point(plot, bin_place(timeline, bin + 0.5), y);
		if (bin + 1 == timeline->nr_bins)
			pl_plot_point(plot, bin_place(timeline, bin + 1), y);
	}
}

static void add_capacities(struct pl_plot *plot, const struct pl_timeline *timeline,
			   const char *name, const u32 *capacities, u32 ink)
{
	size_t bin;

	pl_plot_series(plot, name, PL_SHAPE_STEPS, ink);
	for (bin = 0; bin <= timeline->nr_bins; bin++)
		pl_plot_point(plot, bin_place(timeline, bin),
			      capacities[min(bin, timeline->nr_bins - 1)]);
}

static void put_capacities(const struct pl_timeline *timeline, FILE *out)
{
	struct pl_plot plot = {
		.title = "Capacity over time",
		.x = time_axis(timeline),
		.y.label = "capacity in pages",
		.low = true,
	};
	size_t bin, unsteady = 0;

	/* Changes that are too quick to draw show as a band. */
	for (bin = 0; bin < timeline->nr_bins; bin++)
		unsteady += timeline->least[bin] < timeline->most[bin];
	if (2 * unsteady > timeline->nr_bins) {
		add_capacities(&plot, timeline, "most", timeline->most, 5);
		add_capacities(&plot, timeline, "least", timeline->least, 3);
	} else {
		add_capacities(&plot, timeline, "capacity", timeline->least, 5);
	}
	put_figure(&plot, out);
}

void pl_page_timeline(const struct pl_survey *survey, FILE *out)
{
	const struct pl_timeline *timeline = &survey->timeline;
	const struct pl_standing *roles = survey->roles;
	struct pl_plot plot = {
		.title = "Faults over time",
		.x = time_axis(timeline),
		.y.label = timeline->timed ? "faults a second" : "miss ratio",
		.y.unit = timeline->timed ? PL_UNIT_REAL : PL_UNIT_SHARE,
	};

	add_faults(&plot, survey, PL_ROLE_OPT);
	add_faults(&plot, survey, PL_ROLE_BASE);
	if (roles[PL_ROLE_BEST].policy != roles[PL_ROLE_BASE].policy)
		add_faults(&plot, survey, PL_ROLE_BEST);
	put_figure(&plot, out);
	if (survey->history.least < survey->history.most)
		put_capacities(timeline, out);
	else
		pl_put_element(out, "p class=\"key\"",
			       "The capacity is %s page%s throughout.",
			       pl_count(survey->history.start),
			       pl_plural(survey->history.start));
}

/* The end of the bar that starts at @age. One bar ends at age @k. */
static u64 bar_end(u64 age, u32 k)
{
	double bars = round(log((age + 1.0) / (k + 1.0)) / log(BAR_RATIO));

	return round((k + 1.0) * pow(BAR_RATIO, bars + 1)) - 1;
}

/* Age 0 has no place on a logarithmic axis, so there all move up by one. */
static double age_place(const struct pl_plot *plot,
			const struct pl_locality *locality, u64 age)
{
	return age / locality->rate + plot->x.log;
}

/* Bars for the ages from @from to below @to. */
static void add_ages(struct pl_plot *plot, const struct pl_locality *locality,
		     u32 k, u64 from, u64 to)
{
	while (from < to) {
		u64 next = max(plot->x.log ? bar_end(from, k) : 0, from + 1);

		if (from < k)
			next = min_t(u64, next, k);
		pl_plot_point(plot, age_place(plot, locality, from),
			      (double)pl_locality_count(locality, from, next) /
			      locality->whole->len);
		from = next;
	}
	pl_plot_point(plot, age_place(plot, locality, from), 0);
}

void pl_page_ages(const struct pl_survey *survey, FILE *out)
{
	const struct pl_locality *locality = &survey->locality;
	u32 k = min(survey->analysis.k, locality->pages);
	bool log = locality->pages > FEW_PAGES;
	struct pl_plot plot = {
		.title = "Requests by age",
		.x = pl_capacity_axis(survey->trace, log),
		.y = { .label = "share of the requests", .unit = PL_UNIT_SHARE },
		.rules = { capacity_rule(survey) },
	};

	plot.x.label = log ? "age + 1: the pages that lru needs for a hit (log scale)" :
			     "age in pages";
	plot.rules[0].x += log;
	pl_plot_series(&plot, "lru hits", PL_SHAPE_BARS, 0);
	add_ages(&plot, locality, k, 0, k);
	pl_plot_series(&plot, "lru faults", PL_SHAPE_BARS, 4);
	add_ages(&plot, locality, k, k, locality->pages);
	put_figure(&plot, out);
	pl_put_element(out, "p class=\"key\"",
		       "First uses have no age. They are the other %s.",
		       pl_share(locality->pages, locality->whole->len));
}

static void add_bound(struct pl_plot *plot, const struct pl_locality *locality,
		      const struct pl_mrc *mrc, bool older)
{
	size_t c;

	pl_plot_series(plot, older ? "Panagiotou-Souza floor" : "Albers-Frascaria floor",
		       PL_SHAPE_DOTTED, older ? 3 : 1);
	for (c = 0; c < mrc->capacities.len; c++) {
		u32 k = mrc->capacities.pages[c];
		struct pl_locality_bounds bounds =
			pl_locality_bounds(locality->vector, locality->pages,
					   pl_locality_capacity(locality, k));

		pl_plot_point(plot, k, (older ? bounds.panagiotou_souza :
						bounds.opt_lower) /
				       locality->whole->len);
	}
}

void pl_page_bounds(const struct pl_survey *survey, FILE *out)
{
	const struct pl_mrc *mrc = survey->plain_mrc.policies ? &survey->plain_mrc :
								&survey->mrc;
	struct pl_plot plot = {
		.title = "OPT between lru and its lower bounds",
		.x = pl_capacity_axis(survey->trace, pl_mrc_wide(mrc)),
		.y = { .label = "miss ratio", .unit = PL_UNIT_SHARE },
		.rules = { capacity_rule(survey) },
	};

	pl_plot_policy(&plot, mrc, 0);
	pl_plot_policy(&plot, mrc, mrc->policies->len - 1);
	add_bound(&plot, &survey->locality, mrc, false);
	add_bound(&plot, &survey->locality, mrc, true);
	put_figure(&plot, out);
}
