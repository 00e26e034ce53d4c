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
#include "trace/bucket.h"
#include "trace/numbering.h"
#include "util/memory.h"
#include "util/message.h"

#define FIRST_BITS 2
#define BATCH 2048
#define GROUP 8 /* a batch has a multiple of this, so that it can be vectorized */

/* How many names ahead a line is fetched into the CPU's second and first cache. */
#define FAR 128
#define NEAR 8

/* Neighbouring indexes have neighbouring homes, so probing leaps over those. */
#define RUN 32
#define LEAP (2 * RUN + 1)

/* Names of different files may share a key, though hardly by chance. */
static inline u64 key_of(u32 file, u64 index)
{
	return index + file * PL_FILE_STRIDE;
}

static inline u64 home(unsigned int bits, u64 key)
{
	u64 run = key / RUN, hash = (run ^ run >> 32) * 0x9e3779b97f4a7c15ULL;

	return (hash >> (64 - bits) ^ key % RUN) & ((1ULL << bits) - 1);
}

static __always_inline void prefetch_far(const void *line)
{
	/* Into the second cache only, which can wait for more lines at once. */
	__builtin_prefetch(line, 0, 2);
}

/* The entry of a name whose key is in @bucket for another file, or 0. */
static u32 match_file(const struct pl_numbering *numbering,
		      const struct pl_bucket *bucket, u32 file, u64 key)
{
	unsigned int way;

	for (way = 0; way < PL_WAYS && bucket->entry[way]; way++)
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
		u32 entry = pl_bucket_match(*bucket, key);

		if (numbering->has_files && entry &&
		    unlikely(numbering->names[entry - 1].file != file))
			entry = match_file(numbering, *bucket, file, key);
		if (entry || !pl_bucket_full(*bucket))
			return entry;
	}
}

static inline struct pl_bucket *home_of(const struct pl_numbering *numbering,
					u32 file, u64 index)
{
	return &numbering->buckets[home(numbering->bits, key_of(file, index))];
}

static u32 room(unsigned int bits)
{
	return (PL_WAYS - 1) << bits;
}

/* Without files a key is an index, so the array or the table has every name. */
void pl_numbering_keep_names(struct pl_numbering *numbering)
{
	const struct pl_bucket *bucket = numbering->buckets;
	struct pl_page_name *names;
	u32 i, way, entry;
	u64 index;

	if (!numbering->nameless)
		return;
	names = pl_big_alloc(bucket ? room(numbering->bits) : numbering->len,
			     sizeof(*names));
	for (index = 0; (entry = pl_direct_next(&numbering->direct, &index)); index++)
		names[entry - 1].index = index;
	for (i = 0; bucket && i < 1U << numbering->bits; i++, bucket++)
		for (way = 0; bucket->entry[way]; way++)
			names[bucket->entry[way] - 1].index = bucket->key[way];
	numbering->names = names;
	numbering->nameless = false;
}

/* Going by number leaves the early names, which tend to be popular, at home. */
static void rehash(struct pl_numbering *numbering, unsigned int bits)
{
	bool nameless = numbering->nameless;
	const struct pl_page_name *name;
	u32 i;

	pl_numbering_keep_names(numbering);
	pl_direct_destroy(&numbering->direct);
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
		while (pl_bucket_full(bucket))
			bucket = leap(numbering, bucket);
		pl_bucket_add(bucket, key_of(name->file, name->index), i + 1);
	}
	if (nameless) {
		pl_big_free(numbering->names);
		numbering->names = NULL;
		numbering->nameless = true;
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
	if (!numbering->nameless)
		numbering->names[numbering->len] = (struct pl_page_name){ index, file };
	pl_bucket_add(bucket, key_of(file, index), ++numbering->len);
	if (unlikely(numbering->len == room(numbering->bits)))
		grow(numbering);
	return numbering->len - 1;
}

/* Numbers the names through the array, or else gives that up and returns false. */
static bool number_direct(struct pl_numbering *numbering, bool files,
			  const u64 *indexes, size_t n, u32 *numbers)
{
	u64 most = (u64)numbering->len + n;
	unsigned int bits = FIRST_BITS;
	u32 *entries, len;
	size_t i;

	if (files || most >= PL_MAX_PAGES / 2 ||
	    !pl_direct_place(&numbering->direct, indexes, n, most, numbers)) {
		while (room(bits) <= numbering->len)
			bits += 2;
		rehash(numbering, bits);
		return false;
	}

	if (!numbering->nameless)
		numbering->names = pl_big_resize(numbering->names, most,
						 sizeof(*numbering->names));
	entries = numbering->direct.entries;
	for (i = 0, len = numbering->len; i < n; i++) {
		u32 *entry = &entries[numbers[i]];

		if (unlikely(!*entry)) {
			if (!numbering->nameless)
				numbering->names[len].index = indexes[i];
			*entry = ++len;
		}
		numbers[i] = *entry - 1;
	}
	numbering->len = len;
	return true;
}

u32 pl_number(struct pl_numbering *numbering, u32 file, u64 index)
{
	u32 found;

	if (file)
		pl_numbering_keep_names(numbering);
	if (!numbering->buckets && number_direct(numbering, file, &index, 1, &found))
		return found;
	return number(numbering, file, index);
}

static inline u32 file_at(const u32 *files, size_t i)
{
	return files ? files[i] : 0;
}

typedef u32 match_t(const struct pl_bucket *bucket, u64 key);

/* Finds the @homes of @n names, and FAR more that are only good for fetching. */
static __always_inline void find_homes(const struct pl_numbering *numbering,
				       const u32 *files, const u64 *indexes,
				       size_t n,
				       const struct pl_bucket **restrict homes)
{
	const struct pl_numbering table = *numbering;
	size_t i;

	for (i = 0; i < n / GROUP * GROUP; i++)
		homes[i] = home_of(&table, file_at(files, i), indexes[i]);
	for (i = 0; i < FAR; i++)
		homes[n + i] = table.buckets;
}

/* The first pass. Returns how many places it put into @unsettled. */
static __always_inline size_t settle(const struct pl_page_name *names,
				     const struct pl_bucket *const *homes,
				     const u32 *files, const u64 *indexes,
				     size_t n, u32 *numbers, u32 *unsettled,
				     match_t *match)
{
	size_t i, nr_unsettled = 0;

	for (i = 0; i < FAR; i++)
		prefetch_far(homes[i]);
#pragma GCC unroll 8
	for (i = 0; i < n / GROUP * GROUP; i++) {
		u32 entry = match(homes[i], key_of(file_at(files, i), indexes[i]));

		prefetch_far(homes[i + FAR]);
		__builtin_prefetch(homes[i + NEAR]);
		if (files && entry && names[entry - 1].file != files[i])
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
					 size_t n, u32 *numbers, match_t *match)
{
	const struct pl_bucket *homes[BATCH + FAR];
	u32 unsettled[BATCH];
	size_t i, at;

	find_homes(numbering, files, indexes, n, homes);
	n = settle(numbering->names, homes, files, indexes, n, numbers, unsettled,
		   match);
	for (i = 0; i < n; i++) {
		const struct pl_bucket *bucket = homes[unsettled[i]];

		__builtin_prefetch(pl_unpredictable(pl_bucket_full(bucket)) ?
				   leap(numbering, bucket) : bucket);
	}
	for (i = 0; i < n; i++) {
		at = unsettled[i];
		numbers[at] = number(numbering, file_at(files, at), indexes[at]);
	}
}

static __wide void number_batch_wide(struct pl_numbering *numbering,
				     const u64 *indexes, size_t n, u32 *numbers)
{
	number_batch(numbering, NULL, indexes, n, numbers, pl_bucket_match_wide);
}

static bool has_file(const u32 *files, size_t n)
{
	u32 any = 0;

	while (n--)
		any |= *files++;
	return any;
}

void pl_number_all(struct pl_numbering *numbering, const u32 *files,
		   const u64 *indexes, size_t n, u32 *numbers)
{
	static const u32 file_0[BATCH];
	size_t i, len;

	if (files && !has_file(files, n))
		files = NULL;
	if (files)
		pl_numbering_keep_names(numbering);
	if (!numbering->buckets && number_direct(numbering, files, indexes, n, numbers))
		return;

	/* Between frequent marks there is nothing to overlap. */
	for (i = 0; n - i >= FAR / 2; i += len) {
		len = min_t(size_t, n - i, BATCH) / GROUP * GROUP;
		if (files || numbering->has_files)
			number_batch(numbering, files ? files + i : file_0,
				     indexes + i, len, numbers + i, pl_bucket_match);
		else if (pl_cpu_is_wide())
			number_batch_wide(numbering, indexes + i, len, numbers + i);
		else
			number_batch(numbering, NULL, indexes + i, len,
				     numbers + i, pl_bucket_match);
	}
	for (; i < n; i++)
		numbers[i] = number(numbering, file_at(files, i), indexes[i]);
}

u32 pl_number_find(const struct pl_numbering *numbering, u32 file, u64 index)
{
	struct pl_bucket *bucket;

	if (file && !numbering->has_files)
		return PL_NO_PAGE;
	if (!numbering->buckets)
		return pl_direct_find(&numbering->direct, index) - 1;
	bucket = home_of(numbering, file, index);
	return probe(numbering, &bucket, file, key_of(file, index)) - 1;
}

void pl_numbering_destroy(struct pl_numbering *numbering)
{
	pl_direct_destroy(&numbering->direct);
	free(numbering->buckets);
	pl_big_free(numbering->names);
}
