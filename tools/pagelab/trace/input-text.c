// SPDX-License-Identifier: GPL-2.0
/* Two filters: one recodes into UTF-8 where needed, the other tidies that. */
#include <iconv.h>

#include "trace/input-text.h"
#include "trace/scan.h"
#include "util/memory.h"
#include "util/text.h"

#define SNIFF_LEN 4096
#define MAX_SEQUENCE 8 /* bytes of one character, in any encoding */
#define FULL_WIDTH 0xfee0 /* from ASCII to its East Asian forms */
#define NO_ICONV ((iconv_t)-1)

/* An encoding whose code units are @width bytes, the lowest one at @low. */
static const struct wide_encoding {
	const char *name;
	const char *mark;
	u8 width, low;
} wide_encodings[] = {
	{ "UTF-32LE", "\xff\xfe\0\0", 4, 0 },
	{ "UTF-32BE", "\0\0\xfe\xff", 4, 3 },
	{ "UTF-16LE", "\xff\xfe", 2, 0 },
	{ "UTF-16BE", "\xfe\xff", 2, 1 },
};

static u32 code_unit(const struct wide_encoding *encoding, const u8 *bytes)
{
	u32 unit = 0;
	int i;

	for (i = 0; i < encoding->width; i++)
		unit |= (u32)bytes[i] << 8 * abs(i - encoding->low);
	return unit;
}

/* A binary record may begin like a byte-order mark, so look beyond that too. */
static bool is_encoded_as(const struct wide_encoding *encoding, const u8 *head,
			  size_t len)
{
	size_t units = len / encoding->width, ascii = 0, i;
	u32 unit;

	for (i = 0; i < units; i++) {
		unit = code_unit(encoding, head + i * encoding->width);
		if (unit < '\t' || unit == 0xffff || unit > 0x10ffff)
			return false;
		ascii += unit < 0x80;
	}
	return units && (ascii > units / 2 ||
			 !memcmp(head, encoding->mark, encoding->width));
}

static const char *sniff_wide_encoding(const u8 *head, size_t len)
{
	size_t i;

	len = min_t(size_t, len, SNIFF_LEN);
	for (i = 0; i < ARRAY_SIZE(wide_encodings); i++)
		if (is_encoded_as(&wide_encodings[i], head, len))
			return wide_encodings[i].name;
	return NULL;
}

bool pl_is_text(const u8 *head, size_t len)
{
	return !memchr(head, 0, min_t(size_t, len, SNIFF_LEN)) ||
	       sniff_wide_encoding(head, len);
}

struct recoder {
	struct pl_filter filter;
	const char *encoding;
	iconv_t iconv;
};

static ssize_t recoder_read(struct pl_filter *filter, struct pl_input *below,
			    u8 *to, size_t room, struct pl_error *error)
{
	struct recoder *recoder = container_of(filter, struct recoder, filter);
	size_t in_left, out_left = room;
	char *in, *out = (char *)to;
	const u8 *data;
	ssize_t len;

	while (out_left == room) {
		len = pl_input_peek(below, MAX_SEQUENCE, &data, error);
		if (len <= 0)
			return len;
		in = (char *)data;
		in_left = len;
		iconv(recoder->iconv, &in, &in_left, &out, &out_left);
		if (in_left == (size_t)len)
			return pl_fail(error, -EILSEQ,
				       "%s: offset %llu: not valid %s; if the file is whole, name its encoding with --encoding",
				       pl_input_name(below),
				       pl_input_offset(below), recoder->encoding);
		pl_input_consume(below, len - in_left);
	}
	return room - out_left;
}

static void recoder_release(struct pl_filter *filter)
{
	struct recoder *recoder = container_of(filter, struct recoder, filter);

	iconv_close(recoder->iconv);
	free(recoder);
}

static int stack_recoder(struct pl_input *input, const char *encoding,
			 struct pl_error *error)
{
	struct recoder *recoder = pl_alloc(1, sizeof(*recoder));

	recoder->filter = (struct pl_filter){ recoder_read, recoder_release };
	recoder->encoding = encoding;
	recoder->iconv = iconv_open("UTF-8", encoding);
	if (recoder->iconv == NO_ICONV) {
		free(recoder);
		return pl_fail(error, -EINVAL,
			       "unknown encoding \"%s\"; \"iconv --list\" has the names",
			       encoding);
	}
	pl_input_stack(input, &recoder->filter);
	return 0;
}

struct tidier {
	struct pl_filter filter;
	iconv_t legacy; /* opened on first use */
	bool *guessed; /* NULL where the text is UTF-8 already */
	bool punctuation;
	bool in_line;
};

enum { KEEP = -1, DROP = -2 };

/* Writes @byte as UTF-8. What Windows-1252 leaves undefined is Latin-1. */
static void recode_legacy(struct tidier *tidier, u8 byte, u8 *to)
{
	char *in = (char *)&byte, *out = (char *)to;
	size_t in_left = 1, out_left = MAX_SEQUENCE;

	*tidier->guessed = true;
	if (tidier->legacy == NO_ICONV)
		tidier->legacy = iconv_open("UTF-8", "WINDOWS-1252");
	if (tidier->legacy != NO_ICONV)
		iconv(tidier->legacy, &in, &in_left, &out, &out_left);
	if (in_left) {
		to[0] = 0xc0 | byte >> 6;
		to[1] = 0x80 | (byte & 0x3f);
	}
}

static int fold_punctuation(u32 code)
{
	switch (code) {
	case 0x85: case 0x2028: case 0x2029:
		return '\n';
	case 0x2018: case 0x2019:
		return '\'';
	case 0x201c ... 0x201e:
		return '"';
	case 0x3001:
		return ',';
	case FULL_WIDTH + '!' ... FULL_WIDTH + '~':
		return code - FULL_WIDTH;
	default:
		return KEEP;
	}
}

/* Returns the ASCII that stands for @code, or KEEP or DROP. */
static int fold(u32 code, bool punctuation)
{
	switch (code) {
	case '\r': case '\f':
		return '\n';
	case '\v': case 0xa0: case 0x2000 ... 0x200a: case 0x202f: case 0x3000:
		return ' ';
	case FULL_WIDTH + '0' ... FULL_WIDTH + '9':
	case FULL_WIDTH + 'A' ... FULL_WIDTH + 'Z':
	case FULL_WIDTH + 'a' ... FULL_WIDTH + 'z':
		return code - FULL_WIDTH;
	/* The end-of-file mark of DOS, invisible marks, byte-order marks. */
	case 0x1a: case 0x200b: case 0x200e: case 0x200f: case 0x2060: case 0xfeff:
		return DROP;
	default:
		return punctuation ? fold_punctuation(code) : KEEP;
	}
}

bool pl_survives_decoding(u32 code)
{
	return fold(code, true) == KEEP;
}

/* Copies the one character at *@from, and moves both pointers past it. */
static void tidy_character(struct tidier *tidier, const u8 **from, u8 **to)
{
	const u8 *text = *from;
	u8 recoded[MAX_SEQUENCE];
	int len, ascii;
	u32 code;

	/* Text mode on Windows turns an existing "\r\n" into "\r\r\n". */
	if (text[0] == '\r' && (text[1] == '\n' || !memcmp(text, "\r\r\n", 3))) {
		++*from;
		return;
	}
	len = pl_utf8_decode((const char *)text, &code);
	*from += len ?: 1;
	if (!len) {
		recode_legacy(tidier, text[0], recoded);
		text = recoded;
		len = pl_utf8_decode((const char *)text, &code);
	}
	ascii = fold(code, tidier->punctuation);
	if (ascii == KEEP)
		*to = mempcpy(*to, text, len);
	else if (ascii != DROP)
		*(*to)++ = ascii;
}

/* Tidies what starts before @end, as far as there is room. Returns its end. */
static const u8 *tidy(struct tidier *tidier, const u8 *from, const u8 *end,
		      u8 **result, size_t room)
{
	u8 *to = *result, *limit = to + room - PL_SCAN_WIDTH - MAX_SEQUENCE;
	size_t len;
	u32 usual;

	while (from < end && to < limit) {
		usual = pl_scan_range(from, ' ', 0x7f) |
			pl_scan_range(from, '\t', '\n');
		memcpy(to, from, PL_SCAN_WIDTH);
		if (likely(usual == 0xffff)) {
			from += PL_SCAN_WIDTH;
			to += PL_SCAN_WIDTH;
			continue;
		}
		len = __builtin_ctz(~usual);
		from += len;
		*result = to + len;
		if (from < end)
			tidy_character(tidier, &from, result);
		to = *result;
	}
	*result = to;
	return from;
}

static ssize_t tidier_read(struct pl_filter *filter, struct pl_input *below,
			   u8 *to, size_t room, struct pl_error *error)
{
	struct tidier *tidier = container_of(filter, struct tidier, filter);
	const u8 *data;
	u8 *end = to;
	ssize_t len;

	while (end == to) {
		len = pl_input_peek(below, MAX_SEQUENCE, &data, error);
		if (len < 0 || (!len && !tidier->in_line))
			return len;
		if (!len)
			*end++ = '\n';
		/* Unless the input ends here, the last character may be cut. */
		if (len >= MAX_SEQUENCE)
			len -= MAX_SEQUENCE / 2;
		pl_input_consume(below,
				 tidy(tidier, data, data + len, &end, room) - data);
	}
	tidier->in_line = end[-1] != '\n';
	return end - to;
}

static void tidier_release(struct pl_filter *filter)
{
	struct tidier *tidier = container_of(filter, struct tidier, filter);

	if (tidier->legacy != NO_ICONV)
		iconv_close(tidier->legacy);
	free(tidier);
}

static void stack_tidier(struct pl_input *input, bool *guessed, bool punctuation)
{
	struct tidier *tidier = pl_alloc(1, sizeof(*tidier));

	*tidier = (struct tidier){
		.filter = { tidier_read, tidier_release },
		.legacy = NO_ICONV,
		.guessed = guessed,
		.punctuation = punctuation,
	};
	pl_input_stack(input, &tidier->filter);
}

int pl_input_decode(struct pl_input *input, const char *encoding, bool *guessed,
		    struct pl_error *error)
{
	const u8 *head;
	ssize_t len;
	int err;

	len = pl_input_peek(input, SNIFF_LEN, &head, error);
	if (len < 0)
		return len;
	encoding = encoding ?: sniff_wide_encoding(head, len);
	if (encoding) {
		err = stack_recoder(input, encoding, error);
		if (err)
			return err;
	}
	stack_tidier(input, guessed, false);
	return 0;
}

void pl_input_fold_punctuation(struct pl_input *input)
{
	stack_tidier(input, NULL, true);
}
