// SPDX-License-Identifier: GPL-2.0
/* A trace's life, and handing out its spans. */
#include "trace/builder.h"
#include "util/memory.h"
#include "util/message.h"

struct pl_trace *pl_trace_create(const char *name,
				 const struct pl_trace_options *options)
{
	struct pl_trace *trace = pl_alloc(1, sizeof(*trace));

	trace->name = pl_strdup(name);
	if (options)
		trace->options = *options;
	trace->page_size = trace->options.page_size ?: PL_DEFAULT_PAGE_SIZE;
	trace->sample_rate = 1;
	pl_names_init(&trace->names);
	trace->names.pages.nameless = trace->options.nameless;
	trace->builder = pl_alloc(1, sizeof(*trace->builder));
	return trace;
}

void pl_span_free(struct pl_span *span)
{
	pl_big_free(span->pages);
	pl_big_free(span->flags);
	pl_big_free(span->times);
	free(span->marks);
	*span = (struct pl_span){};
}

static void free_builder(struct pl_builder *builder)
{
	pl_span_free(&builder->span);
	while (builder->nr_policies)
		free(builder->policies[--builder->nr_policies]);
	free(builder->policies);
	pl_drops_free(builder->drops);
	free(builder);
}

static void free_recording(struct pl_recording *recording)
{
	while (recording->nr_members)
		free(recording->members[--recording->nr_members].policy);
	free(recording->members);
	free(recording->kernel.policy);
	free(recording->name);
}

void pl_trace_close(struct pl_trace *trace)
{
	if (!trace)
		return;
	if (trace->reader)
		trace->reader->close(trace->reader);
	free_builder(trace->builder);
	free_recording(&trace->recording);
	while (trace->nr_notes)
		free(trace->notes[--trace->nr_notes].text);
	free(trace->notes);
	pl_names_destroy(&trace->names);
	free(trace->warm);
	free(trace->column);
	free(trace->name);
	free(trace);
}

void pl_trace_note(struct pl_trace *trace, bool warning, const char *format,
		   ...)
{
	va_list args;
	char *text;
	size_t i;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	for (i = 0; i < trace->nr_notes; i++) {
		if (!strcmp(trace->notes[i].text, text)) {
			free(text);
			return;
		}
	}
	trace->notes = pl_realloc(trace->notes, i + 1, sizeof(*trace->notes));
	trace->notes[trace->nr_notes++] = (struct pl_note){ text, warning };
}

void pl_trace_progress(const struct pl_trace *trace)
{
	const struct pl_reader *reader = trace->reader;

	if (reader && reader->total)
		pl_progress("reading the trace", reader->done, reader->total);
	else
		pl_progress("requests read", trace->requests, 0);
}

/* Builds until the span has @len pages and marks, and at least one page. */
static int fill(struct pl_trace *trace, size_t len, struct pl_error *error)
{
	struct pl_builder *builder = trace->builder;

	while (!trace->ended) {
		const struct pl_span *span = &builder->span;
		size_t have = span->len + span->nr_marks;
		int ret;

		if (have >= len && trace->requests)
			break;
		builder->wanted = max(len, have + 1);
		ret = trace->reader ?
			trace->reader->read(trace->reader, trace, error) : 0;
		if (ret < 0)
			return ret;
		trace->ended = !ret;
		if (trace->ended && trace->lost)
			pl_trace_note(trace, true,
				      "the trace has gaps: %llu event%s lost, so no count is exact",
				      trace->lost,
				      trace->lost == 1 ? " was" : "s were");
	}
	return 0;
}

/* The builder goes on in the memory of the caller's old span. */
static void trade_spans(struct pl_span *built, struct pl_span *span)
{
	swap(*span, *built);
	built->len = 0;
	built->nr_marks = 0;
	built->room = 0;
}

static int hand_over(struct pl_trace *trace, struct pl_span *span)
{
	struct pl_builder *builder = trace->builder;

	pl_build_flush(trace);
	trade_spans(&builder->span, span);
	span->first = trace->requests - span->len;
	span->nr_pages = trace->names.pages.len;
	builder->joinable = false;
	return span->len || span->nr_marks;
}

int pl_trace_peek(struct pl_trace *trace, struct pl_error *error)
{
	return fill(trace, PL_BATCH, error);
}

int pl_trace_read(struct pl_trace *trace, struct pl_span *span, size_t len,
		  struct pl_error *error)
{
	struct pl_span *built = &trace->builder->span;

	/* One buffer will do, which is less to fault in and to keep cached. */
	if (!built->len && !built->nr_marks)
		trade_spans(built, span);
	return fill(trace, len, error) ?: hand_over(trace, span);
}

int pl_trace_load(struct pl_trace *trace, struct pl_span *span,
		  struct pl_error *error)
{
	const struct pl_span *built = &trace->builder->span;
	int ret = 0;

	while (!ret && !trace->ended) {
		ret = fill(trace, built->len + built->nr_marks + PL_BATCH, error);
		pl_trace_progress(trace);
	}
	pl_progress_end();
	if (!ret)
		hand_over(trace, span);
	return ret;
}
