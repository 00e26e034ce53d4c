// SPDX-License-Identifier: GPL-2.0
#include "plot/curves.h"
#include "plot/mrc.h"
#include "plot/scale.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/table.h"

static void print_table(const struct pl_mrc *mrc, u32 page_size, FILE *out)
{
	struct pl_table table = {};
	size_t p, c;

	pl_table_column(&table, "capacity", PL_RIGHT);
	pl_table_column(&table, "bytes", PL_RIGHT);
	for (p = 0; p < mrc->policies->len; p++) {
		pl_table_column(&table, mrc->policies->names[p], PL_RIGHT);
		pl_table_column(&table, "miss", PL_RIGHT);
	}
	for (c = 0; c < mrc->capacities.len; c++) {
		u64 pages = mrc->capacities.pages[c];

		pl_table_cell(&table, "%llu", pages);
		pl_table_cell(&table, "%s", pl_bytes_text(pages * page_size).text);
		for (p = 0; p < mrc->policies->len; p++) {
			const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);

			if (!point->known) {
				pl_table_cell(&table, "-");
				pl_table_cell(&table, "-");
				continue;
			}
			pl_table_cell(&table, "%s%llu", point->sampled ? "~" :
				      pl_mrc_anomaly(mrc, p, c) ? "!" : "",
				      point->faults);
			pl_table_cell(&table, "%.2f%%",
				      100 * pl_mrc_ratio(mrc, point->faults));
		}
	}
	pl_table_print(&table, out);
}

static void print_size(const struct pl_mrc *mrc, u32 page_size, const char *what,
		       u32 pages, FILE *out)
{
	fprintf(out, "%s %u page%s (%s), miss ratio %.2f%%\n", what, pages,
		pl_plural(pages),
		pl_bytes_text((u64)pages * page_size).text,
		100 * pl_mrc_ratio(mrc, pl_curve_faults(&mrc->lru, pages)));
}

void pl_mrc_text(const struct pl_mrc *mrc, const struct pl_trace *trace,
		 FILE *out)
{
	struct pl_plot plot = pl_plot_mrc(mrc, trace);
	size_t p;

	pl_trace_print(trace, out);
	if (mrc->capacities.len > 1) {
		putc('\n', out);
		pl_plot_print(&plot, out);
	}
	pl_plot_free(&plot);
	putc('\n', out);
	print_table(mrc, trace->page_size, out);
	putc('\n', out);
	print_size(mrc, trace->page_size, "lru's knee:", pl_curve_knee(&mrc->lru), out);
	print_size(mrc, trace->page_size, "lru's floor:", mrc->lru.enough, out);
	if (mrc->error.capacities)
		fprintf(out,
			"~ from %g%% of the pages; on these, lru's miss ratio is off by %.2f points\n  on average and %.2f at most\n",
			100 * mrc->sample_rate, 100 * mrc->error.mean,
			100 * mrc->error.max);
	for (p = 0; p < mrc->policies->len; p++) {
		char *anomaly = pl_mrc_anomaly_text(mrc, p);

		if (anomaly)
			fprintf(out, "%s\n", anomaly);
		free(anomaly);
	}
}

static void add_point(const struct pl_mrc *mrc, size_t p, size_t c,
		      struct json_object *results, struct json_object *anomalies)
{
	const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);
	struct json_object *row = pl_json_object(results, NULL);

	pl_json_string(row, "policy", mrc->policies->names[p]);
	pl_json_u64(row, "capacity", mrc->capacities.pages[c]);
	pl_json_u64(row, "faults", point->faults);
	pl_json_real(row, "miss_ratio", pl_mrc_ratio(mrc, point->faults), 8);
	if (point->sampled)
		pl_json_bool(row, "sampled", true);
	if (!pl_mrc_anomaly(mrc, p, c))
		return;

	row = pl_json_object(anomalies, NULL);
	pl_json_string(row, "policy", mrc->policies->names[p]);
	pl_json_u64(row, "capacity", mrc->capacities.pages[c]);
	pl_json_u64(row, "faults", point->faults);
	pl_json_u64(row, "smaller_capacity", mrc->capacities.pages[c - 1]);
	pl_json_u64(row, "smaller_faults", point[-1].faults);
}

void pl_mrc_json(const struct pl_mrc *mrc, const struct pl_trace *trace,
		 FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL);
	struct json_object *object, *results, *anomalies;
	size_t p, c;

	pl_trace_json(trace, root);
	pl_json_u64(root, "cold_faults", pl_curve_cold(&mrc->lru));
	pl_json_u64(root, "knee_capacity", pl_curve_knee(&mrc->lru));
	pl_json_u64(root, "floor_capacity", mrc->lru.enough);
	if (mrc->error.capacities) {
		object = pl_json_object(root, "sample");
		pl_json_real(object, "rate", mrc->sample_rate, 9);
		pl_json_real(object, "lru_mean_error", mrc->error.mean, 8);
		pl_json_real(object, "lru_max_error", mrc->error.max, 8);
	}
	results = pl_json_array(root, "results");
	anomalies = pl_json_array(root, "anomalies");
	for (p = 0; p < mrc->policies->len; p++)
		for (c = 0; c < mrc->capacities.len; c++)
			if (pl_mrc_point(mrc, p, c)->known)
				add_point(mrc, p, c, results, anomalies);
	pl_json_print(root, out);
}

/* No field needs quoting: none comes from the trace, and a policy has no comma. */
void pl_mrc_csv(const struct pl_mrc *mrc, const struct pl_trace *trace,
		FILE *out)
{
	size_t p, c;

	pl_trace_warn(trace);
	fputs("policy,capacity,faults,miss_ratio,sampled,anomaly,lost_events\n", out);
	for (p = 0; p < mrc->policies->len; p++) {
		for (c = 0; c < mrc->capacities.len; c++) {
			const struct pl_mrc_point *point = pl_mrc_point(mrc, p, c);

			if (point->known)
				fprintf(out, "%s,%u,%llu,%.8f,%d,%d,%llu\n",
					mrc->policies->names[p],
					mrc->capacities.pages[c], point->faults,
					pl_mrc_ratio(mrc, point->faults),
					point->sampled, pl_mrc_anomaly(mrc, p, c),
					trace->lost);
		}
	}
}

void pl_mrc_svg(const struct pl_mrc *mrc, const struct pl_trace *trace,
		FILE *out)
{
	struct pl_plot plot = pl_plot_mrc(mrc, trace);
	bool sampled = mrc->error.capacities || trace->sample_rate < 1;
	char *title = pl_format("%s%s%s: %s requests, %s pages",
				trace->lost ? "WITH GAPS: " :
				trace->cut ? "CUT OFF: " : "",
				sampled ? "Sampled from " : "",
				basename(trace->name),
				pl_value_text(PL_UNIT_COUNT, trace->requests).text,
				pl_value_text(PL_UNIT_COUNT, trace->names.pages.len).text);

	pl_trace_warn(trace);
	plot.title = title;
	pl_plot_svg_file(&plot, out);
	pl_plot_free(&plot);
	free(title);
}
