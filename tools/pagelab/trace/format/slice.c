// SPDX-License-Identifier: GPL-2.0
#include <float.h>

#include "trace/format/slice.h"

#define MAX_KEYWORD 32

struct pl_excerpt pl_excerpt(struct pl_slice text)
{
	struct pl_excerpt excerpt;
	size_t len = min(text.len, sizeof(excerpt.text) - sizeof("..."));

	while (len && len < text.len && (text.at[len] & 0xc0) == 0x80)
		len--;
	snprintf(excerpt.text, sizeof(excerpt.text), "%.*s%s", (int)len, text.at,
		 len < text.len ? "..." : "");
	return excerpt;
}

struct pl_slice pl_slice_trim(struct pl_slice text)
{
	while (text.len && pl_is_blank(text.at[0]))
		text = pl_slice_from(text, 1);
	while (text.len && pl_is_blank(text.at[text.len - 1]))
		text.len--;
	return text;
}

bool pl_slice_cut(struct pl_slice *rest, char separator, struct pl_slice *piece)
{
	const char *end = rest->len ? memchr(rest->at, separator, rest->len) : NULL;

	if (!end)
		return false;
	*piece = pl_slice_between(rest->at, end);
	*rest = pl_slice_from(*rest, piece->len + 1);
	return true;
}

size_t pl_slice_words(struct pl_slice text, struct pl_slice *words, size_t room)
{
	const char *at = text.at, *end = at + text.len, *start;
	size_t count;

	for (count = 0; ; count++) {
		while (at < end && pl_is_blank(*at))
			at++;
		if (at == end)
			return count;
		start = at;
		while (at < end && !pl_is_blank(*at))
			at++;
		if (count < room)
			words[count] = pl_slice_between(start, at);
	}
}

bool pl_slice_starts(struct pl_slice text, const char *prefix)
{
	size_t len = strlen(prefix);

	return text.len >= len && !strncasecmp(text.at, prefix, len);
}

bool pl_slice_among(struct pl_slice text, const char *names)
{
	char key[MAX_KEYWORD];
	size_t len = 0, i;

	for (i = 0; i < text.len; i++) {
		char c = text.at[i];

		if (c & 0x80 || len == sizeof(key))
			return false;
		if (pl_is_letter(c) || pl_is_digit(c))
			key[len++] = c | 0x20;
	}
	while (*names) {
		for (i = 0; i < len && names[i] == key[i]; i++)
			;
		if (i == len && names[i] <= ' ')
			return true;
		while (*names && *names++ != ' ')
			;
	}
	return false;
}

bool pl_is_ascii(struct pl_slice text)
{
	while (text.len && !(text.at[text.len - 1] & 0x80))
		text.len--;
	return !text.len;
}

bool pl_is_error_cell(struct pl_slice text)
{
	static const char *const errors[] = {
		"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(errors); i++)
		if (pl_slice_starts(text, errors[i]))
			return true;
	return false;
}

bool pl_is_filler(struct pl_slice line)
{
	line = pl_slice_trim(line);
	if (!line.len)
		return true;
	if (line.at[0] == '#')
		return !pl_is_error_cell(line);
	return line.at[0] == '`' && pl_slice_starts(line, "```");
}

static size_t count_digits(struct pl_slice text)
{
	size_t len = 0;

	while (len < text.len && pl_is_digit(text.at[len]))
		len++;
	return len;
}

static bool append_digit(u64 *value, char digit)
{
	return pl_is_digit(digit) && !__builtin_mul_overflow(*value, 10, value) &&
	       !__builtin_add_overflow(*value, digit - '0', value);
}

bool pl_slice_decimal(struct pl_slice text, u64 *value)
{
	u64 sum = 0;
	size_t i;

	for (i = 0; i < text.len; i++)
		if (!append_digit(&sum, text.at[i]))
			return false;
	*value = sum;
	return text.len;
}

static bool has_hex_prefix(struct pl_slice text)
{
	return text.len > 2 && text.at[0] == '0' && (text.at[1] | 0x20) == 'x';
}

bool pl_slice_hex(struct pl_slice text, u64 *value)
{
	u64 sum = 0;
	size_t i;

	for (i = has_hex_prefix(text) ? 2 : 0; i < text.len; i++) {
		char c = text.at[i];

		if (!isxdigit((u8)c) || sum >> 60)
			return false;
		sum = sum << 4 | (pl_is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
	}
	*value = sum;
	return text.len;
}

bool pl_is_grouped(struct pl_slice text, char mark)
{
	size_t len = count_digits(text);

	if (!len || len > 3 || len == text.len || text.at[0] == '0')
		return false;
	for (; len < text.len; len += 4)
		if (text.at[len] != mark ||
		    count_digits(pl_slice_from(text, len + 1)) != 3)
			return false;
	return true;
}

/* Three zeros are left, as "1.000" is a thousand in half the world. */
static struct pl_slice without_zero_fraction(struct pl_slice text)
{
	size_t len = text.len;

	while (len && text.at[len - 1] == '0')
		len--;
	if (len && text.at[len - 1] == '.' && text.len - len != 3)
		text.len = len - 1;
	return text;
}

static bool split_exponent(struct pl_slice text, struct pl_slice *mantissa,
			   u64 *exponent)
{
	size_t len = count_digits(text);

	if (len && len < text.len && pl_is_one_of(text.at[len], ".,"))
		len += 1 + count_digits(pl_slice_from(text, len + 1));
	*mantissa = (struct pl_slice){ text.at, len };
	text = pl_slice_from(text, len);
	return len && pl_slice_starts(text, "e+") &&
	       pl_slice_decimal(pl_slice_from(text, 2), exponent);
}

/* "1.007e+03", as NumPy writes it, if no digit can have been lost. */
static bool parse_scientific(struct pl_slice text, u64 *value)
{
	struct pl_slice mantissa;
	u64 exponent;
	size_t i;

	if (!split_exponent(text, &mantissa, &exponent) ||
	    count_digits(mantissa) != 1 || exponent >= DBL_DIG ||
	    (exponent && mantissa.len < 2 + exponent))
		return false;
	*value = mantissa.at[0] - '0';
	for (i = 2; i < mantissa.len; i++)
		if (i < 2 + exponent ? !append_digit(value, mantissa.at[i]) :
				       mantissa.at[i] != '0')
			return false;
	return true;
}

bool pl_slice_number(struct pl_slice text, u64 *value)
{
	size_t i;

	if (pl_slice_decimal(text, value))
		return true;
	if (has_hex_prefix(text))
		return pl_slice_hex(text, value);
	if (text.len && text.at[0] == '+')
		text = pl_slice_from(text, 1);
	text = without_zero_fraction(text);
	if (!pl_is_grouped(text, ',') && !pl_is_grouped(text, ' '))
		return pl_slice_decimal(text, value) || parse_scientific(text, value);
	for (*value = 0, i = 0; i < text.len; i++)
		if (pl_is_digit(text.at[i]) && !append_digit(value, text.at[i]))
			return false;
	return true;
}

bool pl_is_rounded(struct pl_slice text)
{
	struct pl_slice mantissa;
	u64 exponent;

	return split_exponent(text, &mantissa, &exponent);
}

bool pl_slice_scaled(struct pl_slice text, u64 scale, u64 *value)
{
	size_t len = count_digits(text);

	if (!pl_slice_decimal((struct pl_slice){ text.at, len }, value))
		return false;
	if (len < text.len && pl_is_one_of(text.at[len], ".,"))
		len++;
	text = pl_slice_from(text, len);
	if (count_digits(text) != text.len)
		return false;
	for (len = 0; scale > 1; scale /= 10, len++)
		if (!append_digit(value, len < text.len ? text.at[len] : '0'))
			return false;
	return true;
}
