// SPDX-License-Identifier: GPL-2.0
#include "plot/markup.h"
#include "util/memory.h"
#include "util/text.h"

void pl_put_markup(const char *text, FILE *out)
{
	char *safe = pl_safe(text);
	const char *at;
	size_t len;
	u32 code;

	for (at = safe; *at; at += len) {
		len = pl_utf8_decode(at, &code);
		if (code < 0x80 && strchr("<>&\"'", code))
			fprintf(out, "&#%u;", code);
		else if (code == 0xfffe || code == 0xffff) /* barred from XML */
			fputs("&#xfffd;", out);
		else
			fwrite(at, 1, len, out);
	}
	free(safe);
}

void pl_put_element(FILE *out, const char *tag, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	fprintf(out, "<%s>", tag);
	pl_put_markup(text, out);
	fprintf(out, "</%.*s>\n", (int)strcspn(tag, " "), tag);
	free(text);
}
