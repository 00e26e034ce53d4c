// SPDX-License-Identifier: GPL-2.0
/* A profile for people. */
#include "analysis/findings.h"
#include "analysis/profile.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#define BAR_WIDTH 36

/* Up to so many pages, each age has a row; beyond, each power of two. */
#define FEW_PAGES 16

__printf(2, 3)
static void paragraph(FILE *out, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	fputc('\n', out);
	pl_put_wrapped(text, 0, out);
	free(text);
}

static void add_count(struct pl_table *table, u64 count, u64 requests)
{
	char bar[BAR_WIDTH + 1] = {};

	memset(bar, '#', DIV_ROUND_UP(count * BAR_WIDTH, requests));
	pl_table_cell(table, "%llu", count);
	pl_table_cell(table, "%.2f%%", 100.0 * count / requests);
	pl_table_cell(table, "%s", bar);
}

static void print_vector(const struct pl_locality *locality, FILE *out)
{
	u64 from, to, requests = locality->whole->len;
	struct pl_table table = {};

	paragraph(out, "Characteristic vector: requests by age, the number of other pages since the page's last request.");
	pl_table_column(&table, "age", PL_RIGHT);
	pl_table_column(&table, "requests", PL_RIGHT);
	pl_table_column(&table, "share", PL_RIGHT);
	pl_table_column(&table, "", PL_LEFT);
	for (from = 0; from < locality->pages; from = to) {
		to = from && locality->pages > FEW_PAGES ? 2 * from : from + 1;
		to = min_t(u64, to, locality->pages);
		if (to == from + 1)
			pl_table_cell(&table, "%llu", from);
		else
			pl_table_cell(&table, "%llu-%llu", from, to - 1);
		add_count(&table, pl_locality_count(locality, from, to), requests);
	}
	pl_table_cell(&table, "first");
	add_count(&table, locality->pages, requests);
	pl_table_print(&table, out);
}

static void print_findings(const struct pl_analysis *analysis, FILE *out)
{
	struct pl_finding findings[PL_NR_FINDINGS], *finding;
	struct pl_table table = {};

	paragraph(out, "At a capacity of k = %u page%s the trace has %llu phase%s, with %llu new request%s after the first.",
		  analysis->k, pl_plural(analysis->k), analysis->phases.count,
		  pl_plural(analysis->phases.count), analysis->phases.new_requests,
		  pl_plural(analysis->phases.new_requests));
	pl_findings(analysis, findings);
	for (finding = findings; finding < findings + PL_NR_FINDINGS; finding++) {
		if (finding->heading) {
			paragraph(out, "%s:", finding->heading);
			pl_table_column(&table, "", PL_LEFT);
			pl_table_column(&table, "observed", PL_RIGHT);
			pl_table_column(&table, "bound", PL_LEFT);
			pl_table_column(&table, "source", PL_LEFT);
		}
		pl_table_cell(&table, "%s", finding->what);
		pl_table_cell(&table, "%s", finding->observed);
		pl_table_cell(&table, "%s", finding->bound);
		pl_table_cell(&table, "%s", finding->source);
		if (finding + 1 == findings + PL_NR_FINDINGS || finding[1].heading)
			pl_table_print(&table, out);
	}
}

static void add_range(struct pl_table *table, const char *what, const u64 *faults,
		      enum pl_classic policy, double lower, double upper)
{
	pl_table_cell(table, "%s", what);
	pl_table_cell(table, "%.4f", pl_classic_ratio(faults, policy));
	if (lower == upper)
		pl_table_cell(table, "%.4f", lower);
	else
		pl_table_cell(table, "%.4f to %.4f", lower, upper);
}

static void print_diffuse(const struct pl_profile *profile, FILE *out)
{
	const struct pl_diffuse_bounds *bounds = &profile->diffuse;
	const u64 *faults = profile->analysis.faults;
	double k = profile->analysis.k;
	double fifo = bounds->fifo_is_worst ? k : bounds->deterministic_lower;
	struct pl_table table = {};

	paragraph(out, "Against an adversary that gives no page a probability above epsilon = %.4g%s, Phi = %.4f (Young, Theorem 1):",
		  profile->epsilon,
		  profile->epsilon_given ? "" : ", the share of the hottest page",
		  bounds->phi);
	pl_table_column(&table, "", PL_LEFT);
	pl_table_column(&table, "observed", PL_RIGHT);
	pl_table_column(&table, "against the worst such adversary", PL_LEFT);
	add_range(&table, "lru / OPT", faults, PL_CLASSIC_LRU,
		  bounds->deterministic_lower, bounds->deterministic_upper);
	add_range(&table, "fifo / OPT", faults, PL_CLASSIC_FIFO, fifo, k);
	add_range(&table, "fwf / OPT", faults, PL_CLASSIC_FWF, fifo, k);
	add_range(&table, "mark / OPT", faults, PL_CLASSIC_MARK,
		  bounds->randomized_lower, bounds->mark_upper);
	pl_table_print(&table, out);
}

static void print_handicap(const struct pl_handicap *handicap, FILE *out)
{
	const struct pl_history *history = &handicap->history;
	struct pl_table table = {};
	enum pl_classic policy;

	paragraph(out, "Against an OPT with h/k = %u/%u of %s, which has %llu faults%s (Peserico, Theorem 9):",
		  handicap->h, history->most,
		  history->least < history->most ? "each capacity in the trace" :
						   "the capacity",
		  handicap->faults[PL_CLASSIC_OPT],
		  handicap->rounded_up ? " when never left without a page" : "");
	pl_table_column(&table, "", PL_LEFT);
	pl_table_column(&table, "faults", PL_RIGHT);
	pl_table_column(&table, "ratio", PL_RIGHT);
	pl_table_column(&table, "rho(h,k)", PL_RIGHT);
	for (policy = PL_CLASSIC_LRU; policy < PL_NR_CLASSICS; policy++) {
		pl_table_cell(&table, "%s", pl_classic_names[policy]);
		pl_table_cell(&table, "%llu", handicap->faults[policy]);
		pl_table_cell(&table, "%.4f",
			      pl_classic_ratio(handicap->faults, policy));
		pl_table_cell(&table, "%.4f", handicap->rho);
	}
	pl_table_print(&table, out);
}

void pl_profile_print(const struct pl_profile *profile, FILE *out)
{
	pl_trace_print(profile->trace, out);
	print_vector(&profile->locality, out);
	print_findings(&profile->analysis, out);
	print_diffuse(profile, out);
	print_handicap(&profile->handicap, out);
}
