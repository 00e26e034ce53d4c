// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <pagelab/type.h>

#include "analysis/bounds.h"
#include "smooth/bound.h"
#include "util/lists.h"

static struct pl_smoothness smooth(double faults_an_edit)
{
	return (struct pl_smoothness){ 1, faults_an_edit };
}

/* Theorem 4: a competitive policy inherits OPT's smoothness, times its ratio. */
static struct pl_smoothness competitive(double ratio)
{
	return (struct pl_smoothness){ ratio, 2 * ratio };
}

static bool is(const struct pl_spec *spec, const char *name)
{
	return !strcmp(spec->type->name, name);
}

static struct pl_smoothness of_one_edit(const struct pl_spec *spec, double k)
{
	double i = fmin(spec->params[0], k - 1);

	/* At a constant capacity lfru is lru; step-lru averages two of them. */
	if (is(spec, "lru") || is(spec, "lfru") || is(spec, "step-lru"))
		return smooth(k + 1);
	if (is(spec, "random"))
		return spec->params[0] ? smooth(k + 1) : competitive(k);
	if (is(spec, "fwf"))
		return smooth(2 * k);
	if (is(spec, "eoa"))
		return smooth(1 + k / (2 * k - 1));
	if (is(spec, "smoothed-lru"))
		return smooth(1 + (k + i) / (2 * i + 1));
	if (is(spec, "lru-random"))
		return k == 2 ? smooth(17.0 / 6) : competitive(k);
	if (is(spec, "fifo") || is(spec, "dmark") ||
	    (is(spec, "clock") && spec->params[0]))
		return competitive(k);
	if (is(spec, "mark"))
		return competitive(2 * pl_harmonic(k) - 1);
	if (is(spec, "equitable") || is(spec, "partition"))
		return competitive(pl_harmonic(k));
	return (struct pl_smoothness){};
}

struct pl_smoothness pl_smoothness(const char *policy, u32 k, u64 edits)
{
	struct pl_smoothness bound = {};
	struct pl_error ignored;
	struct pl_spec spec;

	if (pl_is_opt(policy)) {
		bound = smooth(2);
	} else if (!pl_spec_parse(&spec, policy, strlen(policy), &ignored)) {
		bound = of_one_edit(&spec, k);
		pl_spec_put(&spec);
	}
	bound.addend *= edits;
	return bound;
}

double pl_smoothness_limit(struct pl_smoothness bound, double faults)
{
	return bound.factor ? (bound.factor - 1) * faults + bound.addend : NAN;
}
