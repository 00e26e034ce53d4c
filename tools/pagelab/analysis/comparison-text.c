// SPDX-License-Identifier: GPL-2.0
/* A comparison for people. */
#include <math.h>

#include "analysis/comparison.h"
#include "trace/cli.h"
#include "util/table.h"
#include "util/text.h"

/* The main table, with the columns that this comparison has use for. */
struct layout {
	struct pl_table table;
	const struct pl_comparison *comparison;
	bool bytes;
	bool spread;
	bool opt;
};

static void start_table(struct layout *layout)
{
	const struct pl_comparison *comparison = layout->comparison;
	struct pl_table *table = &layout->table;
	size_t i;

	layout->bytes = comparison->trace->source != PL_SOURCE_FILE;
	for (i = 0; i < comparison->nr_rows; i++) {
		layout->spread |= comparison->rows[i].nr_runs > 1;
		layout->opt |= !!comparison->rows[i].opt;
	}
	pl_table_column(table, "policy", PL_LEFT);
	pl_table_column(table, "capacity", PL_RIGHT);
	if (layout->bytes)
		pl_table_column(table, "size", PL_RIGHT);
	pl_table_column(table, "faults", PL_RIGHT);
	if (layout->spread)
		pl_table_column(table, "95% CI", PL_RIGHT);
	pl_table_column(table, "miss ratio", PL_RIGHT);
	if (layout->opt)
		pl_table_column(table, "vs OPT", PL_RIGHT);
	if (comparison->sets) {
		pl_table_column(table, "full cost", PL_RIGHT);
		pl_table_column(table, "constant cost", PL_RIGHT);
	}
}

static void add_ratio(struct layout *layout, const struct pl_comparison_row *row)
{
	const struct pl_trace *trace = layout->comparison->trace;
	double ratio = row->opt ?
		pl_ratio(row->faults, pl_unsampled(trace, row->opt->costs.faults)) :
		NAN;

	if (isfinite(ratio))
		pl_table_cell(&layout->table, "%.3f", ratio);
	else
		pl_table_cell(&layout->table, "-");
}

static void add_row(struct layout *layout, const struct pl_comparison_row *row)
{
	const struct pl_trace *trace = layout->comparison->trace;
	struct pl_table *table = &layout->table;
	int decimals = row->nr_runs > 1 ? 2 : 0;

	pl_table_cell(table, "%s%s", row->policy, row->broken ? " (then lru)" : "");
	pl_table_cell(table, "%u", row->capacity);
	if (layout->bytes)
		pl_table_cell(table, "%s",
			      pl_bytes_text((u64)row->capacity * trace->page_size).text);
	pl_table_cell(table, "%.*f", decimals, row->faults);
	if (row->nr_runs > 1)
		pl_table_cell(table, "+-%.2f", row->margin);
	else if (layout->spread)
		pl_table_cell(table, "%s", "");
	pl_table_cell(table, "%.2f%%", 100 * pl_miss_ratio(trace, row->faults));
	if (layout->opt)
		add_ratio(layout, row);
	if (layout->comparison->sets && row->runs) {
		pl_table_cell(table, "%.*f", decimals, row->full);
		pl_table_cell(table, "%.*f", decimals, row->constant);
	} else if (layout->comparison->sets) {
		pl_table_cell(table, "-");
		pl_table_cell(table, "-");
	}
}

static void add_opt_row(struct layout *layout, const struct pl_run *opt)
{
	const struct pl_trace *trace = layout->comparison->trace;

	add_row(layout, &(struct pl_comparison_row){
		.policy = "opt",
		.capacity = opt->capacity,
		.runs = opt,
		.opt = opt,
		.faults = pl_unsampled(trace, opt->costs.faults),
		.full = pl_unsampled(trace, opt->costs.full),
		.constant = pl_unsampled(trace, opt->costs.constant),
	});
}

/* The OPT of the rows that end with number @i, or NULL if more follow. */
static const struct pl_run *closing_opt(const struct pl_comparison *comparison,
					size_t i)
{
	const struct pl_comparison_row *row = &comparison->rows[i];

	return i + 1 < comparison->nr_rows && row[1].opt == row->opt ?
		NULL : row->opt;
}

static void print_rows(const struct pl_comparison *comparison, FILE *out)
{
	struct layout layout = { .comparison = comparison };
	const struct pl_run *shown = NULL;
	size_t i;

	start_table(&layout);
	for (i = 0; i < comparison->nr_rows; i++) {
		const struct pl_comparison_row *row = &comparison->rows[i];

		add_row(&layout, row);
		if (row->runs == row->opt)
			shown = row->opt;
		if (closing_opt(comparison, i) && row->opt != shown)
			add_opt_row(&layout, row->opt);
	}
	pl_table_print(&layout.table, out);
}

static void add_bounds(struct pl_table *table, const struct pl_trace *trace,
		       u64 lower, u64 upper)
{
	if (lower == upper)
		pl_table_cell(table, "%.0f", pl_unsampled(trace, lower));
	else
		pl_table_cell(table, "%.0f to %.0f", pl_unsampled(trace, lower),
			      pl_unsampled(trace, upper));
}

static void add_optima(struct pl_table *table, const struct pl_trace *trace,
		       const struct pl_run *opt, bool lazy)
{
	const struct pl_costs *least = lazy ? &opt->least : &opt->eager_least;
	const struct pl_costs *most = lazy ? &opt->costs : &opt->eager_most;

	pl_table_cell(table, "%s", lazy ? "lazy" : "non-lazy");
	pl_table_cell(table, "%u", opt->capacity);
	add_bounds(table, trace, least->faults, most->faults);
	add_bounds(table, trace, least->full, most->full);
	add_bounds(table, trace, least->constant, most->constant);
}

static void print_optima(const struct pl_comparison *comparison, FILE *out)
{
	struct pl_table table = {};
	size_t i;

	pl_table_column(&table, "optimum", PL_LEFT);
	pl_table_column(&table, "capacity", PL_RIGHT);
	pl_table_column(&table, "uniform cost", PL_RIGHT);
	pl_table_column(&table, "full cost", PL_RIGHT);
	pl_table_column(&table, "constant cost", PL_RIGHT);
	for (i = 0; i < comparison->nr_rows; i++) {
		const struct pl_run *opt = closing_opt(comparison, i);

		if (!opt)
			continue;
		add_optima(&table, comparison->trace, opt, true);
		add_optima(&table, comparison->trace, opt, false);
	}
	fputs("\nopt is optimal for faults, the uniform cost. The optima of all three costs,\n"
	      "exact or from a lower to an upper bound:\n\n", out);
	pl_table_print(&table, out);
}

static void add_live_row(struct pl_table *table, const char *role,
			 const struct pl_kernel_counts *kernel,
			 const u64 *replayed)
{
	pl_table_cell(table, "%s%s", role, kernel->policy ?: "");
	pl_table_cell(table, "%llu", kernel->requests);
	pl_table_cell(table, "%llu", kernel->faults);
	if (replayed)
		pl_table_cell(table, "%llu", *replayed);
	else
		pl_table_cell(table, "-");
	pl_table_cell(table, "%s",
		      replayed && *replayed != kernel->faults ? "DIFFERS" : "");
}

static void print_live(const struct pl_comparison *comparison, FILE *out)
{
	static const char *const verdicts[] = {
		[PL_LIVE_EXACT] = "The replay gives exactly the kernel's counts.",
		[PL_LIVE_UNKNOWN] = "The kernel's counts could not be checked.",
		[PL_LIVE_GAPS] = "EVENTS WERE LOST: the replay cannot be exact.",
		[PL_LIVE_MISMATCH] = "MISMATCH: the replay differs from the kernel.",
	};
	const struct pl_recording *recording = &comparison->trace->recording;
	const struct pl_live *live = &comparison->live;
	struct pl_table table = {};
	u64 faults;
	size_t i;

	pl_table_column(&table, "live", PL_LEFT);
	pl_table_column(&table, "requests", PL_RIGHT);
	pl_table_column(&table, "faults", PL_RIGHT);
	pl_table_column(&table, "replayed", PL_RIGHT);
	pl_table_column(&table, "", PL_LEFT);
	add_live_row(&table, "area", &recording->kernel,
		     pl_live_faults(live, &faults) ? &faults : NULL);
	for (i = 0; i < recording->nr_members; i++)
		add_live_row(&table, i ? "shadow " : "active ",
			     &recording->members[i],
			     pl_live_member_faults(live, i, &faults) ?
			     &faults : NULL);
	fputc('\n', out);
	pl_table_print(&table, out);
	fprintf(out, "%s\n", verdicts[comparison->verdict]);
}

static void print_conditions(const struct pl_comparison *comparison, FILE *out)
{
	const struct pl_trace *trace = comparison->trace;
	size_t i, runs = 1;

	if (trace->nr_warm)
		fprintf(out, "%zu page%s resident at the start.\n", trace->nr_warm,
			trace->nr_warm == 1 ? " was" : "s were");
	if (comparison->resizes && trace->least_capacity == trace->most_capacity)
		fprintf(out, "The trace changes the capacity to %u; rows show the starting size.\n",
			trace->most_capacity);
	else if (comparison->resizes)
		fprintf(out, "The trace varies the capacity from %u to %u; rows show the starting size.\n",
			trace->least_capacity, trace->most_capacity);
	for (i = 0; i < comparison->nr_rows; i++)
		runs = max(runs, comparison->rows[i].nr_runs);
	if (runs > 1)
		fprintf(out, "Randomized policies: the mean of %zu runs, with seeds from %llu up.\n",
			runs, comparison->seed);
}

void pl_comparison_print(const struct pl_comparison *comparison, FILE *out)
{
	pl_trace_print(comparison->trace, out);
	print_conditions(comparison, out);
	fputc('\n', out);
	print_rows(comparison, out);
	if (comparison->sets && comparison->nr_rows && comparison->rows->opt)
		print_optima(comparison, out);
	if (comparison->trace->source == PL_SOURCE_AREA)
		print_live(comparison, out);
}
