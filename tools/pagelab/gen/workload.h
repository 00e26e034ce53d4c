/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Seeded workloads, as a stream of page names.
 *
 * A workload is a list of phases, which commas separate and which take turns.
 * A phase is a mix of parts, joined by plus signs. A part is uniform, zipf,
 * loop or scan, with any of these settings:
 *
 *	pages=N		distinct pages; a scan has no end
 *	alpha=A		zipf's exponent
 *	first=N		its first page; by default, parts share no page
 *	weight=W	its share of the mix, by default 1
 *	requests=N	the length of its phase, by default an equal share
 *
 * For instance "zipf:pages=1e6:weight=9+scan,loop:pages=5000".
 */
#ifndef _PL_GEN_WORKLOAD_H
#define _PL_GEN_WORKLOAD_H

#include <pagelab/error.h>

#define PL_GEN_MAX_REQUESTS 1e15
#define PL_GEN_MAX_ALPHA 100

/**
 * struct pl_workload_options - what the parts of a workload have in common
 * @requests: the length of the whole
 * @seed: equal seeds give equal streams, however they are read
 * @pages: for parts that do not say
 * @alpha: likewise
 * @scatter: rename the pages, one to one, all over the 64-bit numbers
 */
struct pl_workload_options {
	u64 requests;
	u64 seed;
	u64 pages;
	double alpha;
	bool scatter;
};

struct pl_workload;

/* Returns 0, -EINVAL for a bad @text, or -ENOMEM. */
int pl_workload_create(struct pl_workload **workload, const char *text,
		       const struct pl_workload_options *options,
		       struct pl_error *error);
void pl_workload_destroy(struct pl_workload *workload);

/* Stores the next @n requests, fewer only at the end, and returns how many. */
size_t pl_workload_read(struct pl_workload *workload, u64 *names, size_t n);

#endif /* _PL_GEN_WORKLOAD_H */
