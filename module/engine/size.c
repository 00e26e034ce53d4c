// SPDX-License-Identifier: GPL-2.0
/* Parsing "4096", "64M" and "1.5GiB". */
#include <pagelab/cache.h>

#define BLANKS " \t\r\n"
#define MAX_SCALE 1000000 /* later decimals are ignored */

/* @whole + @fraction / @scale. @whole saturates. */
struct decimal {
	u64 whole;
	u64 fraction;
	u64 scale;
};

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

/* Returns the end of the number, or NULL if there is none. */
static const char *parse_decimal(const char *text, struct decimal *number)
{
	*number = (struct decimal){ .scale = 1 };
	if (!is_digit(*text))
		return NULL;
	for (; is_digit(*text); text++)
		number->whole = number->whole >= U64_MAX / 10 ?
			U64_MAX : number->whole * 10 + (*text - '0');
	if (*text != '.' || !is_digit(text[1]))
		return text;
	for (text++; is_digit(*text); text++) {
		if (number->scale < MAX_SCALE) {
			number->fraction = number->fraction * 10 + (*text - '0');
			number->scale *= 10;
		}
	}
	return text;
}

/* Returns the end of the suffix, and leaves @bytes alone if there is none. */
static const char *parse_suffix(const char *text, u64 *bytes)
{
	static const char prefixes[] = "kmgt";
	const char *prefix =
		*text ? strchr(prefixes, tolower((unsigned char)*text)) : NULL;

	if (!prefix)
		return text;
	*bytes = 1024ULL << (10 * (prefix - prefixes));
	if (!strncasecmp(text + 1, "ib", 2))
		return text + 3;
	return text + (strncasecmp(text + 1, "b", 1) ? 1 : 2);
}

int pl_parse_size(const char *text, u32 unit, u32 page_size, u32 *pages,
		  struct pl_error *error)
{
	int len = min_t(size_t, strcspn(text, "\r\n"), 40);
	u64 count = U64_MAX, suffix = 0, bytes;
	struct decimal number;
	const char *end;

	end = parse_decimal(text + strspn(text, BLANKS), &number);
	if (end)
		end = parse_suffix(end + strspn(end, " "), &suffix);
	if (!end || end[strspn(end, BLANKS)] || (!suffix && number.scale > 1))
		return pl_fail(error, -EINVAL,
			       "\"%.*s\" is not a size; give a whole number of %s, or bytes with K, M, G or T",
			       len, text, unit == page_size ? "pages" : "bytes");

	bytes = suffix ?: unit;
	if (number.whole < div64_u64(U64_MAX, bytes))
		count = div64_u64(number.whole * bytes +
				  div64_u64(number.fraction * bytes, number.scale),
				  page_size);
	if (!count || count > PL_MAX_CAPACITY)
		return pl_fail(error, -EINVAL,
			       "size \"%.*s\" is out of range; give 1 to %u pages of %u bytes",
			       len, text, PL_MAX_CAPACITY, page_size);
	*pages = count;
	return 0;
}
