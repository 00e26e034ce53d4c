/* SPDX-License-Identifier: GPL-2.0 */
/* What the pages of a trace are called: an index in a file, or a word. */
#ifndef _PL_TRACE_NAMES_H
#define _PL_TRACE_NAMES_H

#include "trace/numbering.h"

/* Files are numbered too. These two are in every trace. */
enum {
	PL_FILE_NUMBERS, /* pages that are called by a bare number */
	PL_FILE_WORDS, /* pages that are called by a word; the index says which */
	PL_FIRST_FILE,
};

struct pl_file {
	u64 id; /* the trace's own: an inode, a device */
	char *name; /* or NULL */
};

struct pl_names {
	struct pl_numbering pages; /* pages.len is the distinct pages so far */
	struct pl_file *files;
	u32 nr_files;

	/* The rest is private. */
	size_t file_room;
	struct pl_numbering file_ids;
	struct pl_numbering word_hashes;
	char **words;
	size_t word_room;
};

void pl_names_init(struct pl_names *names);
void pl_names_destroy(struct pl_names *names);

/* Each of these returns a number, which is new if the thing is. */
u32 pl_names_file(struct pl_names *names, u64 id);
u32 pl_names_word(struct pl_names *names, const char *word, size_t len);

static inline struct pl_page_name pl_page_name(const struct pl_names *names,
					       u32 page)
{
	return names->pages.names[page];
}

static inline u32 pl_nr_words(const struct pl_names *names)
{
	return names->word_hashes.len;
}

/* The word that @page is called by, or NULL. */
static inline const char *pl_page_word(const struct pl_names *names, u32 page)
{
	struct pl_page_name name = pl_page_name(names, page);

	return name.file == PL_FILE_WORDS ? names->words[name.index] : NULL;
}

/* "7", "A" or "main.db:7", and "main.db" or "file 12". For free(). */
char *pl_page_label(const struct pl_names *names, u32 page);
char *pl_file_label(const struct pl_names *names, u32 file);

#endif /* _PL_TRACE_NAMES_H */
