// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <math.h>

#include "drive.h"

void add(struct sequence *sequence, u32 page)
{
	size_t len = sequence->len;

	if (!(len & (len - 1)) &&
	    pl_grow(&sequence->pages, len, 2 * len + 1, sizeof(page)))
		errx(1, "out of memory");
	sequence->pages[sequence->len++] = page;
	sequence->nr_pages = max(sequence->nr_pages, page + 1);
}

void add_run(struct sequence *sequence, u32 first, u32 last)
{
	for (; first != last; first += first < last ? 1 : -1)
		add(sequence, first);
	add(sequence, last);
}

struct sequence spell(const char *text)
{
	struct sequence sequence = {};

	for (; *text; text++)
		if (*text != ' ')
			add(&sequence, *text - '0');
	return sequence;
}

struct sequence mixture(u64 seed, size_t len, u32 pages)
{
	struct sequence sequence = {};
	struct pl_rng rng = { seed };

	while (sequence.len < len) {
		u32 kind = pl_random_below(&rng, 3);
		u32 first = pl_random_below(&rng, pages);
		u32 width = 1 + pl_random_below(&rng, pages);
		u32 i, n = 1 + pl_random_below(&rng, 3 * width);

		for (i = 0; i < n && sequence.len < len; i++) {
			u32 offset = kind ? pl_random_below(&rng, width) :
					    i % width;

			if (kind == 2)
				offset = pl_random_below(&rng, offset / 2 + 1);
			add(&sequence, (first + offset) % pages);
		}
	}
	return sequence;
}

struct pl_cache *new_cache(const char *policy, u32 capacity, u32 pages, u64 seed)
{
	struct pl_error error;
	struct pl_cache *cache;

	if (pl_cache_create(&cache, policy, capacity, seed, &error))
		errx(1, "%s", error.text);
	if (pl_cache_reserve(cache, pages, pages))
		errx(1, "out of memory");
	return cache;
}

bool request(struct pl_cache *cache, u32 page)
{
	u64 before = cache->counts.faults;

	pl_cache_serve(cache, &page, 1);
	if (cache->deposed.type)
		errx(1, "%s misbehaved", cache->deposed.text);
	return cache->counts.faults != before;
}

static u32 capacity_at(const struct sequence *sequence, size_t i, u32 capacity)
{
	return sequence->capacities ? sequence->capacities[i] : capacity;
}

static void evict_furthest(size_t *held, size_t *len)
{
	size_t i, furthest = 0;

	for (i = 1; i < *len; i++)
		if (held[i] > held[furthest])
			furthest = i;
	held[furthest] = held[--*len];
}

/* A resident page is known by the time of its next request. */
static u64 opt_faults(u32 capacity, const struct sequence *sequence)
{
	size_t *next = pl_calloc(sequence->len, sizeof(*next));
	size_t *held = pl_calloc(sequence->nr_pages, sizeof(*held));
	size_t i, j, len = 0;
	u64 count = 0;

	for (i = sequence->len; i--;) {
		next[i] = held[sequence->pages[i]] ?: sequence->len;
		held[sequence->pages[i]] = i;
	}
	for (i = 0; i < sequence->len; i++) {
		capacity = capacity_at(sequence, i, capacity);
		while (len > capacity)
			evict_furthest(held, &len);
		for (j = 0; j < len && held[j] != i; j++)
			;
		if (j == len) {
			if (len == capacity)
				evict_furthest(held, &len);
			j = len++;
			count++;
		}
		held[j] = next[i];
	}
	pl_free(held);
	pl_free(next);
	return count;
}

u64 faults(const char *policy, u32 capacity, const struct sequence *sequence,
	   u64 seed)
{
	struct pl_cache *cache;
	u64 count = 0;
	size_t i;

	if (!strcmp(policy, "opt"))
		return opt_faults(capacity, sequence);
	cache = new_cache(policy, capacity, sequence->nr_pages, seed);
	for (i = 0; i < sequence->len; i++) {
		pl_cache_resize(cache, capacity_at(sequence, i, capacity));
		count += request(cache, sequence->pages[i]);
	}
	pl_cache_destroy(cache);
	return count;
}

void sample_add(struct sample *sample, double value)
{
	sample->n++;
	sample->sum += value;
	sample->squares += value * value;
}

double sample_mean(const struct sample *sample)
{
	return sample->sum / sample->n;
}

double sample_error(const struct sample *sample)
{
	double spread = sample->squares - sample->sum * sample_mean(sample);

	return sqrt(fmax(spread, 0) / (sample->n - 1) / sample->n);
}

static bool fits(double mean, double expected, double error)
{
	if (fabs(mean - expected) <= SIGMAS * error + 1e-9)
		return true;
	printf("# got %.5f, expected %.5f within %.5f\n", mean, expected,
	       SIGMAS * error);
	return false;
}

bool sample_fits(const struct sample *sample, double expected)
{
	return fits(sample_mean(sample), expected, sample_error(sample));
}

bool rate_fits(u32 hits, u32 n, double p)
{
	return fits((double)hits / n, p, sqrt(p * (1 - p) / n));
}

struct sample sample_faults(const char *policy, u32 capacity,
			    const struct sequence *sequence, u32 runs)
{
	struct sample sample = {};

	while (runs)
		sample_add(&sample, faults(policy, capacity, sequence, runs--));
	return sample;
}

double harmonic(u32 k)
{
	double sum = 0;

	for (; k; k--)
		sum += 1.0 / k;
	return sum;
}
