// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "cmd/commands.h"
#include "gen/ages.h"
#include "gen/workload.h"
#include "plugin/plugin.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/output.h"

#define DEFAULT_REQUESTS 10000
#define DEFAULT_PAGES 1000
#define DEFAULT_ROUNDS 20
#define MAX_ROUNDS 1000000000
#define BATCH 4096

static const struct pl_usage usage = {
	.synopsis = "WORKLOAD|CONSTRUCTION [OPTION]...",
	.about = "Write a reference string: a seeded workload, or a sequence from the proofs of the paging literature.",
	.more =
	"Workloads; + mixes them, and commas make phases that take turns:\n"
	"  uniform, zipf  random pages: equally likely, or page r with weight 1/r^alpha\n"
	"  loop, scan     pages in order: round and round, or never the same again\n"
	"Each takes :pages=N :alpha=A :first=PAGE :weight=W (in its mix) and\n"
	":requests=N (of its phase), as in zipf:pages=500:weight=9+scan,loop.\n"
	"\n"
	"Capacity patterns, which start at --capacity:\n"
	"  step           to the low size and back\n"
	"  sawtooth       down bit by bit, and back at once\n"
	"  walk           up or down at random\n"
	"Each takes :low=PAGES (default: half) and :every=REQUESTS (100); the last\n"
	"two take :by=PAGES (1).\n"
	"\n"
	"Constructions, which need --capacity:\n"
	"  adversary      makes --policy fault on every request\n"
	"  diffuse        hurts --policy, giving no page a chance above --epsilon\n"
	"  diffuse-fifo   costs fifo and fwf k times OPT, giving no page above 1/k\n"
	"  pair           with and without --edited, the worst --edits for --policy\n"
	"  lfru-trap      a shrink by one page that ruins lfru\n"
	"  nemesis        sets that cost --policy k(k+1)/2 a round, and OPT 1\n"
	"  vector         easy for OPT, with the --ages given or --like a trace's",
	.min_args = 1,
	.max_args = 1,
};

/* The options that only some generators take. They lead the option table. */
enum {
	REQUESTS, PAGES, ALPHA, SCATTER, RESIZE, CAPACITY, POLICY, EPSILON,
	EDITS, EDITED, ROUNDS, STEADY, AGES, LIKE, NR_SPECIAL
};

static const struct construction {
	const char *name;
	pl_construction *write;
	unsigned long takes;
	u32 least_capacity;
} constructions[] = {
	{ "adversary", pl_gen_adversary,
	  BIT(POLICY) | BIT(REQUESTS) | BIT(RESIZE), 1 },
	{ "diffuse", pl_gen_diffuse,
	  BIT(POLICY) | BIT(REQUESTS) | BIT(EPSILON), 1 },
	{ "diffuse-fifo", pl_gen_diffuse_fifo, BIT(REQUESTS), 1 },
	{ "pair", pl_gen_pair,
	  BIT(POLICY) | BIT(EDITS) | BIT(EDITED) | BIT(ROUNDS), 1 },
	{ "lfru-trap", pl_gen_lfru_trap, BIT(ROUNDS) | BIT(STEADY), 3 },
	{ "nemesis", pl_gen_nemesis, BIT(POLICY) | BIT(ROUNDS), 1 },
	{ "vector", pl_gen_vector, BIT(AGES) | BIT(PAGES) | BIT(LIKE), 2 },
};

#define WORKLOAD_TAKES \
	(BIT(REQUESTS) | BIT(PAGES) | BIT(ALPHA) | BIT(SCATTER) | BIT(RESIZE))

struct gen {
	const char *what;
	const struct construction *construction; /* or NULL for a workload */
	bool given[NR_SPECIAL];
	struct pl_workload_options workload;
	struct pl_plan plan;
	struct pl_resizer resizer;
	struct pl_trace_options trace;
	const char *capacity;
	const char *resize;
	const char *ages;
	const char *like;
	const char *output;
};

/* A whole number that may be spelled 2e8. */
static int set_count(const struct pl_option *option, const char *text,
		     struct pl_error *error)
{
	double count;

	if (pl_parse_real(text, &count, error) || count != floor(count) ||
	    count < 1 || count > option->max)
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a count from 1 to %llu, such as 5000 or 2e6",
			       text, option->max);
	*(u64 *)option->value = count;
	return 0;
}

#define OPT_COUNT(name, value, high, ...) \
	PL_OPT(name, "N", set_count, u64, value, __VA_ARGS__, .max = high)

static int check_options(const struct gen *gen, const struct pl_option *options)
{
	const struct construction *c = gen->construction;
	unsigned long takes = c ? c->takes : WORKLOAD_TAKES;
	int i;

	for (i = 0; i < NR_SPECIAL; i++)
		if (gen->given[i] && i != CAPACITY && !(takes & BIT(i)))
			return pl_bad_usage("--%s does not apply to %s",
					    options[i].name, gen->what);
	if (!gen->capacity && (c || gen->resize))
		return pl_bad_usage("%s needs --capacity",
				    c ? c->name : "--resize");
	if (takes & BIT(AGES) && !gen->ages == !gen->like)
		return pl_bad_usage("vector needs either --ages or --like");
	if (gen->like && gen->given[PAGES])
		return pl_bad_usage("--like takes the pages from its trace; leave out --pages");
	if (gen->workload.alpha > PL_GEN_MAX_ALPHA)
		return pl_bad_usage("--alpha is at most %d", PL_GEN_MAX_ALPHA);
	return 0;
}

static int check_files(const struct gen *gen)
{
	const char *flag = gen->like ? NULL : pl_trace_flag(&gen->trace);
	struct pl_error error;

	if (flag)
		return pl_bad_usage("%s says how to read a trace, so it goes with --like",
				    flag);
	if (gen->like && pl_check_overwrite(gen->output, gen->like, &error))
		return pl_bad_usage("%s", error.text);
	if (pl_has_suffix(gen->output, ".plt .csv .oracleGeneral " PL_PACKED_SUFFIXES))
		pl_warn("%s will hold a plain reference string, whatever its name; for another form pipe into pagelab convert or a compressor",
			gen->output);
	return 0;
}

static int parse_options(struct gen *gen, int argc, char **argv)
{
	struct pl_plan *plan = &gen->plan;
	struct pl_option options[] = {
		OPT_COUNT("requests", &gen->workload.requests, PL_GEN_MAX_REQUESTS,
			  "the length (default: 10000)", .letter = 'n'),
		OPT_COUNT("pages", &gen->workload.pages, U32_MAX,
			  "distinct pages (default: 1000, or as many as --ages)"),
		PL_OPT_REAL("alpha", "A", &gen->workload.alpha,
			    "zipf's exponent (default: 1)"),
		PL_OPT_FLAG("scatter", &gen->workload.scatter,
			    "give the pages scattered 64-bit names"),
		PL_OPT_STRING("resize", "PATTERN", &gen->resize,
			      "vary the capacity"),
		PL_OPT_STRING("capacity", "SIZE", &gen->capacity,
			      "the size k that it is made for"),
		PL_OPT_STRING("policy", "POLICY", &plan->policy,
			      "the policy that it is aimed at (default: lru)"),
		PL_OPT_SHARE("epsilon", "E", &plan->epsilon,
			     "the greatest chance of a page (default: 1/k)"),
		OPT_COUNT("edits", &plan->edits, MAX_ROUNDS,
			  "insertions between a pair (default: 1)"),
		PL_OPT_FLAG("edited", &plan->edited,
			    "write the second of the pair"),
		OPT_COUNT("rounds", &plan->rounds, MAX_ROUNDS,
			  "repetitions of the pattern (default: 20)"),
		PL_OPT_FLAG("steady", &plan->steady,
			    "leave out the trap's shrink"),
		PL_OPT_STRING("ages", "LIST", &gen->ages,
			      "how many requests have age 0, 1, 2 and so on"),
		PL_OPT_STRING("like", "TRACE", &gen->like,
			      "take the ages from TRACE"),
		PL_OPT_SEED(&plan->seed,
			    "the seed of chance (default: 1)"),
		PL_OPT_OUTPUT(&gen->output, "write to FILE (default: stdout)"),
		PL_OPT_PLUGIN,
		PL_OPT_TRACE(&gen->trace),
		{}
	};
	size_t i;

	for (i = 0; i < NR_SPECIAL; i++)
		options[i].given = &gen->given[i];
	gen->what = pl_parse_options(argc, argv, &usage, options).words[0];
	for (i = 0; i < ARRAY_SIZE(constructions); i++)
		if (!strcasecmp(gen->what, constructions[i].name))
			gen->construction = &constructions[i];
	gen->workload.seed = plan->seed;
	return check_options(gen, options) ?: check_files(gen);
}

static int settle_capacity(struct gen *gen, struct pl_error *error)
{
	const struct construction *c = gen->construction;
	u32 page_size = gen->trace.page_size ?: PL_DEFAULT_PAGE_SIZE;
	struct pl_plan *plan = &gen->plan;
	int ret;

	ret = pl_parse_size(gen->capacity, page_size, page_size, &plan->capacity,
			    error);
	if (ret)
		return ret;
	if (c && plan->capacity < c->least_capacity)
		return pl_fail(error, -EINVAL,
			       "%s needs a capacity of at least %u pages",
			       c->name, c->least_capacity);
	if (!gen->given[EPSILON])
		plan->epsilon = 1.0 / plan->capacity;
	if (!gen->resize)
		return 0;
	return pl_resizer_parse(&gen->resizer, gen->resize, plan->capacity,
				plan->seed, error);
}

static int write_workload(const struct gen *gen, struct pl_script *script,
			  struct pl_error *error)
{
	struct pl_workload *workload;
	u64 pages[BATCH];
	size_t n;
	int ret;

	ret = pl_workload_create(&workload, gen->what, &gen->workload, error);
	if (ret)
		return ret;
	while (!script->failed && (n = pl_workload_read(workload, pages, BATCH)))
		pl_script_requests(script, pages, n);
	pl_workload_destroy(workload);
	return 0;
}

static int write_script(struct gen *gen, FILE *out, struct pl_error *error)
{
	const struct construction *c = gen->construction;
	struct pl_script *script = pl_alloc(1, sizeof(*script));
	int ret;

	script->out = out;
	if (!c || c->takes & BIT(REQUESTS))
		script->limit = gen->workload.requests;
	if (gen->resize)
		script->resizer = &gen->resizer;
	if (gen->resize || (!c && gen->capacity))
		pl_script_resize(script, gen->plan.capacity);
	ret = c ? c->write(script, &gen->plan, error) :
		  write_workload(gen, script, error);
	if (!ret)
		pl_script_flush(script);
	pl_progress_end();
	free(script);
	return ret;
}

static int generate(struct gen *gen)
{
	struct pl_output output;
	struct pl_error error;
	int ret, status = PL_EXIT_OK;

	if (gen->capacity && settle_capacity(gen, &error))
		return pl_bad_usage("%s", error.text);
	if (gen->ages &&
	    pl_ages_parse(&gen->plan, gen->ages,
			  gen->given[PAGES] ? gen->workload.pages : 0, &error))
		return pl_bad_usage("--ages: %s", error.text);
	if (gen->like &&
	    pl_ages_measure(&gen->plan, gen->like, &gen->trace, &error))
		return pl_report(&error);
	if (pl_output_open(&output, gen->output, &error))
		return pl_report(&error);

	ret = write_script(gen, output.file, &error);
	if (ret)
		status = ret == -ENOMEM ? pl_report(&error) :
					  pl_bad_usage("%s", error.text);
	return pl_output_finish(&output, status);
}

static int run_gen(int argc, char **argv)
{
	struct gen gen = {
		.workload = {
			.requests = DEFAULT_REQUESTS,
			.pages = DEFAULT_PAGES,
			.alpha = 1,
		},
		.plan = {
			.policy = "lru",
			.seed = PL_DEFAULT_SEED,
			.rounds = DEFAULT_ROUNDS,
			.edits = 1,
		},
		.output = "-",
	};
	int status = parse_options(&gen, argc, argv) ?: generate(&gen);

	free(gen.plan.ages);
	return status;
}

const struct pl_command pl_gen_command = {
	.name = "gen",
	.summary = "write a workload, or an adversary's sequence",
	.run = run_gen,
};
