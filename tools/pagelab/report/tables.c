// SPDX-License-Identifier: GPL-2.0
/* The page's tables. */
#include "analysis/findings.h"
#include "report/page.h"

#define cell(out, ...) pl_put_element(out, "td", __VA_ARGS__)
#define heading(out, ...) pl_put_element(out, "th", __VA_ARGS__)

#define TABLE_START "<div class=\"scroll\"><table>\n"
#define TABLE_END "</table></div>\n"

/* A bar's parts are stacked, so each is given by where it ends. */
static void put_bar(u64 cold, u64 needed, u64 faults, u64 longest, FILE *out)
{
	static const char *const classes[] = { "cold", "needed", "excess" };
	u64 ends[] = { min(cold, needed), needed, faults }, start = 0;
	size_t i;

	fputs("<td class=\"bar\"><div>", out);
	for (i = 0; i < ARRAY_SIZE(ends); i++) {
		u64 end = min(ends[i], faults);

		if (end > start)
			fprintf(out, "<i class=\"%s\" style=\"width:%.2f%%\"></i>",
				classes[i], 100.0 * (end - start) / longest);
		start = end;
	}
	fputs("</div></td>\n", out);
}

static void put_key(bool cold, FILE *out)
{
	fputs("<p class=\"key\">", out);
	if (cold)
		fputs("<span><i class=\"cold\"></i>first uses</span>", out);
	fputs("<span><i class=\"needed\"></i>unavoidable even for OPT</span>\n"
	      "<span><i class=\"excess\"></i>avoidable</span></p>\n", out);
}

static void put_standing(const struct pl_survey *survey,
			 struct pl_standing standing, const char *remark,
			 u64 longest, FILE *out)
{
	u64 opt = survey->roles[PL_ROLE_OPT].faults;
	bool best = standing.policy == survey->roles[PL_ROLE_BEST].policy;

	fputs(best ? "<tr class=\"lead\"><td>" : "<tr><td>", out);
	pl_put_markup(standing.policy, out);
	if (remark)
		fprintf(out, " <span class=\"aside\">%s</span>", remark);
	fputs("</td>\n", out);
	put_bar(pl_curve_cold(&survey->mrc.lru), opt, standing.faults, longest, out);
	cell(out, "%s", pl_count(standing.faults));
	cell(out, "%s", pl_share(standing.faults, survey->requests));
	if (opt)
		cell(out, "%.3f", (double)standing.faults / opt);
	else
		cell(out, "-");
	fputs("</tr>\n", out);
}

void pl_page_standings(const struct pl_survey *survey, FILE *out)
{
	struct pl_standing kernel = { .policy = "kernel" };
	u64 longest = survey->standings[survey->nr_standings - 1].faults;
	size_t i;

	if (pl_survey_has_kernel(survey))
		kernel.faults = pl_survey_kernel_faults(survey);
	longest = max(longest, kernel.faults);

	fputs(TABLE_START "<tr><th>Policy</th><td></td><th>Faults</th>\n"
	      "<th>Miss ratio</th><th>Ratio to OPT</th></tr>\n", out);
	put_standing(survey, survey->roles[PL_ROLE_OPT], "the optimum", longest, out);
	for (i = 0; i < survey->nr_standings; i++)
		put_standing(survey, survey->standings[i], i ? NULL : "best",
			     longest, out);
	if (pl_survey_has_kernel(survey))
		put_standing(survey, kernel, "as recorded", longest, out);
	fputs(TABLE_END, out);
	put_key(true, out);
}

void pl_page_curve_table(const struct pl_survey *survey, FILE *out)
{
	const struct pl_mrc *mrc = &survey->mrc;
	size_t p, c;

	fputs("<details><summary>The faults as a table</summary>\n" TABLE_START
	      "<tr><th>Pages</th><th>Memory</th>\n", out);
	for (p = 0; p < mrc->policies->len; p++)
		heading(out, "%s", mrc->policies->names[p]);
	for (c = 0; c < mrc->capacities.len; c++) {
		u32 pages = mrc->capacities.pages[c];

		fprintf(out, "</tr>\n<tr%s>",
			pages == survey->mean_capacity ? " class=\"lead\"" : "");
		cell(out, "%s", pl_count(pages));
		cell(out, "%s", pl_memory_text(pages, survey->trace->page_size).text);
		for (p = 0; p < mrc->policies->len; p++) {
			const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);

			cell(out, "%s%s", point->sampled ? "~" : "",
			     point->known ? pl_count(point->faults) : "-");
		}
	}
	fputs("</tr>\n" TABLE_END "</details>\n", out);
}

void pl_page_bound_table(const struct pl_survey *survey, FILE *out)
{
	struct pl_finding findings[PL_NR_FINDINGS], *finding;

	pl_findings(&survey->analysis, findings);
	fprintf(out, "<details><summary>The bounds at %s page%s</summary>\n" TABLE_START,
		pl_count(survey->analysis.k), pl_plural(survey->analysis.k));
	for (finding = findings; finding < findings + PL_NR_FINDINGS; finding++) {
		if (finding->heading)
			fprintf(out,
				"<tbody><tr><th>%s</th><th>Observed</th><th class=\"words\">Bound</th><th class=\"words\">Source</th></tr>\n",
				finding->heading);
		fputs("<tr>", out);
		cell(out, "%s", finding->what);
		cell(out, "%s", finding->observed);
		pl_put_element(out, "td class=\"words\"", "%s", finding->bound);
		pl_put_element(out, "td class=\"words aside\"", "%s", finding->source);
		fputs("</tr>\n", out);
	}
	fputs(TABLE_END "</details>\n", out);
}

void pl_page_culprits(const struct pl_survey *survey, FILE *out)
{
	const struct pl_culprits *culprits = &survey->culprits;
	const struct pl_standing *base = &survey->roles[PL_ROLE_BASE];
	const struct pl_names *names = &survey->trace->names;
	size_t i;

	fprintf(out, TABLE_START "<tr><th>%s</th><td></td><th>Faults</th>",
		culprits->files ? "File" : "Page");
	fputs("<th>Share</th><th>OPT's</th><th>Requests</th></tr>\n", out);
	for (i = 0; i < culprits->len; i++) {
		const struct pl_fault_tally *tally = &culprits->top[i].tally;
		u32 number = culprits->top[i].number;
		char *name = culprits->files ? pl_file_label(names, number) :
					       pl_page_label(names, number);

		fputs("<tr>", out);
		pl_put_element(out, "td class=\"name\"", "%s", name);
		put_bar(0, tally->faults[PL_ROLE_OPT], tally->faults[PL_ROLE_BASE],
			culprits->top[0].tally.faults[PL_ROLE_BASE], out);
		cell(out, "%s", pl_count(tally->faults[PL_ROLE_BASE]));
		cell(out, "%s", pl_share(tally->faults[PL_ROLE_BASE], base->faults));
		cell(out, "%s", pl_count(tally->faults[PL_ROLE_OPT]));
		cell(out, "%s", pl_count(tally->requests));
		fputs("</tr>\n", out);
		free(name);
	}
	fputs(TABLE_END, out);
	put_key(false, out);
}
