// SPDX-License-Identifier: GPL-2.0
/* The page's outline. */
#include <pagelab/version.h>
#include <time.h>

#include "report/page.h"
#include "util/clock.h"

static void put_head(const struct pl_trace *trace, FILE *out)
{
	fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n"
	      "<meta charset=\"utf-8\">\n"
	      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
	      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
	      out);
	pl_put_element(out, "title", "%s: pagelab report", basename(trace->name));
	fprintf(out, "<style>\n%s</style>\n</head>\n", pl_page_style);
}

static void put_origin(const struct pl_trace *trace, FILE *out)
{
	const struct pl_recording *recording = &trace->recording;
	time_t start = recording->start_ns / PL_NSEC_PER_SEC;
	char when[40] = "";
	struct tm tm;

	if (trace->source == PL_SOURCE_FILE) {
		pl_put_element(out, "p class=\"origin\"", "Read as %s%s%s, with pages of %s",
			       trace->format, trace->column ? ", column " : "",
			       trace->column ?: "",
			       pl_memory_text(1, trace->page_size).text);
		return;
	}
	if (start && gmtime_r(&start, &tm))
		strftime(when, sizeof(when), " on %F at %R UTC", &tm);
	pl_put_element(out, "p class=\"origin\"", "Recorded from the %s %s%s",
		       trace->source == PL_SOURCE_AREA ? "area" : "cgroup",
		       recording->name ?: "", when);
}

static void put_notes(const struct pl_trace *trace, bool warnings, FILE *out)
{
	size_t i;

	for (i = 0; i < trace->nr_notes; i++)
		if (trace->notes[i].warning == warnings)
			pl_put_element(out, warnings ? "p class=\"warning\"" : "p",
				       "%s: %s.", warnings ? "Warning" : "Note",
				       trace->notes[i].text);
}

static void policies_section(const struct pl_survey *survey, FILE *out)
{
	const struct pl_history *history = &survey->history;

	if (history->least < history->most)
		pl_put_element(out, "p",
			       "Faults with the trace's own capacities, from %s to %s pages. OPT knows the future, so no policy can beat it.",
			       pl_count(history->least), pl_count(history->most));
	else
		pl_put_element(out, "p",
			       "Faults with a capacity of %s page%s. OPT knows the future, so no policy can beat it.",
			       pl_count(history->start), pl_plural(history->start));
	pl_page_standings(survey, out);
}

static void curves_section(const struct pl_survey *survey, FILE *out)
{
	const struct pl_mrc *mrc = &survey->mrc;

	pl_put_element(out, "p",
		       "The share of the requests that fault, at each fixed capacity. lru is known at every size; the others were replayed at the marked points. Point at a name to single out its curve.");
	if (mrc->error.capacities)
		pl_put_element(out, "p",
			       "Larger capacities are estimated from %g%% of the pages. On that sample lru's miss ratio is off by %.2f points on average, and %.2f at most.",
			       100 * mrc->sample_rate, 100 * mrc->error.mean,
			       100 * mrc->error.max);
	pl_page_curves(survey, out);
	pl_page_curve_table(survey, out);
}

static void time_section(const struct pl_survey *survey, FILE *out)
{
	pl_put_element(out, "p",
		       "Where OPT faults too, the workload has moved on or outgrown the cache. Where only the others do, a policy could do better.");
	pl_page_timeline(survey, out);
}

static void locality_section(const struct pl_survey *survey, FILE *out)
{
	pl_put_element(out, "p",
		       "A request's age is the number of other pages used since its page was last wanted. lru hits exactly if the age is below the capacity.");
	pl_page_ages(survey, out);
	pl_put_element(out, "h3", "What the ages alone prove");
	pl_put_element(out, "p",
		       "The ages fix lru's faults, and put a floor under OPT's. The nearer that floor is to lru, the less any policy can gain.");
	pl_page_bounds(survey, out);
	pl_page_bound_table(survey, out);
}

static void culprits_section(const struct pl_survey *survey, FILE *out)
{
	pl_put_element(out, "p",
		       survey->culprits.len ? "The %s on which %s faults most." :
					      "There are no %s on which %s faults.",
		       survey->culprits.files ? "files" : "pages",
		       survey->roles[PL_ROLE_BASE].policy);
	if (survey->culprits.len)
		pl_page_culprits(survey, out);
}

static const struct {
	const char *id;
	const char *link;
	const char *heading;
	void (*put)(const struct pl_survey *survey, FILE *out);
} sections[] = {
	{ "summary", "Summary", "In short", pl_page_summary },
	{ "policies", "Policies", "Policies against OPT", policies_section },
	{ "curves", "Curves", "What more memory buys", curves_section },
	{ "time", "Over time", "Faults and capacity over time", time_section },
	{ "locality", "Locality", "Locality", locality_section },
	{ "files", "Hot spots", "Where the faults are", culprits_section },
};

void pl_page_write(const struct pl_survey *survey, FILE *out)
{
	const struct pl_trace *trace = survey->trace;
	size_t i;

	put_head(trace, out);
	fputs("<body>\n<header>\n<p class=\"brand\">pagelab report</p>\n", out);
	pl_put_element(out, "h1", "%s", basename(trace->name));
	put_origin(trace, out);
	fputs("<nav>\n", out);
	for (i = 0; i < ARRAY_SIZE(sections); i++)
		fprintf(out, "<a href=\"#%s\">%s</a>\n", sections[i].id,
			sections[i].link);
	fputs("</nav>\n</header>\n<main>\n", out);

	put_notes(trace, true, out);
	if (trace->sample_rate < 1)
		pl_put_element(out, "p class=\"warning\"",
			       "The recording holds %g%% of the pages, so the figures are estimates.",
			       100 * trace->sample_rate);
	for (i = 0; i < ARRAY_SIZE(sections); i++) {
		fprintf(out, "<section id=\"%s\">\n<h2>%s</h2>\n", sections[i].id,
			sections[i].heading);
		sections[i].put(survey, out);
		fputs("</section>\n", out);
	}

	fputs("</main>\n<footer>\n", out);
	put_notes(trace, false, out);
	pl_put_element(out, "p", "Made by pagelab " PAGELAB_VERSION " with seed %llu.",
		       survey->seed);
	fputs("</footer>\n</body>\n</html>\n", out);
}
