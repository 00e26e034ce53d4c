// SPDX-License-Identifier: GPL-2.0
#include "gen/settings.h"
#include "gen/workload.h"
#include "gen/zipf.h"
#include "util/memory.h"

#define MAX_PARTS 64

enum shape { UNIFORM, ZIPF, LOOP, SCAN, NR_SHAPES };

static const char *const shape_names[NR_SHAPES] = {
	[UNIFORM] = "uniform",
	[ZIPF] = "zipf",
	[LOOP] = "loop",
	[SCAN] = "scan",
};

struct part {
	enum shape shape;
	u64 first;
	u64 pages;
	u64 position; /* of a loop or scan */
	double weight;
	struct pl_rng rng;
	struct pl_zipf_column *zipf;
};

struct phase {
	struct part *parts;
	unsigned int nr_parts;
	double weight; /* of all its parts */
	u64 requests;
};

struct pl_workload {
	struct pl_workload_options options;
	struct part parts[MAX_PARTS];
	struct phase phases[MAX_PARTS];
	unsigned int nr_parts;
	unsigned int nr_phases;
	u64 unused_page; /* no part has this page or any above */
	struct pl_rng rng; /* seeds the parts, then mixes them */
	unsigned int phase;
	u64 left_in_phase;
	u64 left;
};

static void part_read(struct part *part, u64 *names, size_t n)
{
	/* A copy, or each store to @names would have to reload it. */
	struct part p = *part;
	size_t i;

	switch (p.shape) {
	case UNIFORM:
		for (i = 0; i < n; i++)
			names[i] = p.first + pl_random_below(&p.rng, p.pages);
		break;
	case ZIPF:
		for (i = 0; i < n; i++)
			names[i] = p.first +
				   pl_zipf_draw(p.zipf, p.pages, &p.rng);
		break;
	default:
		for (i = 0; i < n; i++) {
			names[i] = p.first + p.position;
			if (++p.position == p.pages)
				p.position = 0;
		}
	}
	part->rng = p.rng;
	part->position = p.position;
}

static struct part *pick_part(const struct phase *phase, struct pl_rng *rng)
{
	double point = (pl_random(rng) >> 11) * 0x1p-53 * phase->weight;
	struct part *part = phase->parts, *last = part + phase->nr_parts - 1;

	while (part < last && point >= part->weight)
		point -= part++->weight;
	return part;
}

static void phase_read(const struct phase *phase, struct pl_rng *rng,
		       u64 *names, size_t n)
{
	size_t i;

	if (phase->nr_parts == 1) {
		part_read(phase->parts, names, n);
		return;
	}
	for (i = 0; i < n; i++)
		part_read(pick_part(phase, rng), &names[i], 1);
}

/* One step of SplitMix64 is a bijection. */
static void scatter(u64 *names, size_t n)
{
	size_t i;

	for (i = 0; i < n; i++)
		names[i] = pl_random(&(struct pl_rng){ names[i] });
}

size_t pl_workload_read(struct pl_workload *w, u64 *names, size_t n)
{
	size_t done, run;

	n = min_t(u64, n, w->left);
	for (done = 0; done < n; done += run) {
		if (!w->left_in_phase) {
			w->phase = (w->phase + 1) % w->nr_phases;
			w->left_in_phase = w->phases[w->phase].requests;
		}
		run = min_t(u64, n - done, w->left_in_phase);
		phase_read(&w->phases[w->phase], &w->rng, names + done, run);
		w->left_in_phase -= run;
	}
	w->left -= n;
	if (w->options.scatter)
		scatter(names, n);
	return n;
}

static int parse_part(struct part *part, double *alpha, u64 *requests,
		      char *text, struct pl_error *error)
{
	const struct pl_setting settings[] = {
		{ "alpha", NULL, alpha, 0, PL_GEN_MAX_ALPHA },
		{ "pages", &part->pages, NULL, 1, U32_MAX },
		{ "first", &part->first, NULL, 0, PL_GEN_MAX_REQUESTS },
		{ "weight", NULL, &part->weight, 1e-9, 1e9 },
		{ "requests", requests, NULL, 1, PL_GEN_MAX_REQUESTS },
		{}
	};
	/* Only zipf takes an exponent, and a scan takes no size. */
	static const u8 skip[NR_SHAPES] = {
		[UNIFORM] = 1, [LOOP] = 1, [SCAN] = 2
	};
	const char *name = strsep(&text, ":");

	while (strcasecmp(name, shape_names[part->shape]))
		if (++part->shape == NR_SHAPES)
			return pl_fail(error, -EINVAL,
				       "unknown workload \"%.40s\"; give uniform, zipf, loop, scan or a construction",
				       name);
	return pl_settings_parse(settings + skip[part->shape],
				 shape_names[part->shape], text, error);
}

static int add_part(struct pl_workload *w, struct phase *phase, char *text,
		    struct pl_error *error)
{
	struct part *part = &w->parts[w->nr_parts++];
	double alpha = w->options.alpha;
	int ret;

	part->first = w->unused_page;
	part->pages = w->options.pages;
	part->weight = 1;
	part->rng.state = pl_random(&w->rng);
	ret = parse_part(part, &alpha, &phase->requests, text, error);
	if (ret)
		return ret;

	if (part->shape == SCAN)
		part->pages = w->options.requests;
	else if (!part->pages || part->pages > U32_MAX)
		return pl_fail(error, -EINVAL,
			       "%s needs pages=N, with N from 1 to %u",
			       shape_names[part->shape], U32_MAX);
	if (part->shape == ZIPF) {
		part->zipf = pl_zipf_create(part->pages, alpha);
		if (!part->zipf)
			return pl_fail(error, -ENOMEM,
				       "zipf: out of memory at 8 bytes for each of %llu pages",
				       part->pages);
	}
	w->unused_page = max(w->unused_page, part->first + part->pages);
	phase->weight += part->weight;
	phase->nr_parts++;
	return 0;
}

static int add_phases(struct pl_workload *w, char *text, struct pl_error *error)
{
	struct phase *phase = NULL;
	char *mix = NULL;
	int ret = 0;

	while ((text || mix) && !ret) {
		if (w->nr_parts == MAX_PARTS)
			return pl_fail(error, -EINVAL,
				       "a workload has at most %d parts",
				       MAX_PARTS);
		if (!mix) {
			mix = strsep(&text, ",");
			phase = &w->phases[w->nr_phases++];
			phase->parts = &w->parts[w->nr_parts];
		}
		ret = add_part(w, phase, strsep(&mix, "+"), error);
	}
	return ret;
}

/* Phases of no stated length share what the others leave of the whole. */
static void share_requests(struct pl_workload *w)
{
	u64 rest = w->options.requests;
	unsigned int i, open = 0;

	for (i = 0; i < w->nr_phases; i++) {
		rest -= min(rest, w->phases[i].requests);
		open += !w->phases[i].requests;
	}
	for (i = 0; i < w->nr_phases; i++)
		if (!w->phases[i].requests)
			w->phases[i].requests =
				max(DIV_ROUND_UP(rest, open), 1ULL);
}

int pl_workload_create(struct pl_workload **workload, const char *text,
		       const struct pl_workload_options *options,
		       struct pl_error *error)
{
	struct pl_workload *w = pl_alloc(1, sizeof(*w));
	char *copy = pl_strdup(text);
	int ret;

	w->options = *options;
	w->rng.state = options->seed;
	w->unused_page = 1;
	ret = add_phases(w, copy, error);
	free(copy);
	if (ret) {
		pl_workload_destroy(w);
		return ret;
	}
	share_requests(w);
	w->left = options->requests;
	w->left_in_phase = w->phases[0].requests;
	*workload = w;
	return 0;
}

void pl_workload_destroy(struct pl_workload *w)
{
	unsigned int i;

	for (i = 0; i < w->nr_parts; i++)
		free(w->parts[i].zipf);
	free(w);
}
