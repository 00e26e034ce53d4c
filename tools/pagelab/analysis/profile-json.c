// SPDX-License-Identifier: GPL-2.0
/* A profile for scripts. Keys are kept forever. */
#include "analysis/profile.h"
#include "trace/cli.h"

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

static void add_diffuse(struct json_object *object, const struct pl_profile *profile)
{
	const struct pl_diffuse_bounds *bounds = &profile->diffuse;

	pl_json_real(object, "epsilon", profile->epsilon, 12);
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

void pl_profile_json(const struct pl_profile *profile, FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL), *vector;
	u32 age;

	pl_trace_json(profile->trace, root);
	add_analysis(root, &profile->analysis);
	add_diffuse(pl_json_object(root, "diffuse"), profile);
	add_handicap(pl_json_object(root, "resizes"), &profile->handicap);
	vector = pl_json_array(root, "characteristic_vector");
	for (age = 0; age < profile->locality.pages; age++)
		pl_json_u64(vector, NULL, profile->locality.vector[age]);
	pl_json_print(root, out);
}
