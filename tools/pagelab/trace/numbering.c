// SPDX-License-Identifier: GPL-2.0
/*
 * Every request of every trace comes through here. While all names are small
 * numbers in file 0, they index an array. The first that is not brings in a
 * hash table for good.
 *
 * That is far larger than the CPU's caches, so lookups must overlap, and a
 * mispredicted branch would stop that. Hence a bucket is one cache line,
 * searched without branches, and a batch takes two passes: the first settles
 * the names that are in their home bucket, and the second, in order, the few
 * that are new or displaced.
 */
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "trace/numbering.h"
#include "util/headroom.h"
#include "util/memory.h"
#include "util/message.h"

#define WAYS 4
#define FIRST_BITS 3
#define BATCH 2048
#define AHEAD 96

/* How long the array may be; in the end, as large as the hash table would. */
#define FEW_NAMES_LEN (1U << 18)
#define MANY_NAMES 1024
#define MANY_NAMES_LEN (1U << 24)
#define LEN_PER_NAME 16

/* Neighbouring indexes have neighbouring homes, so probing leaps over those. */
#define RUN 32
#define LEAP (2 * RUN + 1)

/* Ways fill from the first. The table is at most half full. */
struct pl_bucket {
	u32 low[WAYS]; /* half of the index */
	u32 high[WAYS];
	u32 not_file[WAYS]; /* inverted, so that 0 is an empty way */
	u32 number[WAYS];
} __attribute__((aligned(64)));

/* These return a bit for each way that has the name, or that is empty. */
#ifdef __SSE2__

static inline __m128i equal(const u32 *ways, u32 value)
{
	return _mm_cmpeq_epi32(*(const __m128i *)ways, _mm_set1_epi32(value));
}

static inline unsigned int match(const struct pl_bucket *bucket, u32 file,
				 u64 index)
{
	return _mm_movemask_ps((__m128)(equal(bucket->low, index) &
					equal(bucket->high, index >> 32) &
					equal(bucket->not_file, ~file)));
}

static inline unsigned int empty(const struct pl_bucket *bucket)
{
	return _mm_movemask_ps((__m128)equal(bucket->not_file, 0));
}

#else

static inline unsigned int equal(const u32 *ways, u32 value)
{
	return (ways[0] == value) | (ways[1] == value) << 1 |
	       (ways[2] == value) << 2 | (ways[3] == value) << 3;
}

static inline unsigned int match(const struct pl_bucket *bucket, u32 file,
				 u64 index)
{
	return equal(bucket->low, index) & equal(bucket->high, index >> 32) &
	       equal(bucket->not_file, ~file);
}

static inline unsigned int empty(const struct pl_bucket *bucket)
{
	return equal(bucket->not_file, 0);
}

#endif

static inline u32 home(unsigned int bits, u32 file, u64 index)
{
	u64 key = index / RUN + file * 0xd6e8feb86659fd93ULL;
	u64 hash = (key ^ key >> 32) * 0x9e3779b97f4a7c15ULL;

	return (hash >> (64 - bits) ^ index % RUN) & ((1U << bits) - 1);
}

/* Returns the bucket and @way that have the name, or that are to get it. */
static inline struct pl_bucket *probe(const struct pl_numbering *numbering,
				      u32 file, u64 index, unsigned int *way)
{
	u32 at = home(numbering->bits, file, index);

	for (;; at = (at + LEAP) & ((1U << numbering->bits) - 1)) {
		struct pl_bucket *bucket = &numbering->buckets[at];
		unsigned int ways = match(bucket, file, index) | empty(bucket);

		if (likely(ways)) {
			*way = __builtin_ctz(ways);
			return bucket;
		}
	}
}

static inline void fill(struct pl_bucket *bucket, unsigned int way, u32 file,
			u64 index, u32 number)
{
	bucket->low[way] = index;
	bucket->high[way] = index >> 32;
	bucket->not_file[way] = ~file;
	bucket->number[way] = number;
}

static inline void prefetch(const struct pl_bucket *bucket)
{
	/* Into the second cache only, which can wait for more lines at once. */
	__builtin_prefetch(bucket, 0, 2);
}

static u32 room(unsigned int bits)
{
	return WAYS / 2 << bits;
}

/* Going by number leaves the early names, which tend to be popular, at home. */
static void rehash(struct pl_numbering *numbering, unsigned int bits)
{
	const struct pl_page_name *names;
	unsigned int way;
	u32 i;

	pl_big_free(numbering->buckets);
	numbering->bits = bits;
	numbering->buckets = pl_big_alloc(1U << bits, sizeof(struct pl_bucket));
	numbering->names = pl_big_resize(numbering->names, room(bits),
					 sizeof(*names));
	for (i = 0, names = numbering->names; i < numbering->len; i++, names++) {
		struct pl_bucket *bucket =
			probe(numbering, names->file, names->index, &way);

		if (i + AHEAD < numbering->len)
			prefetch(&numbering->buckets[home(bits, names[AHEAD].file,
							  names[AHEAD].index)]);
		fill(bucket, way, names->file, names->index, i);
	}
}

/* Fourfold while the table is small, which saves most of the rehashing. */
static void grow(struct pl_numbering *numbering)
{
	if (numbering->len == PL_MAX_PAGES)
		pl_die("the trace has %u distinct pages or more; try a larger --page-size",
		       PL_MAX_PAGES);
	rehash(numbering, numbering->bits + (numbering->bits < 19 ? 2 : 1));
}

static __always_inline u32 number(struct pl_numbering *numbering, u32 file,
				  u64 index)
{
	unsigned int way;
	struct pl_bucket *bucket = probe(numbering, file, index, &way);
	u32 fresh = numbering->len;

	if (bucket->not_file[way])
		return bucket->number[way];
	fill(bucket, way, file, index, fresh);
	numbering->names[fresh] = (struct pl_page_name){ index, file };
	if (unlikely(++numbering->len == room(numbering->bits)))
		grow(numbering);
	return fresh;
}

static bool lengthen_direct(struct pl_numbering *numbering, u64 index,
			    u64 nr_names)
{
	u64 limit = nr_names < MANY_NAMES ? FEW_NAMES_LEN :
		    max_t(u64, MANY_NAMES_LEN, LEN_PER_NAME * nr_names);
	size_t len;

	if (index >= limit)
		return false;
	len = min(limit, max_t(u64, 2 * index, 1));
	if (len > FEW_NAMES_LEN && 4 * len * sizeof(u32) > pl_headroom())
		return false;
	numbering->direct = pl_big_resize(numbering->direct, len, sizeof(u32));
	numbering->direct_len = len;
	return true;
}

/* Makes room in the array for @n more names, or else gives it up. */
static bool stays_direct(struct pl_numbering *numbering, const u32 *files,
			 const u64 *indexes, size_t n)
{
	u64 highest = 0, most = (u64)numbering->len + n;
	unsigned int bits = FIRST_BITS;
	u32 any_file = 0;
	size_t i;

	for (i = 0; i < n; i++) {
		highest = max(highest, indexes[i]);
		any_file |= files ? files[i] : 0;
	}
	if (!any_file && most < PL_MAX_PAGES / 2 &&
	    (highest < numbering->direct_len ||
	     lengthen_direct(numbering, highest, most))) {
		numbering->names = pl_big_resize(numbering->names, most,
						 sizeof(*numbering->names));
		return true;
	}

	pl_big_free(numbering->direct);
	numbering->direct = NULL;
	while (room(bits) <= numbering->len)
		bits += 2;
	rehash(numbering, bits);
	return false;
}

static void number_direct(struct pl_numbering *numbering, const u64 *indexes,
			  size_t n, u32 *numbers)
{
	u32 *direct = numbering->direct;
	size_t i;

	for (i = 0; i < n; i++) {
		u64 index = indexes[i];

		if (likely(i + AHEAD < n))
			__builtin_prefetch(&direct[indexes[i + AHEAD]]);
		if (unlikely(!direct[index])) {
			numbering->names[numbering->len++] =
				(struct pl_page_name){ .index = index };
			direct[index] = numbering->len;
		}
		numbers[i] = direct[index] - 1;
	}
}

u32 pl_number(struct pl_numbering *numbering, u32 file, u64 index)
{
	u32 found;

	if (numbering->buckets || !stays_direct(numbering, &file, &index, 1))
		return number(numbering, file, index);
	number_direct(numbering, &index, 1, &found);
	return found;
}

static __always_inline void number_batch(struct pl_numbering *numbering,
					 const u32 *files, const u64 *indexes,
					 size_t n, u32 *numbers)
{
	const struct pl_bucket *buckets = numbering->buckets;
	unsigned int bits = numbering->bits;
	u32 homes[BATCH + AHEAD], unsettled[BATCH];
	size_t i, nr_unsettled = 0;

	for (i = 0; i < n; i++)
		homes[i] = home(bits, files ? files[i] : 0, indexes[i]);
	for (i = 0; i < min_t(size_t, n, AHEAD); i++)
		prefetch(&buckets[homes[i]]);
	memset(homes + n, 0, AHEAD * sizeof(*homes));

	for (i = 0; i < n; i++) {
		const struct pl_bucket *bucket = &buckets[homes[i]];
		unsigned int ways = match(bucket, files ? files[i] : 0, indexes[i]);

		prefetch(&buckets[homes[i + AHEAD]]);
		numbers[i] = bucket->number[__builtin_ctz(ways | BIT(WAYS - 1))];
		unsettled[nr_unsettled] = i;
		nr_unsettled += !ways;
	}

	for (i = 0; i < nr_unsettled; i++) {
		u32 at = homes[unsettled[i]];

		at += LEAP * !!buckets[at].not_file[WAYS - 1];
		prefetch(&buckets[at & ((1U << bits) - 1)]);
	}
	for (i = 0; i < nr_unsettled; i++) {
		size_t at = unsettled[i];

		numbers[at] = number(numbering, files ? files[at] : 0, indexes[at]);
	}
}

void pl_number_all(struct pl_numbering *numbering, const u32 *files,
		   const u64 *indexes, size_t n, u32 *numbers)
{
	size_t i;

	if (!numbering->buckets && stays_direct(numbering, files, indexes, n)) {
		number_direct(numbering, indexes, n, numbers);
		return;
	}

	/* Between frequent marks there is nothing to overlap. */
	for (i = 0; n < WAYS && i < n; i++)
		numbers[i] = pl_number(numbering, files ? files[i] : 0, indexes[i]);
	for (; i < n; i += BATCH) {
		size_t len = min_t(size_t, n - i, BATCH);

		if (files)
			number_batch(numbering, files + i, indexes + i, len,
				     numbers + i);
		else
			number_batch(numbering, NULL, indexes + i, len, numbers + i);
	}
}

u32 pl_number_find(const struct pl_numbering *numbering, u32 file, u64 index)
{
	const struct pl_bucket *bucket;
	unsigned int way;

	if (!numbering->buckets)
		return file || index >= numbering->direct_len ?
			PL_NO_PAGE : numbering->direct[index] - 1;
	bucket = probe(numbering, file, index, &way);
	return bucket->not_file[way] ? bucket->number[way] : PL_NO_PAGE;
}

void pl_numbering_destroy(struct pl_numbering *numbering)
{
	pl_big_free(numbering->direct);
	pl_big_free(numbering->buckets);
	pl_big_free(numbering->names);
}
