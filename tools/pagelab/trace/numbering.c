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
#include "trace/numbering.h"
#include "util/headroom.h"
#include "util/memory.h"
#include "util/message.h"

#define WAYS 5
#define FIRST_BITS 2
#define BATCH 2048

/* How many names ahead a line is fetched into the CPU's second and first cache. */
#define FAR 128
#define NEAR 8

/* How long the array may be; in the end, a few times what the table would. */
#define FEW_NAMES_LEN (1U << 18)
#define MANY_NAMES 1024
#define MANY_NAMES_LEN (1U << 24)
#define LEN_PER_NAME 16

/* Neighbouring indexes have neighbouring homes, so probing leaps over those. */
#define RUN 32
#define LEAP (2 * RUN + 1)

/* Asks for a conditional move rather than a branch. */
#if __has_builtin(__builtin_expect_with_probability)
#define unpredictable(x) __builtin_expect_with_probability(!!(x), 1, 0.5)
#else
#define unpredictable(x) (x)
#endif

/* Ways fill from the first. An entry is a number plus one, or 0 if empty. */
struct pl_bucket {
	u64 key[WAYS];
	u32 entry[WAYS];
};

/* Names of different files may share a key, though hardly by chance. */
static inline u64 key_of(u32 file, u64 index)
{
	return index + file * PL_FILE_STRIDE;
}

static inline u32 home(unsigned int bits, u64 key)
{
	u64 run = key / RUN, hash = (run ^ run >> 32) * 0x9e3779b97f4a7c15ULL;

	return (hash >> (64 - bits) ^ key % RUN) & ((1U << bits) - 1);
}

static inline void prefetch_far(const void *line)
{
	/* Into the second cache only, which can wait for more lines at once. */
	__builtin_prefetch(line, 0, 2);
}

/* The entry of the first way that has @key, or 0. */
static inline u32 match(const struct pl_bucket *bucket, u64 key)
{
	u32 found = 0;
	int way;

#pragma GCC unroll 8
	for (way = WAYS - 1; way >= 0; way--) {
		u32 entry = bucket->entry[way];

		found = unpredictable(bucket->key[way] == key) ? entry : found;
	}
	return found;
}

/* The entry of a name whose key is in @bucket for another file, or 0. */
static u32 match_file(const struct pl_numbering *numbering,
		      const struct pl_bucket *bucket, u32 file, u64 key)
{
	unsigned int way;

	for (way = 0; way < WAYS && bucket->entry[way]; way++)
		if (bucket->key[way] == key &&
		    numbering->names[bucket->entry[way] - 1].file == file)
			return bucket->entry[way];
	return 0;
}

static inline struct pl_bucket *leap(const struct pl_numbering *numbering,
				     const struct pl_bucket *bucket)
{
	size_t at = bucket - numbering->buckets + LEAP;

	return &numbering->buckets[at & ((1U << numbering->bits) - 1)];
}

/* Goes from @bucket to the name and returns its entry, or to room and returns 0. */
static __always_inline u32 probe(const struct pl_numbering *numbering,
				 struct pl_bucket **bucket, u32 file, u64 key)
{
	for (;; *bucket = leap(numbering, *bucket)) {
		u32 entry = match(*bucket, key);

		if (numbering->has_files && entry &&
		    unlikely(numbering->names[entry - 1].file != file))
			entry = match_file(numbering, *bucket, file, key);
		if (entry || !(*bucket)->entry[WAYS - 1])
			return entry;
	}
}

/* @bucket has room. */
static inline void add(struct pl_bucket *bucket, u64 key, u32 entry)
{
	unsigned int i, way = 0;

#pragma GCC unroll 8
	for (i = 0; i < WAYS - 1; i++)
		way += !!bucket->entry[i];
	bucket->key[way] = key;
	bucket->entry[way] = entry;
}

static inline struct pl_bucket *home_of(const struct pl_numbering *numbering,
					u32 file, u64 index)
{
	return &numbering->buckets[home(numbering->bits, key_of(file, index))];
}

static u32 room(unsigned int bits)
{
	return (WAYS - 1) << bits;
}

/* Going by number leaves the early names, which tend to be popular, at home. */
static void rehash(struct pl_numbering *numbering, unsigned int bits)
{
	const struct pl_page_name *name;
	u32 i;

	free(numbering->buckets);
	numbering->bits = bits;
	numbering->buckets = pl_alloc_table(1U << bits, sizeof(struct pl_bucket));
	numbering->names = pl_big_resize(numbering->names, room(bits),
					 sizeof(*name));
	for (i = 0, name = numbering->names; i < numbering->len; i++, name++) {
		struct pl_bucket *bucket = home_of(numbering, name->file,
						   name->index);

		if (i + FAR < numbering->len)
			prefetch_far(home_of(numbering, name[FAR].file,
					     name[FAR].index));
		while (bucket->entry[WAYS - 1])
			bucket = leap(numbering, bucket);
		add(bucket, key_of(name->file, name->index), i + 1);
	}
}

/* Fourfold while the table is small, which saves most of the rehashing. */
static void grow(struct pl_numbering *numbering)
{
	if (numbering->len == PL_MAX_PAGES)
		pl_die("the trace has %u distinct pages or more; try a larger --page-size",
		       PL_MAX_PAGES);
	rehash(numbering, numbering->bits + (numbering->bits < 18 ? 2 : 1));
}

static __always_inline u32 number(struct pl_numbering *numbering, u32 file,
				  u64 index)
{
	struct pl_bucket *bucket = home_of(numbering, file, index);
	u32 entry;

	if (file)
		numbering->has_files = true;
	entry = probe(numbering, &bucket, file, key_of(file, index));
	if (entry)
		return entry - 1;
	numbering->names[numbering->len++] = (struct pl_page_name){ index, file };
	add(bucket, key_of(file, index), numbering->len);
	if (unlikely(numbering->len == room(numbering->bits)))
		grow(numbering);
	return numbering->len - 1;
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
	size_t i;

	for (i = 0; i < n; i++)
		highest = max(highest, indexes[i]);
	if (!files && most < PL_MAX_PAGES / 2 &&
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
			  size_t n, u32 *numbers, struct pl_coming coming)
{
	u32 *direct = numbering->direct;
	size_t i;

	for (i = 0; i < n; i++) {
		u64 index = indexes[i];

		if (likely(i + FAR < n))
			__builtin_prefetch(&direct[indexes[i + FAR]]);
		prefetch_far(coming.bytes + i * coming.stride);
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

	if (numbering->buckets ||
	    !stays_direct(numbering, file ? &file : NULL, &index, 1))
		return number(numbering, file, index);
	number_direct(numbering, &index, 1, &found, PL_NONE_COMING);
	return found;
}

static inline u32 file_at(const u32 *files, size_t i)
{
	return files ? files[i] : 0;
}

/* The first pass. Returns how many places it put into @unsettled. */
static __always_inline size_t settle(const struct pl_numbering *numbering,
				     const u32 *files, const u64 *indexes,
				     size_t n, u32 *numbers, u32 *unsettled,
				     struct pl_coming coming)
{
	const struct pl_numbering table = *numbering;
	const struct pl_bucket *homes[BATCH + FAR];
	size_t i, nr_unsettled = 0;

	for (i = 0; i < FAR; i++) {
		size_t at = min(i, n - 1);

		homes[i] = home_of(&table, file_at(files, at), indexes[at]);
		prefetch_far(homes[i]);
	}
	for (i = 0; i < n; i++) {
		u32 entry = match(homes[i], key_of(file_at(files, i), indexes[i]));
		size_t far = min(i + FAR, n - 1);

		homes[i + FAR] = home_of(&table, file_at(files, far), indexes[far]);
		prefetch_far(homes[i + FAR]);
		__builtin_prefetch(homes[i + NEAR]);
		prefetch_far(coming.bytes + i * coming.stride);

		if (files && entry && table.names[entry - 1].file != files[i])
			entry = 0;
		numbers[i] = entry - 1;
		unsettled[nr_unsettled] = i;
		nr_unsettled += !entry;
	}
	return nr_unsettled;
}

/* @files may be NULL only if the table has no other file than 0. */
static __always_inline void number_batch(struct pl_numbering *numbering,
					 const u32 *files, const u64 *indexes,
					 size_t n, u32 *numbers,
					 struct pl_coming coming)
{
	u32 unsettled[BATCH];
	size_t i, at;

	n = settle(numbering, files, indexes, n, numbers, unsettled, coming);
	for (i = 0; i < n; i++) {
		const struct pl_bucket *bucket;

		at = unsettled[i];
		bucket = home_of(numbering, file_at(files, at), indexes[at]);
		prefetch_far(unpredictable(bucket->entry[WAYS - 1]) ?
			     leap(numbering, bucket) : bucket);
	}
	for (i = 0; i < n; i++) {
		at = unsettled[i];
		numbers[at] = number(numbering, file_at(files, at), indexes[at]);
	}
}

static bool has_file(const u32 *files, size_t n)
{
	u32 any = 0;

	while (n--)
		any |= *files++;
	return any;
}

void pl_number_all(struct pl_numbering *numbering, const u32 *files,
		   const u64 *indexes, size_t n, u32 *numbers,
		   struct pl_coming coming)
{
	static const u32 file_0[BATCH];
	size_t i;

	if (files && !has_file(files, n))
		files = NULL;
	if (!numbering->buckets && stays_direct(numbering, files, indexes, n)) {
		number_direct(numbering, indexes, n, numbers, coming);
		return;
	}

	/* Between frequent marks there is nothing to overlap. */
	for (i = 0; n < FAR / 2 && i < n; i++)
		numbers[i] = number(numbering, file_at(files, i), indexes[i]);
	for (; i < n; i += BATCH) {
		size_t len = min_t(size_t, n - i, BATCH);

		if (files || numbering->has_files)
			number_batch(numbering, files ? files + i : file_0,
				     indexes + i, len, numbers + i, coming);
		else
			number_batch(numbering, NULL, indexes + i, len,
				     numbers + i, coming);
	}
}

u32 pl_number_find(const struct pl_numbering *numbering, u32 file, u64 index)
{
	struct pl_bucket *bucket;

	if (file && !numbering->has_files)
		return PL_NO_PAGE;
	if (!numbering->buckets)
		return index < numbering->direct_len ?
			numbering->direct[index] - 1 : PL_NO_PAGE;
	bucket = home_of(numbering, file, index);
	return probe(numbering, &bucket, file, key_of(file, index)) - 1;
}

void pl_numbering_destroy(struct pl_numbering *numbering)
{
	pl_big_free(numbering->direct);
	free(numbering->buckets);
	pl_big_free(numbering->names);
}
