// SPDX-License-Identifier: GPL-2.0
#include <locale.h>
#include <wchar.h>

#include "util/memory.h"
#include "util/text.h"

#define LINE_WIDTH 79
#define REPLACEMENT "\xef\xbf\xbd"

FILE *pl_buffer_open(struct pl_buffer *buffer)
{
	buffer->file = pl_must(open_memstream(&buffer->text, &buffer->len));
	return buffer->file;
}

char *pl_buffer_close(struct pl_buffer *buffer)
{
	if (fclose(buffer->file))
		pl_out_of_memory();
	return buffer->text;
}

size_t pl_utf8_decode(const char *text, u32 *code)
{
	static const u32 lowest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const u8 *bytes = (const u8 *)text;
	size_t i, len;

	*code = bytes[0];
	if (*code < 0x80)
		return 1;
	if (*code < 0xc0 || *code >= 0xf8)
		return 0;
	len = *code < 0xe0 ? 2 : *code < 0xf0 ? 3 : 4;
	*code &= 0x7f >> len;
	for (i = 1; i < len; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < lowest[len] || *code > 0x10ffff ||
	    (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return len;
}

static bool is_control(u32 code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0) ||
	       (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069);
}

void pl_put_safe(const char *text, FILE *out)
{
	while (*text) {
		const char *end = text;
		size_t len;
		u32 code;

		while ((len = pl_utf8_decode(end, &code)) && !is_control(code))
			end += len;
		fwrite(text, 1, end - text, out);
		if (*end)
			fprintf(out, "\\x%02x", (u8)*end++);
		text = end;
	}
}

char *pl_safe(const char *text)
{
	struct pl_buffer safe;

	pl_put_safe(text, pl_buffer_open(&safe));
	return pl_buffer_close(&safe);
}

char *pl_valid_utf8(const char *text)
{
	char *valid = pl_alloc(strlen(text) + 1, strlen(REPLACEMENT));
	char *end = valid;

	while (*text) {
		u32 code;
		size_t len = pl_utf8_decode(text, &code);

		end = len ? mempcpy(end, text, len) : stpcpy(end, REPLACEMENT);
		text += len ?: 1;
	}
	return valid;
}

/* Output is UTF-8 whatever the user's locale, so widths are taken in that. */
static size_t char_width(u32 code)
{
	static __thread locale_t utf8;
	locale_t old;
	int width;

	if (code < 0x80)
		return 1;
	if (!utf8)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	old = uselocale(utf8);
	width = wcwidth(code);
	uselocale(old);
	return width < 0 ? 1 : width;
}

size_t pl_text_width(const char *text)
{
	size_t width = 0;

	while (*text) {
		u32 code;
		size_t len = pl_utf8_decode(text, &code);

		if (len && !is_control(code)) {
			width += char_width(code);
			text += len;
		} else {
			width += strlen("\\x00");
			text++;
		}
	}
	return width;
}

void pl_put_wrapped(const char *text, size_t indent, FILE *out)
{
	size_t column = indent;

	while (*text) {
		size_t len = strcspn(text, " ");

		if (column > indent && column + 1 + len > LINE_WIDTH) {
			fprintf(out, "\n%*s", (int)indent, "");
			column = indent;
		} else if (column > indent) {
			fputc(' ', out);
			column++;
		}
		column += fwrite(text, 1, len, out);
		text += len + strspn(text + len, " ");
	}
	fputc('\n', out);
}

struct pl_short_text pl_bytes_text(u64 bytes)
{
	static const char *const suffixes[] = { "", "K", "M", "G", "T" };
	struct pl_short_text out;
	unsigned int i = 0;
	u64 unit = 1;

	for (; i + 1 < ARRAY_SIZE(suffixes) && bytes / unit >= 1024; i++)
		unit *= 1024;
	snprintf(out.text, sizeof(out.text), "%.*f%s", bytes % unit ? 1 : 0,
		 (double)bytes / unit, suffixes[i]);
	return out;
}
