// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "analysis/bounds.h"

/* 1 / (1.0 / n) is not always n. */
#define ROUNDING 1e-9

/*
 * A hit at age l >= k takes (l - k + 1) / (k - 1) faults of other pages. So at
 * best the youngest requests hit, up to the age where the faults that this
 * takes (f) meet the requests left to fault (g). Both are scaled by k - 1 to
 * stay whole numbers. Returns f there.
 */
static double balance_hits(const u64 *c, u32 p, u32 k, u64 lru, u32 *lambda)
{
	double scale = k - 1, f = k * scale, g = lru * scale;
	u32 l;

	for (l = k; l < p; l++) {
		double price = l - k + 1;

		if (f + c[l] * price > g - c[l] * scale) {
			*lambda = l;
			return (f + (g - f) / l * price) / scale;
		}
		f += c[l] * price;
		g -= c[l] * scale;
	}
	*lambda = p - 1;
	return f / scale;
}

static double panagiotou_souza(const u64 *c, u32 p, u32 k)
{
	double sum = 0;
	u32 l;

	for (l = k; l < p; l++)
		sum += (l - k + 1.0) / l * c[l];
	return sum / (1 + (k - 1.0) / k - (k - 1.0) / (p - 1));
}

/*
 * The ratio on a sequence with up to @rounds rounds in which the policy has k
 * faults. Theorem 2 stands in for the least cost of OPT, which is not known.
 */
static double separation(const struct pl_locality_bounds *bounds, u32 k,
			 u64 rounds)
{
	double c = min(rounds, bounds->lru - k);

	return fmax(bounds->lru_ratio_lower,
		    (bounds->lru + c * (k - 1)) /
		    (bounds->opt_upper + c * (1 - 1.0 / k) + 1));
}

struct pl_locality_bounds pl_locality_bounds(const u64 *c, u32 p, u32 k)
{
	struct pl_locality_bounds bounds = {
		.lru = p,
		.lru_ratio_lower = 1,
		.lru_ratio_upper = 1,
		.fifo_ratio_lower = 1,
		.fwf_ratio_lower = 1,
	};
	u64 rarest = U64_MAX;
	double f;
	u32 l;

	for (l = k; l < p; l++)
		bounds.lru += c[l];
	if (k < p)
		bounds.panagiotou_souza = panagiotou_souza(c, p, k);
	if (k < 2 || k >= p) {
		bounds.opt_lower = bounds.lru;
		bounds.opt_upper = bounds.lru;
		return bounds;
	}

	f = balance_hits(c, p, k, bounds.lru, &bounds.lambda);
	bounds.opt_lower = fmax(p, f);
	bounds.opt_upper = f + 2.0 * (bounds.lambda - k + 1);
	bounds.lru_ratio_lower = fmax(1, bounds.lru / bounds.opt_upper);
	bounds.lru_ratio_upper = bounds.lru / bounds.opt_lower;

	for (l = 1; l < k; l++)
		rarest = min(rarest, c[l]);
	bounds.fifo_ratio_lower = separation(&bounds, k, rarest / 2);
	bounds.fwf_ratio_lower = separation(&bounds, k, rarest);
	return bounds;
}

double pl_phi(double epsilon, u32 k)
{
	double phi = 1;
	u32 i;

	for (i = 1; i < k; i++)
		phi += 1 / fmax(1 / epsilon - i, 1);
	return phi;
}

static double possible_ratio(double ratio, u32 k)
{
	return fmin(fmax(ratio, 1), k);
}

struct pl_diffuse_bounds pl_diffuse_bounds(double epsilon, u32 k)
{
	double phi = pl_phi(epsilon, k), pages = 1 / epsilon - ROUNDING;
	double harmonic = pl_harmonic(k);
	struct pl_diffuse_bounds bounds = {
		.phi = phi,
		.deterministic_upper = possible_ratio(2 * phi, k),
		.mark_upper = possible_ratio(2 * fmin(phi, harmonic - 0.5), k),
		.fifo_is_worst = pages <= k,
	};

	if (pages <= k + 1.0) {
		bounds.deterministic_lower = possible_ratio(phi, k);
		bounds.randomized_lower = harmonic;
		bounds.randomized_upper = harmonic;
	} else {
		bounds.deterministic_lower = possible_ratio(phi - 1, k);
		bounds.randomized_lower =
			possible_ratio(pl_phi(1 / ceil(pages), k) - 1, k);
		bounds.randomized_upper = bounds.deterministic_upper;
	}
	return bounds;
}

double pl_rho(u32 h, u32 k)
{
	double rho = 1;
	u64 q;

	for (q = 2; q <= k; q++)
		rho = fmax(rho, (double)q / (q - h * (q - 1) / k));
	return rho;
}

double pl_harmonic(u32 k)
{
	double sum = 0;

	for (; k; k--)
		sum += 1.0 / k;
	return sum;
}
