// SPDX-License-Identifier: GPL-2.0
/* Names as the text formats write them. */
#include "trace/format/parser.h"
#include "trace/format/writer.h"
#include "trace/input-text.h"
#include "util/memory.h"
#include "util/text.h"

#define MAX_LEN (PL_MAX_NAME - 96) /* leaves room for suffixes */

/* pl_safe(), with \xNN as well for what reading would change. For free(). */
static char *escape(const char *name)
{
	char *safe = pl_safe(name), text[PL_MAX_NAME], *to = text;
	struct pl_slice rest = pl_slice_trim(pl_slice_of(safe));
	size_t len, i;
	u32 code;

	for (; rest.len && to < text + MAX_LEN; rest = pl_slice_from(rest, len)) {
		len = pl_utf8_decode(rest.at, &code);
		for (i = 0; i < len; i++) {
			if (pl_survives_decoding(code))
				*to++ = rest.at[i];
			else
				to += sprintf(to, "\\x%02x", (u8)rest.at[i]);
		}
	}
	free(safe);
	return pl_must(strndup(text, to - text));
}

static bool reads_as_word(struct pl_slice text)
{
	u64 number;

	return text.len && !pl_slice_number(text, &number) &&
	       !pl_is_rounded(text) && !pl_is_error_cell(text);
}

/* A name that is taken, as a deleted file's may be, gets "~@serial". */
static const char *spell(struct pl_names *pool, const char *name, u32 serial,
			 bool word)
{
	char *text = escape(name), *other;
	u32 taken = pl_nr_words(pool), number;

	if (word ? !reads_as_word(pl_slice_of(text)) : !*text) {
		other = pl_format("_%s", text);
		free(text);
		text = other;
	}
	while ((number = pl_names_word(pool, text, strlen(text))) < taken) {
		other = pl_format("%s~%u", text, serial);
		free(text);
		text = other;
	}
	free(text);
	return pool->words[number];
}

void pl_spellings_init(struct pl_spellings *spellings,
		       const struct pl_names *names)
{
	struct pl_names *pool = &spellings->pool;
	struct pl_page_name name;
	char *label;
	u32 page;

	pl_names_init(pool);
	spellings->files = pl_alloc(names->nr_files, sizeof(char *));
	spellings->words = pl_alloc(pl_nr_words(names), sizeof(char *));
	spellings->files[PL_FILE_NUMBERS] = "";
	spellings->files[PL_FILE_WORDS] = "";
	for (page = 0; page < names->pages.len; page++) {
		name = pl_page_name(names, page);
		if (name.file == PL_FILE_WORDS) {
			spellings->words[name.index] =
				spell(pool, pl_page_word(names, page), page, true);
		} else if (!spellings->files[name.file]) {
			label = pl_file_label(names, name.file);
			spellings->files[name.file] =
				spell(pool, label, name.file, false);
			free(label);
		}
	}
}

void pl_spellings_destroy(struct pl_spellings *spellings)
{
	free(spellings->words);
	free(spellings->files);
	pl_names_destroy(&spellings->pool);
}

void pl_put_doubling_quotes(const char *text, FILE *out)
{
	for (; *text; text++) {
		if (*text == '"')
			putc('"', out);
		putc(*text, out);
	}
}
