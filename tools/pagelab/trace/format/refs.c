// SPDX-License-Identifier: GPL-2.0
/*
 * Reference strings: "7 0 1 {a b}", with comments and the lines "@capacity N"
 * and "@drop NAME". The traces of the LIRS paper are among them: a lone "*" is
 * no request. A line may be of any length, so this goes by names, not lines.
 */
#include <pagelab/spec.h>

#include "trace/format/refs.h"
#include "trace/input-text.h"
#include "util/memory.h"

#define LOOKAHEAD (2 * PL_MAX_NAME + 8) /* a name that is all doubled quotes */
#define ADDRESS_LEN 8 /* "0x" and six digits */

/**
 * struct refs - the reader's state
 * @set_line: where the open "{" is, or 0
 * @list_line: where the open "[" is, or 0
 * @had_list: there has been a "["
 * @letters: bit masks of the single letters seen, in lower and upper case
 * @words: requests for names that are not plain
 * @first_word: the first of those names
 * @first_word_line: and its place
 * @unquoted: the last quoted name
 * @numbers: for the fast path
 */
struct refs {
	u64 set_line;
	u64 list_line;
	bool had_list;
	u32 letters[2];
	u64 words;
	struct pl_excerpt first_word;
	u64 first_word_line;
	char unquoted[LOOKAHEAD];
	u64 numbers[PL_NUMBERS_BATCH];
};

/* Returns the length, with its quotes, of the name that starts @text, or 0. */
static int take_quoted(struct refs *refs, struct pl_slice text,
			  struct pl_slice *name)
{
	char quote = text.at[0];
	size_t i;

	*name = (struct pl_slice){ refs->unquoted, 0 };
	text.len = min_t(size_t, text.len, LOOKAHEAD);
	for (i = 1; i < text.len && text.at[i] != '\n'; i++) {
		if (text.at[i] == quote && text.at[++i] != quote) {
			*name = pl_slice_trim(*name);
			return i;
		}
		refs->unquoted[name->len++] = text.at[i];
	}
	return 0;
}

/* Punctuation that suggests JSON, HTML, a log or prose rather than names. */
static bool looks_foreign(struct pl_slice name)
{
	size_t i;

	for (i = 0; i < name.len; i++)
		if (pl_is_one_of(name.at[i], "\"<>|"))
			return true;
	return pl_is_one_of(name.at[name.len - 1], ":=");
}

/* Takes the name at the start of @text. Returns its length there, or an error. */
static ssize_t take_name(struct pl_parser *parser, struct pl_slice text,
			 struct pl_slice *name)
{
	size_t len = 0;

	if (text.at[0] == '"' || text.at[0] == '\'')
		return take_quoted(parser->state, text, name) ?:
		       pl_parser_fail(parser, "a quote is not closed on its line, or the name in it is longer than %d bytes",
				      PL_MAX_NAME);
	while (len < text.len && !pl_refs_ends_name(text.at[len]))
		len++;
	if (!len)
		return pl_parser_fail(parser, "the byte 0x%02x cannot be part of a page name; if the file is text, it may need --encoding",
				      text.at[0]);
	*name = (struct pl_slice){ text.at, len };
	if (len > PL_MAX_NAME)
		return pl_parser_name_too_long(parser, *name);
	if (parser->detected && looks_foreign(*name))
		return pl_parser_fail(parser, "\"%s\" does not look like a page name; if it is one, give --format refs",
				      pl_excerpt(*name).text);
	/* The full stop of "A, B, C." */
	if (len == 2 && pl_is_letter(text.at[0]) && text.at[1] == '.')
		name->len--;
	return len;
}

static void remember_word(struct pl_parser *parser, struct pl_slice word)
{
	struct refs *refs = parser->state;

	if (word.len == 1 && pl_is_letter(word.at[0])) {
		refs->letters[word.at[0] < 'a'] |= 1U << (word.at[0] & 0x1f);
	} else if ((word.len == 1 || !pl_refs_is_plain(word)) && !refs->words++) {
		refs->first_word = pl_excerpt(word);
		refs->first_word_line = parser->line;
	}
}

static int find_page(struct pl_parser *parser, struct pl_slice name,
		     struct pl_page_name *page)
{
	u64 number;
	int err;

	if (!pl_slice_number(name, &number)) {
		if (parser->unit || pl_is_rounded(name))
			return pl_parser_bad_number(parser, name,
						    "--unit needs numbers, with 0x before those in hex");
		remember_word(parser, name);
		return pl_parser_word(parser, name, page);
	}
	if (!parser->trace->requests && !parser->trace->options.unit &&
	    name.len >= ADDRESS_LEN && pl_slice_starts(name, "0x"))
		pl_trace_note(parser->trace, true,
			      "each number is taken for a page; if they are addresses, give --unit byte");
	err = pl_parser_index(parser, number, &number);
	*page = (struct pl_page_name){ number, PL_FILE_NUMBERS };
	return err;
}

static int read_name(struct pl_parser *parser, struct pl_slice window)
{
	struct refs *refs = parser->state;
	struct pl_page_name page;
	struct pl_slice name;
	ssize_t len = take_name(parser, window, &name);
	int err;

	if (len < 0)
		return len;
	pl_input_consume(parser->input, len);
	if (!name.len || (len == 1 && name.at[0] == '*'))
		return 0;
	err = find_page(parser, name, &page);
	if (err)
		return err;
	if (refs->set_line)
		return pl_parser_join(parser, page, 0);
	pl_build_request(parser->trace, page.file, page.index, 1, 0);
	return 0;
}

static bool read_numbers(struct pl_parser *parser, struct pl_slice window)
{
	struct refs *refs = parser->state;
	size_t count, len;

	if (refs->set_line || parser->unit)
		return false;
	len = pl_refs_scan(window, refs->numbers, &count, &parser->line);
	pl_build_numbers(parser->trace, refs->numbers, NULL, count);
	pl_input_consume(parser->input, len);
	return len;
}

static struct pl_slice skip_any(struct pl_slice text, const char *set)
{
	while (text.len && pl_is_one_of(text.at[0], set))
		text = pl_slice_from(text, 1);
	return text;
}

static int read_capacity(struct pl_parser *parser, struct pl_slice size)
{
	u32 page_size = parser->trace->page_size, capacity;
	struct pl_error cause;
	char *text;
	int err;

	pl_slice_cut(&(struct pl_slice){ size.at, size.len }, '#', &size);
	while (size.len && pl_is_one_of(size.at[size.len - 1], " \t,;"))
		size.len--;
	text = pl_must(strndup(size.at, size.len));
	err = pl_parse_size(text, page_size, page_size, &capacity, &cause);
	free(text);
	if (err)
		return pl_parser_fail(parser, "@capacity: %s", cause.text);
	pl_build_resize(parser->trace, capacity, NULL);
	return 0;
}

static int read_drop(struct pl_parser *parser, struct pl_slice names)
{
	struct pl_page_name page;
	struct pl_slice name;
	ssize_t len;
	int err;

	if (!names.len || names.at[0] == '#')
		return pl_parser_fail(parser, "@drop needs the name of a page");
	while (names.len && names.at[0] != '#') {
		len = take_name(parser, names, &name);
		err = len < 0 ? len : find_page(parser, name, &page);
		if (err)
			return err;
		pl_build_drop(parser->trace, page.file, page.index, 1);
		names = skip_any(pl_slice_from(names, len), " \t,;");
	}
	return 0;
}

static int read_directive(struct pl_parser *parser)
{
	struct refs *refs = parser->state;
	struct pl_slice line, word, operands;
	int ret;

	/* Here, unlike in other formats, a line is counted when it ends. */
	parser->line--;
	ret = pl_parser_line(parser, &line);
	if (ret <= 0)
		return ret;
	word = (struct pl_slice){ line.at, 1 };
	while (word.len < line.len && pl_is_letter(line.at[word.len]))
		word.len++;
	operands = skip_any(pl_slice_from(line, word.len), " \t,;:=");

	if (refs->set_line)
		ret = pl_parser_fail(parser, "\"%s\" inside a set; close that with \"}\" first",
				     pl_excerpt(word).text);
	else if (pl_slice_among(word, "capacity"))
		ret = read_capacity(parser, operands);
	else if (pl_slice_among(word, "drop"))
		ret = read_drop(parser, operands);
	else
		ret = pl_parser_fail(parser, "\"%s\" is neither @capacity nor @drop; a page name that starts with @ needs quotes",
				     pl_excerpt(line).text);
	parser->line++;
	return ret;
}

static int skip_comment(struct pl_parser *parser, struct pl_slice window)
{
	struct pl_slice comment = window;
	int err = 0;

	if (pl_is_error_cell(window)) {
		pl_slice_cut(&window, '\n', &comment);
		return pl_parser_fail(parser, "\"%s\" is a spreadsheet's error, not a page",
				      pl_excerpt(comment).text);
	}
	while (!err && window.len) {
		if (pl_slice_cut(&window, '\n', &comment)) {
			pl_input_consume(parser->input, comment.len);
			break;
		}
		pl_input_consume(parser->input, window.len);
		err = pl_parser_peek(parser, 1, &window);
	}
	return err;
}

static int read_bracket(struct pl_parser *parser, char bracket)
{
	struct refs *refs = parser->state;
	u64 *open = bracket == '{' || bracket == '}' ? &refs->set_line :
						       &refs->list_line;

	pl_input_consume(parser->input, 1);
	if (pl_is_one_of(bracket, "}])")) {
		if (!*open)
			return pl_parser_fail(parser, "\"%c\" closes nothing", bracket);
		*open = 0;
		return 0;
	}
	if (bracket == '{') {
		if (*open)
			return pl_parser_fail(parser, "a set inside a set; the \"{\" on line %llu lacks its \"}\"",
					      *open);
		pl_parser_open_set(parser);
	} else {
		if (refs->had_list)
			return pl_parser_fail(parser, "a second \"%c\", where only the whole string may be in brackets; write a set as {a b c}",
					      bracket);
		refs->had_list = true;
	}
	*open = parser->line;
	return 0;
}

static int read_next(struct pl_parser *parser, struct pl_slice window)
{
	switch (window.at[0]) {
	case '\n':
		parser->line++;
		pl_input_consume(parser->input, 1);
		return 0;
	case ' ': case '\t': case ',': case ';':
		pl_input_consume(parser->input, 1);
		return 0;
	case '{': case '}': case '[': case ']': case '(': case ')':
		return read_bracket(parser, window.at[0]);
	case '#':
		return skip_comment(parser, window);
	case '@':
		return read_directive(parser);
	case '`':
		if (pl_slice_starts(window, "```"))
			return skip_comment(parser, window);
		break;
	case '0' ... '9':
		if (read_numbers(parser, window))
			return 0;
		break;
	}
	return read_name(parser, window);
}

static int finish(struct pl_parser *parser)
{
	struct refs *refs = parser->state;
	struct pl_trace *trace = parser->trace;

	if (refs->set_line || refs->list_line) {
		parser->line = refs->set_line ?: refs->list_line;
		return pl_parser_fail(parser, "the bracket that opens here is never closed; is the file cut off?");
	}
	if (refs->words && refs->words * 2 < trace->requests)
		pl_trace_note(trace, true,
			      "line %llu: \"%s\" is unlike the other names, but was taken for a page",
			      refs->first_word_line, refs->first_word.text);
	if (trace->requests == 1)
		pl_trace_note(trace, true,
			      "there is just one name; several need blanks or commas between them");
	if (refs->letters[0] & refs->letters[1])
		pl_trace_note(trace, true,
			      "a letter comes in both cases, and those are two pages");
	return 0;
}

static int refs_read(struct pl_parser *parser)
{
	struct refs *refs = parser->state;
	struct pl_slice window;
	int err;

	do {
		err = pl_parser_peek(parser, LOOKAHEAD, &window);
		if (!err && !window.len)
			return finish(parser);
		err = err ?: read_next(parser, window);
	} while (!err && (refs->set_line || !pl_build_full(parser->trace)));
	return err ?: 1;
}

static int refs_start(struct pl_parser *parser, struct pl_slice head)
{
	int err = 0;

	/* A further pass over the text is not for long lists of numbers. */
	if (!pl_is_ascii(head)) {
		pl_input_fold_punctuation(parser->input);
		err = pl_parser_head(parser, &head);
	}
	if (!err && parser->detected)
		err = pl_refs_check_groups(parser, head);
	if (err)
		return err;
	parser->line = 1;
	pl_refs_skip_title(parser, head);
	if (parser->detected)
		pl_refs_note_columns(parser, head);
	return 0;
}

/* Any text that is nothing else. */
static bool refs_probe(struct pl_slice head)
{
	return true;
}

const struct pl_format pl_refs_format = {
	.name = "refs",
	.names = "refs lirs txt text",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.state_size = sizeof(struct refs),
	.probe = refs_probe,
	.start = refs_start,
	.read = refs_read,
};
