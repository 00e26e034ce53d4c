// SPDX-License-Identifier: GPL-2.0
/* The findings in plain words. */
#include "report/page.h"

/* A saving below this share of the faults is not worth a change. */
#define NEGLIGIBLE 0.01

#define say(out, ...) pl_put_element(out, "span", __VA_ARGS__)

#define lead(out, ...)					\
	do {						\
		fputs("<li>", out);			\
		pl_put_element(out, "b", __VA_ARGS__);	\
	} while (0)

struct size_text {
	char text[80];
};

static struct size_text size_text(const struct pl_survey *survey, u32 pages)
{
	struct size_text size;

	snprintf(size.text, sizeof(size.text), "%s page%s (%s)", pl_count(pages),
		 pl_plural(pages),
		 pl_memory_text(pages, survey->trace->page_size).text);
	return size;
}

static void start_tile(const char *label, const char *value, FILE *out)
{
	fputs("<div>", out);
	pl_put_element(out, "dt", "%s", label);
	pl_put_element(out, "dd class=\"big\"", "%s", value);
}

#define put_tile(out, label, value, ...)		\
	do {						\
		start_tile(label, value, out);		\
		pl_put_element(out, "dd", __VA_ARGS__);	\
		fputs("</div>\n", out);			\
	} while (0)

static void put_tiles(const struct pl_survey *survey, FILE *out)
{
	const struct pl_standing *best = &survey->roles[PL_ROLE_BEST];
	const struct pl_history *history = &survey->history;
	const struct pl_trace *trace = survey->trace;
	u64 cold = pl_curve_cold(&survey->mrc.lru);
	u32 pages = survey->mrc.pages, capacity = survey->mean_capacity;

	fputs("<dl class=\"tiles\">\n", out);
	put_tile(out, "Requests", pl_count(survey->requests), "%s are repeats",
		 pl_share(survey->requests - cold, survey->requests));
	put_tile(out, "Data touched", pl_memory_text(pages, trace->page_size).text,
		 "%s page%s", pl_count(pages), pl_plural(pages));
	put_tile(out, history->least < history->most ? "Mean capacity" : "Capacity",
		 pl_memory_text(capacity, trace->page_size).text,
		 "%s page%s", pl_count(capacity), pl_plural(capacity));
	put_tile(out, "Best policy", best->policy, "misses %s",
		 pl_share(best->faults, survey->requests));
	fputs("</dl>\n", out);
}

static void on_optimum(const struct pl_survey *survey, FILE *out)
{
	const struct pl_standing *base = &survey->roles[PL_ROLE_BASE];
	u64 opt = survey->roles[PL_ROLE_OPT].faults;
	u64 requests = survey->requests;

	if (base->faults <= opt) {
		lead(out, "%s is optimal here.", base->policy);
		say(out, "It faults on %s of the requests, as does a policy that knows the future.",
		    pl_share(opt, requests));
		return;
	}
	lead(out, "%s faults on %s of the requests.", base->policy,
	     pl_share(base->faults, requests));
	say(out, "A policy that knew the future (OPT) would fault on %s, so no policy can save more than %s of those faults.",
	    pl_share(opt, requests), pl_share(base->faults - opt, base->faults));
}

static void on_policies(const struct pl_survey *survey, FILE *out)
{
	const struct pl_standing *base = &survey->roles[PL_ROLE_BASE];
	const struct pl_standing *best = &survey->roles[PL_ROLE_BEST];
	u32 match = pl_curve_capacity_for(&survey->mrc.lru, best->faults);
	u64 gap = base->faults - survey->roles[PL_ROLE_OPT].faults;
	u64 saved = base->faults - best->faults;

	if (survey->nr_standings < 2 || !gap)
		return;
	if (saved < NEGLIGIBLE * base->faults) {
		lead(out, "Stay with %s.", base->policy);
		say(out, "No other policy that was tried saves even %g%% of its faults.",
		    100 * NEGLIGIBLE);
		return;
	}
	lead(out, "%s would have %s fewer faults than %s.", best->policy,
	     pl_share(saved, base->faults), base->policy);
	say(out, "It is the best of the %zu policies tried, and closes %s of the distance to OPT.",
	    survey->nr_standings, pl_share(saved, gap));
	if (survey->history.least == survey->history.most &&
	    match > survey->history.start)
		say(out, "To do as well, lru would need %s.",
		    size_text(survey, match).text);
}

static void on_memory(const struct pl_survey *survey, FILE *out)
{
	const struct pl_curve *lru = &survey->mrc.lru;
	u64 now = survey->lru_faults, doubled = min(survey->doubled_faults, now);
	u64 requests = pl_curve_requests(lru);
	u32 knee = pl_curve_knee(lru);

	if (now <= pl_curve_cold(lru)) {
		lead(out, "More memory would not help.");
		say(out, "From %s on, lru faults only on a page's first use.",
		    size_text(survey, lru->enough).text);
		return;
	}
	if (now - doubled < NEGLIGIBLE * now)
		lead(out, "Twice the memory would hardly help lru.");
	else
		lead(out, "Twice the memory would save lru %s of its faults.",
		     pl_share(now - doubled, now));
	if (knee < lru->enough)
		say(out, "Memory pays best up to the curve's knee at %s, where lru misses %s.",
		    size_text(survey, knee).text,
		    pl_share(pl_curve_faults(lru, knee), requests));
	say(out, "With %s only first uses are left: %s of the requests.",
	    size_text(survey, lru->enough).text,
	    pl_share(pl_curve_cold(lru), requests));
}

static void on_kernel(const struct pl_survey *survey, FILE *out)
{
	u64 faults = pl_survey_kernel_faults(survey);
	u64 opt = survey->roles[PL_ROLE_OPT].faults;
	const struct pl_trace *trace = survey->trace;

	if (!trace->recording.counted)
		return;
	if (trace->source == PL_SOURCE_CGROUP) {
		lead(out, "The kernel itself fetched %s page%s, readahead included.",
		     pl_count(faults), pl_plural(faults));
		if (!trace->capacity)
			say(out, "The cgroup had no memory limit.");
		else if (survey->own_history && opt)
			say(out, "That is %.2f times as many as OPT.", (double)faults / opt);
		return;
	}
	lead(out, "The kernel counted %s fault%s.", pl_count(faults),
	     pl_plural(faults));
	if (survey->confirmed)
		say(out, "Replaying the recording gives exactly that number.");
}

static void on_culprits(const struct pl_survey *survey, FILE *out)
{
	const struct pl_culprit *top = survey->culprits.top;
	const struct pl_standing *base = &survey->roles[PL_ROLE_BASE];
	char *name;

	if (!survey->culprits.files || !survey->culprits.len)
		return;
	name = pl_file_label(&survey->trace->names, top->number);
	lead(out, "%s faults most.", name);
	say(out, "It has %s of %s's faults, on %s of the requests.",
	    pl_share(top->tally.faults[PL_ROLE_BASE], base->faults), base->policy,
	    pl_share(top->tally.requests, survey->requests));
	free(name);
}

static void on_anomalies(const struct pl_survey *survey, FILE *out)
{
	char *text = NULL;
	size_t p;

	for (p = 0; !text && p < survey->plotted.len; p++)
		text = pl_mrc_anomaly_text(&survey->mrc, p);
	if (!text)
		return;
	lead(out, "More memory can hurt.");
	say(out, "%s", text);
	free(text);
}

void pl_page_summary(const struct pl_survey *survey, FILE *out)
{
	put_tiles(survey, out);
	fputs("<ul>\n", out);
	on_optimum(survey, out);
	on_policies(survey, out);
	on_memory(survey, out);
	on_culprits(survey, out);
	on_kernel(survey, out);
	on_anomalies(survey, out);
	fputs("</ul>\n", out);
}
