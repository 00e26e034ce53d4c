// SPDX-License-Identifier: GPL-2.0
#include "trace/names.h"
#include "util/memory.h"
#include "util/message.h"

#define FIRST_BITS 6
#define PREFETCH_AHEAD 24

/* Open addressing, at most half full. */
struct pl_bucket {
	u64 index;
	u32 file;
	u32 successor; /* the number plus one, or 0 if the bucket is empty */
};

static inline size_t home(unsigned int bits, u32 file, u64 index)
{
	u64 key = index + file * 0xd6e8feb86659fd93ULL;

	return ((key ^ key >> 32) * 0x9e3779b97f4a7c15ULL) >> (64 - bits);
}

static inline struct pl_bucket *probe(const struct pl_numbering *numbering,
				      u32 file, u64 index)
{
	size_t mask = ((size_t)1 << numbering->bits) - 1;
	size_t at = home(numbering->bits, file, index);

	for (;; at = (at + 1) & mask) {
		struct pl_bucket *bucket = &numbering->buckets[at];

		if ((bucket->index == index && bucket->file == file) ||
		    !bucket->successor)
			return bucket;
	}
}

/* Buckets are in the order of their hashes, so this streams through both. */
static void rehash(struct pl_numbering *numbering, unsigned int bits)
{
	struct pl_bucket *old = numbering->buckets;
	size_t i, old_len = old ? (size_t)1 << numbering->bits : 0;

	numbering->bits = bits;
	numbering->buckets = pl_big_alloc((size_t)1 << bits, sizeof(*old));
	for (i = 0; i < old_len; i++)
		if (old[i].successor)
			*probe(numbering, old[i].file, old[i].index) = old[i];
	pl_big_free(old);
	numbering->names = pl_big_resize(numbering->names, (size_t)1 << (bits - 1),
					 sizeof(*numbering->names));
}

static u32 add(struct pl_numbering *numbering, struct pl_bucket *bucket,
	       u32 file, u64 index)
{
	u32 number = numbering->len++;

	if (numbering->len == PL_MAX_PAGES)
		pl_die("the trace has %u distinct pages or more; try a larger --page-size",
		       PL_MAX_PAGES);
	*bucket = (struct pl_bucket){ index, file, number + 1 };
	numbering->names[number] = (struct pl_page_name){ index, file };
	if (numbering->len == 1U << (numbering->bits - 1))
		rehash(numbering, numbering->bits + 1);
	return number;
}

static inline u32 number(struct pl_numbering *numbering, u32 file, u64 index)
{
	struct pl_bucket *bucket = probe(numbering, file, index);

	if (likely(bucket->successor))
		return bucket->successor - 1;
	return add(numbering, bucket, file, index);
}

u32 pl_number(struct pl_numbering *numbering, u32 file, u64 index)
{
	return number(numbering, file, index);
}

static __always_inline void number_all(struct pl_numbering *numbering,
				       const u32 *files, const u64 *indexes,
				       size_t n, u32 *numbers)
{
	size_t i;

	for (i = 0; i < n; i++) {
		size_t ahead = min(i + PREFETCH_AHEAD, n - 1);

		__builtin_prefetch(&numbering->buckets[home(numbering->bits,
				   files ? files[ahead] : 0, indexes[ahead])]);
		numbers[i] = number(numbering, files ? files[i] : 0, indexes[i]);
	}
}

void pl_number_all(struct pl_numbering *numbering, const u32 *files,
		   const u64 *indexes, size_t n, u32 *numbers)
{
	if (files)
		number_all(numbering, files, indexes, n, numbers);
	else
		number_all(numbering, NULL, indexes, n, numbers);
}

u32 pl_number_find(const struct pl_numbering *numbering, u32 file, u64 index)
{
	return probe(numbering, file, index)->successor - 1;
}

static void numbering_destroy(struct pl_numbering *numbering)
{
	pl_big_free(numbering->buckets);
	pl_big_free(numbering->names);
}

void pl_names_init(struct pl_names *names)
{
	*names = (struct pl_names){
		.files = pl_alloc(PL_FIRST_FILE, sizeof(*names->files)),
		.nr_files = PL_FIRST_FILE,
		.file_room = PL_FIRST_FILE,
	};
	rehash(&names->pages, FIRST_BITS);
	rehash(&names->file_ids, FIRST_BITS);
	rehash(&names->word_hashes, FIRST_BITS);
}

void pl_names_destroy(struct pl_names *names)
{
	u32 i;

	for (i = 0; i < names->nr_files; i++)
		free(names->files[i].name);
	free(names->files);
	for (i = 0; i < names->word_hashes.len; i++)
		free(names->words[i]);
	free(names->words);
	numbering_destroy(&names->pages);
	numbering_destroy(&names->file_ids);
	numbering_destroy(&names->word_hashes);
}

u32 pl_names_file(struct pl_names *names, u64 id)
{
	u32 file = PL_FIRST_FILE + number(&names->file_ids, 0, id);

	if (file == names->nr_files) {
		pl_make_room(names->files, names->file_room, (size_t)file + 1);
		names->files[names->nr_files++] = (struct pl_file){ .id = id };
	}
	return file;
}

/*
 * A word is numbered by its FNV-1a hash and its rank among the words with that
 * hash. Returns the word's number, or PL_NO_PAGE and the key that it is to get.
 */
static u32 find_word(const struct pl_names *names, const char *word, size_t len,
		     u32 *rank, u64 *hash)
{
	size_t i;

	*hash = 0xcbf29ce484222325ULL;
	for (i = 0; i < len; i++)
		*hash = (*hash ^ (u8)word[i]) * 0x100000001b3ULL;
	for (*rank = 0;; ++*rank) {
		u32 found = pl_number_find(&names->word_hashes, *rank, *hash);

		if (found == PL_NO_PAGE ||
		    (!strncmp(names->words[found], word, len) &&
		     !names->words[found][len]))
			return found;
	}
}

u32 pl_names_find_word(const struct pl_names *names, const char *word,
		       size_t len)
{
	u64 hash;
	u32 rank;

	return find_word(names, word, strnlen(word, len), &rank, &hash);
}

u32 pl_names_word(struct pl_names *names, const char *word, size_t len)
{
	u32 rank, found;
	u64 hash;

	len = strnlen(word, len);
	found = find_word(names, word, len, &rank, &hash);
	if (found != PL_NO_PAGE)
		return found;
	found = number(&names->word_hashes, rank, hash);
	pl_make_room(names->words, names->word_room, (size_t)found + 1);
	names->words[found] = pl_must(strndup(word, len));
	return found;
}

char *pl_file_label(const struct pl_names *names, u32 file)
{
	if (file < PL_FIRST_FILE)
		return pl_strdup("(no file)");
	if (names->files[file].name)
		return pl_strdup(names->files[file].name);
	return pl_format("file %llu", names->files[file].id);
}

char *pl_page_label(const struct pl_names *names, u32 page)
{
	struct pl_page_name name = pl_page_name(names, page);
	char *file, *label;

	if (name.file == PL_FILE_NUMBERS)
		return pl_format("%llu", name.index);
	if (name.file == PL_FILE_WORDS)
		return pl_strdup(names->words[name.index]);
	file = pl_file_label(names, name.file);
	label = pl_format("%s:%llu", file, name.index);
	free(file);
	return label;
}
