// SPDX-License-Identifier: GPL-2.0
/* Writing any trace as a .plt file. */
#include "trace/events.h"
#include "trace/plt.h"
#include "util/message.h"

struct conversion {
	struct pl_event_tap tap;
	const struct pl_trace *trace;
	struct pl_plt_writer *writer;
	struct pl_error *error;
	bool copied; /* the trace is a .plt file, whose events come by the tap */
	bool started;
	int failure;
	u32 nr_files; /* that were announced */
	u32 nr_words; /* likewise */
	u64 time_ns;
};

static int copy_event(struct pl_event_tap *tap, const struct pagelab_event *event,
		      const char *text, struct pl_error *error)
{
	struct conversion *conversion = container_of(tap, struct conversion, tap);

	conversion->copied = true;
	return pl_plt_write(conversion->writer, event, text, error);
}

static void emit(struct conversion *conversion, struct pagelab_event event,
		 const char *text)
{
	event.time_ns = conversion->time_ns;
	conversion->failure =
		pl_plt_write(conversion->writer, &event, text, conversion->error);
}

static void emit_pages(struct conversion *conversion, u8 type, u8 flags,
		       u32 first, u32 count)
{
	struct pl_page_name name = pl_page_name(&conversion->trace->names, first);

	emit(conversion, (struct pagelab_event){
		.type = type,
		.flags = flags,
		.count = count,
		.file = name.file,
		.index = name.index,
	}, NULL);
}

static void emit_new_names(struct conversion *conversion)
{
	const struct pl_names *names = &conversion->trace->names;
	u32 i;

	for (i = conversion->nr_files; i < names->nr_files; i++)
		emit(conversion, (struct pagelab_event){
			.type = PAGELAB_EVENT_FILE,
			.file = i,
			.value = names->files[i].id,
		}, names->files[i].name);
	conversion->nr_files = i;
	for (i = conversion->nr_words; i < pl_nr_words(names); i++)
		emit(conversion, (struct pagelab_event){
			.type = PL_EVENT_WORD,
			.index = i,
		}, names->words[i]);
	conversion->nr_words = i;
}

static void emit_start(struct conversion *conversion)
{
	const struct pl_trace *trace = conversion->trace;
	size_t i;

	emit(conversion, (struct pagelab_event){
		.type = PAGELAB_EVENT_START,
		.flags = PL_START_CONVERTED | (trace->sets ? PAGELAB_START_SETS : 0),
		.count = trace->page_size,
	}, NULL);
	emit_new_names(conversion);
	for (i = 0; i < trace->nr_warm; i++)
		emit_pages(conversion, PAGELAB_EVENT_RESIDENT, 0, trace->warm[i], 1);
	conversion->started = true;
}

static void emit_mark(struct conversion *conversion, const struct pl_mark *mark)
{
	if (mark->type == PL_MARK_DROP)
		emit_pages(conversion, PAGELAB_EVENT_DROP, 0, mark->page, 1);
	else if (mark->type == PL_MARK_RESIZE)
		emit(conversion, (struct pagelab_event){
			.type = PAGELAB_EVENT_CONFIG,
			.value = mark->capacity,
		}, NULL);
	else
		emit(conversion, (struct pagelab_event){
			.type = PAGELAB_EVENT_LOST,
			.value = mark->lost,
		}, NULL);
}

/* Whether page @at is the next of its file in the same request. */
static bool runs_on(const struct pl_names *names, const struct pl_span *span,
		    size_t at)
{
	struct pl_page_name before = pl_page_name(names, span->pages[at - 1]);
	struct pl_page_name name = pl_page_name(names, span->pages[at]);

	return span->flags &&
	       span->flags[at] == (span->flags[at - 1] | PL_REF_JOINED) &&
	       name.file == before.file && name.index &&
	       name.index == before.index + 1;
}

static void emit_requests(struct conversion *conversion,
			  const struct pl_span *span, size_t from, size_t to)
{
	while (from < to) {
		u8 flags = span->flags ? span->flags[from] : 0;
		size_t end = from + 1;

		while (end < to && runs_on(&conversion->trace->names, span, end))
			end++;
		if (span->times)
			conversion->time_ns = span->times[from];
		emit_pages(conversion, PAGELAB_EVENT_REQUEST,
			   (flags & PL_REF_JOINED ? PAGELAB_REQUEST_CONTINUED : 0) |
			   (flags & PL_REF_WRITE ? PAGELAB_REQUEST_WRITE : 0) |
			   (flags & PL_REF_MAPPED ? PAGELAB_REQUEST_MAPPED : 0),
			   span->pages[from], end - from);
		from = end;
	}
}

static void emit_span(struct conversion *conversion, const struct pl_span *span)
{
	struct pl_walk walk = {};

	if (!conversion->started)
		emit_start(conversion);
	emit_new_names(conversion);
	while (pl_span_walk(span, &walk)) {
		if (walk.mark)
			emit_mark(conversion, walk.mark);
		else
			emit_requests(conversion, span, walk.from, walk.to);
	}
}

static void emit_warnings(struct conversion *conversion)
{
	const struct pl_trace *trace = conversion->trace;
	size_t i;

	for (i = 0; i < trace->nr_notes; i++)
		if (trace->notes[i].warning)
			emit(conversion, (struct pagelab_event){
				.type = PL_EVENT_NOTE,
				.value = 1,
			}, trace->notes[i].text);
}

int pl_plt_convert(struct pl_trace *trace, FILE *out, const char *name,
		   struct pl_error *error)
{
	struct conversion conversion = {
		.tap.event = copy_event,
		.trace = trace,
		.writer = pl_plt_create(out, name),
		.error = error,
		.nr_files = PL_FIRST_FILE,
	};
	struct pl_span span = {};
	int ret;

	trace->tap = &conversion.tap;
	do {
		ret = pl_trace_read(trace, &span, PL_BATCH, error);
		if (ret >= 0 && !conversion.copied)
			emit_span(&conversion, &span);
		pl_trace_progress(trace);
	} while (ret > 0 && !conversion.failure);
	pl_progress_end();
	pl_span_free(&span);
	trace->tap = NULL;

	if (!ret && !conversion.copied)
		emit_warnings(&conversion);
	ret = conversion.failure ?: ret;
	if (!ret && !trace->cut)
		return pl_plt_finish(conversion.writer, error);
	ret = ret ?: pl_plt_flush(conversion.writer, error);
	pl_plt_abandon(conversion.writer);
	return ret;
}
