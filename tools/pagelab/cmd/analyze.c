// SPDX-License-Identifier: GPL-2.0
/* pagelab analyze: a trace's locality, and the bounds that follow from it. */
#include <pagelab/cache.h>

#include "analysis/findings.h"
#include "cmd/commands.h"
#include "trace/cli.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#define BAR_WIDTH 36

/* Up to so many pages, each age has a row; beyond, each power of two. */
#define FEW_PAGES 16

struct arguments {
	const char *path;
	struct pl_trace_options trace;
	const char *capacity;
	const char *opt_capacity;
	double epsilon;
	bool has_epsilon;
	u64 seed;
	bool json;
};

struct result {
	struct pl_locality locality;
	struct pl_analysis analysis;
	double epsilon;
	struct pl_diffuse_bounds diffuse;
	struct pl_handicap handicap;
};

__printf(1, 2) static void paragraph(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	putchar('\n');
	pl_put_wrapped(text, 0, stdout);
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

static void print_vector(const struct pl_locality *locality)
{
	u64 from, to, requests = locality->whole->len;
	struct pl_table table = {};

	paragraph("Characteristic vector: requests by age, the number of other pages since the page's last request.");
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
	pl_table_print(&table, stdout);
}

static void print_findings(const struct pl_analysis *analysis)
{
	struct pl_finding findings[PL_NR_FINDINGS], *finding;
	struct pl_table table = {};

	paragraph("At a capacity of k = %u page%s the trace has %llu phase%s, with %llu new request%s after the first.",
		  analysis->k, pl_plural(analysis->k), analysis->phases.count,
		  pl_plural(analysis->phases.count), analysis->phases.new_requests,
		  pl_plural(analysis->phases.new_requests));
	pl_findings(analysis, findings);
	for (finding = findings; finding < findings + PL_NR_FINDINGS; finding++) {
		if (finding->heading) {
			paragraph("%s:", finding->heading);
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
			pl_table_print(&table, stdout);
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

static void print_diffuse(const struct result *result, bool given)
{
	const struct pl_diffuse_bounds *bounds = &result->diffuse;
	const u64 *faults = result->analysis.faults;
	double k = result->analysis.k;
	double fifo = bounds->fifo_is_worst ? k : bounds->deterministic_lower;
	struct pl_table table = {};

	paragraph("Against an adversary that gives no page a probability above epsilon = %.4g%s, Phi = %.4f (Young, Theorem 1):",
		  result->epsilon, given ? "" : ", the share of the hottest page",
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
	pl_table_print(&table, stdout);
}

static void print_handicap(const struct pl_handicap *handicap)
{
	const struct pl_history *history = &handicap->history;
	struct pl_table table = {};
	enum pl_classic policy;

	paragraph("Against an OPT with h/k = %u/%u of %s, which has %llu faults%s (Peserico, Theorem 9):",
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
	pl_table_print(&table, stdout);
}

static void add_observed(struct json_object *parent, const u64 *faults)
{
	struct json_object *counts = pl_json_object(parent, "faults");
	struct json_object *ratios = pl_json_object(parent, "ratios");
	enum pl_classic policy;

	for (policy = 0; policy < PL_NR_CLASSICS; policy++) {
		pl_json_u64(counts, pl_classic_names[policy], faults[policy]);
		if (policy != PL_CLASSIC_OPT)
			pl_json_real(ratios, pl_classic_names[policy],
				     pl_classic_ratio(faults, policy), 4);
	}
}

static void add_analysis(struct json_object *root, const struct pl_analysis *analysis)
{
	const struct pl_locality_bounds *bounds = &analysis->bounds;
	struct json_object *object;

	pl_json_u64(root, "capacity", analysis->k);
	add_observed(root, analysis->faults);

	object = pl_json_object(root, "bounds");
	pl_json_u64(object, "lru_faults", bounds->lru);
	pl_json_real(object, "opt_lower", bounds->opt_lower, 4);
	pl_json_real(object, "panagiotou_souza", bounds->panagiotou_souza, 4);
	pl_json_real(object, "easiest_opt_upper", bounds->opt_upper, 4);
	pl_json_u64(object, "lambda", bounds->lambda);
	pl_json_real(object, "lru_ratio_upper", bounds->lru_ratio_upper, 4);
	pl_json_real(object, "worst_lru_ratio_lower", bounds->lru_ratio_lower, 4);
	pl_json_real(object, "worst_fifo_ratio_lower", bounds->fifo_ratio_lower, 4);
	pl_json_real(object, "worst_fwf_ratio_lower", bounds->fwf_ratio_lower, 4);

	object = pl_json_object(root, "phases");
	pl_json_u64(object, "count", analysis->phases.count);
	pl_json_u64(object, "new_requests", analysis->phases.new_requests);
	pl_json_u64(object, "opt_evictions", analysis->opt_evictions);
}

static void add_diffuse(struct json_object *object, const struct result *result)
{
	const struct pl_diffuse_bounds *bounds = &result->diffuse;

	pl_json_real(object, "epsilon", result->epsilon, 12);
	pl_json_real(object, "phi", bounds->phi, 4);
	pl_json_real(object, "deterministic_lower", bounds->deterministic_lower, 4);
	pl_json_real(object, "deterministic_upper", bounds->deterministic_upper, 4);
	pl_json_real(object, "randomized_lower", bounds->randomized_lower, 4);
	pl_json_real(object, "randomized_upper", bounds->randomized_upper, 4);
	pl_json_real(object, "mark_upper", bounds->mark_upper, 4);
	pl_json_bool(object, "fifo_and_fwf_reach_k", bounds->fifo_is_worst);
}

static void add_handicap(struct json_object *object,
			 const struct pl_handicap *handicap)
{
	pl_json_u64(object, "h", handicap->h);
	pl_json_u64(object, "k", handicap->history.most);
	pl_json_u64(object, "least_capacity", handicap->history.least);
	pl_json_bool(object, "opt_rounded_up", handicap->rounded_up);
	pl_json_real(object, "rho", handicap->rho, 4);
	add_observed(object, handicap->faults);
}

static void print_json(const struct pl_trace *trace, const struct result *result)
{
	struct json_object *root = pl_json_object(NULL, NULL), *vector;
	u32 age;

	pl_trace_json(trace, root);
	add_analysis(root, &result->analysis);
	add_diffuse(pl_json_object(root, "diffuse"), result);
	add_handicap(pl_json_object(root, "resizes"), &result->handicap);
	vector = pl_json_array(root, "characteristic_vector");
	for (age = 0; age < result->locality.pages; age++)
		pl_json_u64(vector, NULL, result->locality.vector[age]);
	pl_json_print(root, stdout);
}

static void print_text(const struct arguments *args, const struct pl_trace *trace,
		       const struct result *result)
{
	pl_trace_print(trace, stdout);
	print_vector(&result->locality);
	print_findings(&result->analysis);
	print_diffuse(result, args->has_epsilon);
	print_handicap(&result->handicap);
}

static int compute(const struct arguments *args, struct pl_history history, u32 h,
		   struct result *result, struct pl_error *error)
{
	const struct pl_locality *locality = &result->locality;

	result->epsilon = args->has_epsilon ? args->epsilon :
						 pl_locality_top_share(locality);
	result->diffuse = pl_diffuse_bounds(result->epsilon,
					    pl_locality_capacity(locality, history.start));
	return pl_analyze(&result->analysis, locality, history.start,
			  args->seed, error) ?:
	       pl_handicap(&result->handicap, locality, history, h,
			   args->seed, error);
}

/* A share is of the policies' largest capacity, @k. */
static int choose_h(const struct arguments *args, const struct pl_trace *trace,
		    u32 k, u32 *h, struct pl_error *error)
{
	int ret = pl_capacity_parse(args->opt_capacity, trace->page_size, k, h,
				    error);

	if (!ret && *h > k)
		return pl_fail(error, -EINVAL,
			       "--opt-capacity is %u pages, but must not be above the policies' %u",
			       *h, k);
	return ret;
}

/* Returns the exit status. */
static int examine(const struct arguments *args, struct pl_trace *trace,
		   const struct pl_span *whole)
{
	struct pl_history history;
	struct pl_error error;
	struct result result;
	int ret;
	u32 h;

	if (!whole->len)
		return pl_complain("%s has no requests to analyze", trace->name);
	if (pl_history_choose(&history, trace, whole, args->capacity, &error) ||
	    choose_h(args, trace, history.most, &h, &error))
		return pl_bad_usage("%s", error.text);

	pl_locality_init(&result.locality, trace, whole);
	ret = compute(args, history, h, &result, &error);
	if (!ret && args->json)
		print_json(trace, &result);
	else if (!ret)
		print_text(args, trace, &result);
	pl_locality_free(&result.locality);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

static const struct pl_usage usage = {
	.synopsis = "TRACE [OPTION]...",
	.about = "Measure a trace's locality, and set what the theory of paging predicts from it beside what happens: bounds on OPT and on the ratios of lru, fifo and fwf, phases, the diffuse adversary, and an OPT with less memory.",
	.more = "Example:\n"
		"  pagelab analyze db.plt --capacity 64M --opt-capacity 90%\n",
	.min_args = 1,
	.max_args = 1,
};

static int parse(struct arguments *args, int argc, char **argv,
		 struct pl_error *error)
{
	const struct pl_option options[] = {
		PL_OPT_STRING("capacity", "SIZE", &args->capacity,
			      "k (default: the trace's own, else 10% of its pages)"),
		PL_OPT_REAL("epsilon", "E", &args->epsilon,
			    "the most probability that the diffuse adversary gives a page (default: the hottest page's share)",
			    .given = &args->has_epsilon),
		PL_OPT_STRING("opt-capacity", "SIZE", &args->opt_capacity,
			      "h, what OPT has where the policies have their most; a share is of that (default: 50%)"),
		PL_OPT_U64("seed", "N", &args->seed, 0, U64_MAX, "seed of mark"),
		PL_OPT_TRACE(&args->trace),
		PL_OPT_JSON(&args->json),
		{}
	};
	u32 pages;

	args->path = pl_parse_options(argc, argv, &usage, options).words[0];
	if (args->has_epsilon && (args->epsilon <= 0 || args->epsilon > 1))
		return pl_fail(error, -EINVAL,
			       "--epsilon is a probability: give one above 0 and at most 1");
	return pl_capacity_parse(args->capacity ?: "1", 0, 0, &pages, error) ?:
	       pl_capacity_parse(args->opt_capacity, 0, 0, &pages, error);
}

static int run_analyze(int argc, char **argv)
{
	struct arguments args = { .opt_capacity = "50%", .seed = PL_DEFAULT_SEED };
	struct pl_span whole = {};
	struct pl_trace *trace;
	struct pl_error error;
	int status;

	if (parse(&args, argc, argv, &error))
		return pl_bad_usage("%s", error.text);
	if (pl_trace_open(&trace, args.path, &args.trace, &error))
		return pl_report(&error);
	if (pl_trace_load(trace, &whole, &error))
		status = pl_report(&error);
	else
		status = examine(&args, trace, &whole);
	pl_span_free(&whole);
	pl_trace_close(trace);
	return status;
}

const struct pl_command pl_analyze_command = {
	.name = "analyze",
	.summary = "measure a trace's locality, and check the bounds on it",
	.run = run_analyze,
};
