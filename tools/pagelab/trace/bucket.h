/* SPDX-License-Identifier: GPL-2.0 */
/* A bucket of the table of names: one cache line, searched without branches. */
#ifndef _PL_TRACE_BUCKET_H
#define _PL_TRACE_BUCKET_H

#include <pagelab/port.h>

#define PL_WAYS 5

/* Asks for a conditional move rather than a branch. */
#if __has_builtin(__builtin_expect_with_probability)
#define pl_unpredictable(x) __builtin_expect_with_probability(!!(x), 1, 0.5)
#else
#define pl_unpredictable(x) (x)
#endif

/*
 * Ways fill from the first. An entry is a number plus one, or 0 if empty. The
 * one after the last way is always 0.
 */
struct pl_bucket {
	u64 key[PL_WAYS];
	u32 entry[PL_WAYS + 1];
};

static inline bool pl_bucket_full(const struct pl_bucket *bucket)
{
	return bucket->entry[PL_WAYS - 1];
}

/* @bucket is not full. */
static inline void pl_bucket_add(struct pl_bucket *bucket, u64 key, u32 entry)
{
	unsigned int i, way = 0;

#pragma GCC unroll 8
	for (i = 0; i < PL_WAYS - 1; i++)
		way += !!bucket->entry[i];
	bucket->key[way] = key;
	bucket->entry[way] = entry;
}

/* The entry of the first way that has @key, or 0. */
static inline u32 pl_bucket_match(const struct pl_bucket *bucket, u64 key)
{
	u32 found = 0;
	int way;

#pragma GCC unroll 8
	for (way = PL_WAYS - 1; way >= 0; way--) {
		u32 entry = bucket->entry[way];

		found = pl_unpredictable(bucket->key[way] == key) ? entry : found;
	}
	return found;
}

/*
 * pl_bucket_match_wide() is the same in half the time. It is for functions that
 * are marked __wide, and that are called only if pl_cpu_is_wide(). sparse does not
 * know the built-in functions behind it.
 */
#if defined(__x86_64__) && !defined(__CHECKER__)

#include <immintrin.h>

#define __wide __attribute__((target("avx2,bmi,bmi2")))

static inline bool pl_cpu_is_wide(void)
{
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
	       __builtin_cpu_supports("bmi2");
}

/* A bit for each of the four @keys that is @key. */
static inline __wide u32 pl_match_four(const u64 *keys, u64 key)
{
	__m256i same = _mm256_cmpeq_epi64(_mm256_loadu_si256((const void *)keys),
					  _mm256_set1_epi64x(key));

	return _mm256_movemask_pd(_mm256_castsi256_pd(same));
}

static inline __wide u32 pl_bucket_match_wide(const struct pl_bucket *bucket,
					      u64 key)
{
	u32 ways = pl_match_four(bucket->key, key) |
		   pl_match_four(bucket->key + 1, key) << 1;

	return bucket->entry[_tzcnt_u32(ways | 1U << PL_WAYS)];
}

#else

#define __wide
#define pl_bucket_match_wide pl_bucket_match

static inline bool pl_cpu_is_wide(void)
{
	return false;
}

#endif

#endif /* _PL_TRACE_BUCKET_H */
