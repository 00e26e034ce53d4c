// SPDX-License-Identifier: GPL-2.0
#include "analysis/findings.h"

#define ALBERS "Albers-Frascaria, "

static struct pl_finding count(const char *what, u64 observed,
			       const char *relation, double bound,
			       const char *source)
{
	struct pl_finding finding = { .what = what, .source = source };

	snprintf(finding.observed, sizeof(finding.observed), "%llu", observed);
	snprintf(finding.bound, sizeof(finding.bound), "%s %.*f", relation,
		 bound == (u64)bound ? 0 : 2, bound);
	return finding;
}

static struct pl_finding ratio(const char *what, const u64 *faults,
			       enum pl_classic policy, const char *relation,
			       double bound, const char *source)
{
	struct pl_finding finding = { .what = what, .source = source };

	snprintf(finding.observed, sizeof(finding.observed), "%.4f",
		 pl_classic_ratio(faults, policy));
	snprintf(finding.bound, sizeof(finding.bound), "%s %.4f", relation, bound);
	return finding;
}

static struct pl_finding by_phases(const struct pl_analysis *analysis)
{
	u64 most = analysis->phases.new_requests;
	char from[32];

	snprintf(from, sizeof(from), "%llu to", DIV_ROUND_UP(most, 2));
	return count("OPT's evictions", analysis->opt_evictions, from, most,
		     "Young, Lemma 1");
}

void pl_findings(const struct pl_analysis *analysis,
		 struct pl_finding findings[PL_NR_FINDINGS])
{
	const struct pl_locality_bounds *bounds = &analysis->bounds;
	const u64 *faults = analysis->faults;
	u64 opt = faults[PL_CLASSIC_OPT];
	const struct pl_finding all[PL_NR_FINDINGS] = {
		count("lru's faults", faults[PL_CLASSIC_LRU], "exactly",
		      bounds->lru, "the characteristic vector"),
		count("OPT's faults", opt, "at least", bounds->opt_lower,
		      ALBERS "Theorem 1"),
		count("OPT's faults", opt, "at least", bounds->panagiotou_souza,
		      "Panagiotou-Souza"),
		by_phases(analysis),
		ratio("lru / OPT", faults, PL_CLASSIC_LRU, "at most",
		      bounds->lru_ratio_upper, ALBERS "Corollary 1"),

		count("OPT's faults", opt, "at most", bounds->opt_upper,
		      ALBERS "Theorem 2"),
		ratio("lru / OPT", faults, PL_CLASSIC_LRU, "at least",
		      bounds->lru_ratio_lower, ALBERS "Corollary 1"),
		ratio("fifo / OPT", faults, PL_CLASSIC_FIFO, "at least",
		      bounds->fifo_ratio_lower, ALBERS "Theorem 4"),
		ratio("fwf / OPT", faults, PL_CLASSIC_FWF, "at least",
		      bounds->fwf_ratio_lower, ALBERS "Theorem 6"),
	};

	memcpy(findings, all, sizeof(all));
	findings[0].heading = "On this trace";
	findings[5].heading = "On some other trace with the same ages";
}
