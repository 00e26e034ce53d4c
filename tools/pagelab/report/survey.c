// SPDX-License-Identifier: GPL-2.0
/* The replays behind a report. */
#include "analysis/live.h"
#include "analysis/replay.h"
#include "report/survey.h"
#include "trace/cli.h"
#include "util/memory.h"

/* More curves than this, and opt's, could not be told apart. */
#define MAX_CURVES 6

static struct pl_run run_of(const struct pl_survey *survey, const char *policy)
{
	return (struct pl_run){
		.policy = policy,
		.capacity = survey->history.start,
		.resizes = survey->history.resizes,
		.scale = survey->trace->sample_rate,
		.sets = survey->trace->sets,
		.seed = survey->seed,
	};
}

/* Equals keep the order in which they were asked for. */
static void rank(struct pl_survey *survey, const struct pl_run *run)
{
	struct pl_standing *standings = survey->standings;
	u64 faults = pl_survey_scaled(survey, run->costs.faults);
	size_t i = survey->nr_standings++;

	for (; i && standings[i - 1].faults > faults; i--)
		standings[i] = standings[i - 1];
	standings[i] = (struct pl_standing){ run->policy, faults };
	if (run->broken)
		pl_trace_note(survey->trace, true,
			      "%s misbehaved, so its counts are partly lru's",
			      run->policy);
}

static size_t plan_runs(struct pl_survey *survey, struct pl_run *runs)
{
	size_t p, i, n = 0;

	for (p = 0; p < survey->policies->len; p++) {
		const char *policy = survey->policies->names[p];

		for (i = 0; i < n && strcasecmp(runs[i].policy, policy); i++)
			;
		if (i < n || pl_is_opt(policy))
			continue;
		if (pl_policy_fits(policy, survey->trace, survey->history.most))
			runs[n++] = run_of(survey, policy);
	}
	if (!n)
		runs[n++] = run_of(survey, "lru");
	return n;
}

static int compare_policies(struct pl_survey *survey, struct pl_error *error)
{
	struct pl_run *runs = pl_alloc(survey->policies->len, sizeof(*runs));
	size_t i, n = plan_runs(survey, runs);
	int ret = pl_replay(survey->trace, survey->whole, runs, n, error);

	survey->standings = pl_alloc(n, sizeof(*survey->standings));
	for (i = 0; i < n; i++)
		rank(survey, &runs[i]);
	survey->roles[PL_ROLE_BASE].policy = runs[0].policy;
	survey->roles[PL_ROLE_BEST].policy = survey->standings[0].policy;
	survey->roles[PL_ROLE_OPT].policy = "opt";
	free(runs);
	return ret;
}

static int trace_faults(struct pl_survey *survey, struct pl_error *error)
{
	struct pl_run runs[PL_NR_ROLES];
	u8 *missed[PL_NR_ROLES];
	enum pl_role role;
	int ret;

	for (role = 0; role < PL_NR_ROLES; role++) {
		missed[role] = pl_big_alloc(survey->whole->len, 1);
		runs[role] = run_of(survey, survey->roles[role].policy);
		runs[role].missed = missed[role];
	}
	ret = pl_replay(survey->trace, survey->whole, runs, PL_NR_ROLES, error);
	if (!ret) {
		pl_survey_timeline(survey, missed);
		pl_survey_culprits(survey, missed);
	}
	for (role = 0; role < PL_NR_ROLES; role++) {
		survey->roles[role].faults =
			pl_survey_scaled(survey, runs[role].costs.faults);
		pl_big_free(missed[role]);
	}
	return ret;
}

static int double_memory(struct pl_survey *survey, struct pl_error *error)
{
	struct pl_run runs[] = { run_of(survey, "lru"), run_of(survey, "lru") };
	int ret;

	runs[1].scale *= 2;
	ret = pl_replay(survey->trace, survey->whole, runs, ARRAY_SIZE(runs), error);
	survey->lru_faults = pl_survey_scaled(survey, runs[0].costs.faults);
	survey->doubled_faults = pl_survey_scaled(survey, runs[1].costs.faults);
	return ret;
}

static int check_recording(struct pl_survey *survey, struct pl_error *error)
{
	struct pl_live live;
	int ret;

	if (survey->trace->source != PL_SOURCE_AREA)
		return 0;
	pl_live_init(&live, survey->trace);
	ret = live.consumer.feed(&live.consumer, survey->whole, error);
	survey->confirmed = !ret &&
			    pl_live_judge(&live, survey->trace) == PL_LIVE_EXACT;
	pl_live_destroy(&live);
	return ret;
}

static void plot_once(struct pl_policy_list *plotted, const char *policy)
{
	size_t i;

	for (i = 0; i < plotted->len; i++)
		if (!strcasecmp(plotted->names[i], policy))
			return;
	plotted->names[plotted->len++] = (char *)policy;
}

/* lru, the base, then the best of the rest. */
static void choose_plotted(struct pl_survey *survey)
{
	struct pl_policy_list *plotted = &survey->plotted;
	size_t i;

	plotted->names = pl_alloc(MAX_CURVES + 1, sizeof(*plotted->names));
	plot_once(plotted, "lru");
	plot_once(plotted, survey->roles[PL_ROLE_BASE].policy);
	for (i = 0; i < survey->nr_standings && plotted->len < MAX_CURVES; i++)
		plot_once(plotted, survey->standings[i].policy);
	plot_once(plotted, "opt");
}

static int compute_curves(const struct pl_survey *survey, struct pl_mrc *mrc,
			  struct pl_trace *trace, const struct pl_span *whole,
			  struct pl_error *error)
{
	int ret = pl_mrc_start(mrc, trace, whole, error);

	if (ret)
		return ret;
	mrc->seed = survey->seed;
	mrc->sample_rate = survey->sample_rate;
	pl_mrc_choose(mrc, PL_MRC_POINTS);
	if (survey->mean_capacity <= mrc->pages)
		pl_mrc_add_capacity(mrc, survey->mean_capacity);
	return pl_mrc_compute(mrc, trace, whole, error);
}

static int apply_theory(struct pl_survey *survey, struct pl_error *error)
{
	struct pl_derived *plain = &survey->locality.plain;
	int ret;

	pl_locality_init(&survey->locality, survey->trace, survey->whole);
	ret = pl_analyze(&survey->analysis, &survey->locality,
			 survey->mean_capacity, survey->seed, error);
	if (ret || !plain->trace)
		return ret;
	survey->plain_mrc.policies = &survey->extremes;
	return pl_policy_list_parse(&survey->extremes, "lru,opt", error) ?:
	       compute_curves(survey, &survey->plain_mrc, plain->trace,
			      &plain->whole, error);
}

int pl_survey_take(struct pl_survey *survey, struct pl_error *error)
{
	int ret;

	survey->requests = pl_all_requests(survey->trace) + 0.5;
	ret = check_recording(survey, error) ?: compare_policies(survey, error) ?:
	      trace_faults(survey, error) ?: double_memory(survey, error);
	if (ret)
		return ret;
	choose_plotted(survey);
	survey->mrc.policies = &survey->plotted;
	return compute_curves(survey, &survey->mrc, survey->trace, survey->whole,
			      error) ?: apply_theory(survey, error);
}

void pl_survey_free(struct pl_survey *survey)
{
	pl_mrc_free(&survey->plain_mrc);
	pl_policy_list_free(&survey->extremes);
	pl_locality_free(&survey->locality);
	pl_mrc_free(&survey->mrc);
	free(survey->plotted.names);
	free(survey->standings);
}
