// SPDX-License-Identifier: GPL-2.0
#include "trace/names.h"
#include "util/memory.h"

void pl_names_init(struct pl_names *names)
{
	*names = (struct pl_names){
		.files = pl_alloc(PL_FIRST_FILE, sizeof(*names->files)),
		.nr_files = PL_FIRST_FILE,
		.file_room = PL_FIRST_FILE,
	};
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
	pl_numbering_destroy(&names->pages);
	pl_numbering_destroy(&names->file_ids);
	pl_numbering_destroy(&names->word_hashes);
}

u32 pl_names_file(struct pl_names *names, u64 id)
{
	u32 file = PL_FIRST_FILE + pl_number(&names->file_ids, 0, id);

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

u32 pl_names_word(struct pl_names *names, const char *word, size_t len)
{
	u32 rank, found;
	u64 hash;

	len = strnlen(word, len);
	found = find_word(names, word, len, &rank, &hash);
	if (found != PL_NO_PAGE)
		return found;
	found = pl_number(&names->word_hashes, rank, hash);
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
