/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of policies share. A failure in here aborts the test. */
#ifndef _PL_TEST_DRIVE_H
#define _PL_TEST_DRIVE_H

#include <pagelab/type.h>

/* A correct policy strays this many standard errors once in 1.7 million. */
#define SIGMAS 5

/* Zeroed, it is empty. It lasts until the test exits. */
struct sequence {
	u32 *pages;
	u32 *capacities; /* NULL, or the capacity at each request */
	size_t len;
	u32 nr_pages;
};

void add(struct sequence *sequence, u32 page);

/* Adds the pages from @first to @last, which may be the lower. */
void add_run(struct sequence *sequence, u32 first, u32 last);

/* A page for each character of @text but spaces. */
struct sequence spell(const char *text);

/* Loops, repeats and uniform choices among @pages pages, in turns. */
struct sequence mixture(u64 seed, size_t len, u32 pages);

/* An empty cache with room for all of @pages. */
struct pl_cache *new_cache(const char *policy, u32 capacity, u32 pages, u64 seed);

/* Serves one request, and returns whether it faulted. */
bool request(struct pl_cache *cache, u32 page);

/* "opt" is a naive furthest-in-future, which shares no code with the tool's. */
u64 faults(const char *policy, u32 capacity, const struct sequence *sequence,
	   u64 seed);

/* Zeroed, a sample is empty. */
struct sample {
	double n;
	double sum;
	double squares;
};

void sample_add(struct sample *sample, double value);
double sample_mean(const struct sample *sample);

/* The standard error of the mean. */
double sample_error(const struct sample *sample);

/* Whether the mean is within SIGMAS standard errors; if not, it says so. */
bool sample_fits(const struct sample *sample, double expected);

/* Whether @hits of @n trials fit the probability @p, likewise. */
bool rate_fits(u32 hits, u32 n, double p);

/* Faults with the seeds from 1 to @runs. */
struct sample sample_faults(const char *policy, u32 capacity,
			    const struct sequence *sequence, u32 runs);

double harmonic(u32 k);

#endif /* _PL_TEST_DRIVE_H */
