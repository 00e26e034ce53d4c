/* SPDX-License-Identifier: GPL-2.0 */
/* Pieces of an input's window, and the numbers that they spell. */
#ifndef _PL_FORMAT_SLICE_H
#define _PL_FORMAT_SLICE_H

#include <pagelab/port.h>

struct pl_slice {
	const char *at;
	size_t len;
};

/* Returned by value, as in printf("%s", pl_excerpt(slice).text). */
struct pl_excerpt {
	char text[64];
};

/* The start of @text, for a message. */
struct pl_excerpt pl_excerpt(struct pl_slice text);

static inline struct pl_slice pl_slice_of(const char *text)
{
	return (struct pl_slice){ text, strlen(text) };
}

static inline struct pl_slice pl_slice_between(const char *at, const char *end)
{
	return (struct pl_slice){ at, end - at };
}

static inline struct pl_slice pl_slice_from(struct pl_slice text, size_t skip)
{
	return (struct pl_slice){ text.at + skip, text.len - skip };
}

static inline bool pl_slice_equal(struct pl_slice a, struct pl_slice b)
{
	return a.len == b.len && (!a.len || !memcmp(a.at, b.at, a.len));
}

/* Unlike <ctype.h>, these ignore the locale and take a plain char. */
static inline bool pl_is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static inline bool pl_is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline bool pl_is_letter(char c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline bool pl_is_one_of(char c, const char *set)
{
	return c && strchr(set, c);
}

struct pl_slice pl_slice_trim(struct pl_slice text);

/* Moves what precedes the first @separator to @piece. False if there is none. */
bool pl_slice_cut(struct pl_slice *rest, char separator, struct pl_slice *piece);

/* Splits at blanks. Returns how many words there are, and stores up to @room. */
size_t pl_slice_words(struct pl_slice text, struct pl_slice *words, size_t room);

/* In any letter case. */
bool pl_slice_starts(struct pl_slice text, const char *prefix);

/*
 * Whether @text is among the lower-case, space-separated @names. Case and ASCII
 * punctuation do not count: "Page No." is "pageno".
 */
bool pl_slice_among(struct pl_slice text, const char *names);

bool pl_is_ascii(struct pl_slice text);

/* A blank line, a comment or a Markdown fence. */
bool pl_is_filler(struct pl_slice line);

/* "#N/A", "#REF!": what a spreadsheet leaves in a cell that it cannot fill. */
bool pl_is_error_cell(struct pl_slice text);

/* Digits alone, and a value that fits. */
bool pl_slice_decimal(struct pl_slice text, u64 *value);

/* With or without "0x". */
bool pl_slice_hex(struct pl_slice text, u64 *value);

/* A whole number as people write it: 31, 0x1F, +31, 31.0, 3.1e+01 or 1,031. */
bool pl_slice_number(struct pl_slice text, u64 *value);

/* Whether @text is digits in groups of three: "1,031" for the @mark ','. */
bool pl_is_grouped(struct pl_slice text, char mark);

/* Of what is no such number: whether it is like "1.23E+11", and lacks digits. */
bool pl_is_rounded(struct pl_slice text);

/* "1.5" times @scale, a power of ten. */
bool pl_slice_scaled(struct pl_slice text, u64 scale, u64 *value);

#endif /* _PL_FORMAT_SLICE_H */
