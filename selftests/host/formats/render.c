// SPDX-License-Identifier: GPL-2.0
#include "render.h"
#include "util/memory.h"

static void put_page(const struct pl_trace *trace, u32 page, FILE *out)
{
	char *label = pl_page_label(&trace->names, page);

	fputs(label, out);
	free(label);
}

static void put_span(const struct pl_trace *trace, const struct pl_span *span,
		     FILE *out)
{
	struct pl_walk walk = {};
	size_t i;

	while (pl_span_walk(span, &walk)) {
		if (walk.mark && walk.mark->type == PL_MARK_RESIZE)
			fprintf(out, " @%u", walk.mark->capacity);
		if (walk.mark && walk.mark->type == PL_MARK_DROP) {
			fputs(" -", out);
			put_page(trace, walk.mark->page, out);
		}
		for (i = walk.from; i < walk.to; i++) {
			fputc(span->flags[i] & PL_REF_JOINED ? '+' : ' ', out);
			put_page(trace, span->pages[i], out);
			if (span->flags[i] & PL_REF_WRITE &&
			    pl_request_end(span, i) == i + 1)
				fputc('w', out);
		}
	}
}

char *render_trace(struct pl_trace *trace, size_t span_len)
{
	struct pl_span span = {};
	struct pl_error error;
	size_t len, i;
	char *text;
	FILE *out = pl_must(open_memstream(&text, &len));
	int ret;

	fprintf(out, "%s%s%s:", trace->format, trace->column ? "/" : "",
		trace->column ?: "");
	while ((ret = pl_trace_read(trace, &span, span_len, &error)) > 0)
		put_span(trace, &span, out);
	for (i = 0; i < trace->nr_notes; i++)
		if (trace->notes[i].warning)
			fprintf(out, " ! %s", trace->notes[i].text);
	fclose(out);
	pl_span_free(&span);
	pl_trace_close(trace);
	if (!ret)
		return text;
	free(text);
	return pl_format("error: %s", error.text);
}

char *render(const void *data, size_t len, const struct pl_trace_options *options)
{
	struct pl_trace_options own = options ? *options : (typeof(own)){};
	struct pl_input *input;
	struct pl_trace *trace;
	struct pl_error error;

	own.want |= PL_WANT_FLAGS;
	if (pl_input_open_memory(&input, "t", data, len, &error) ||
	    pl_trace_open_input(&trace, input, &own, &error))
		return pl_format("error: %s", error.text);
	/* The shortest spans make every reader stop and go on again. */
	return render_trace(trace, 1);
}

bool matches(const char *got, const char *expected)
{
	for (; *expected != '~'; got++, expected++)
		if (!*got || *got != *expected)
			return *got == *expected;
	do {
		if (matches(got, expected + 1))
			return true;
	} while (*got++);
	return false;
}
