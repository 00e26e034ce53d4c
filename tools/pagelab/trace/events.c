// SPDX-License-Identifier: GPL-2.0
#include <pagelab/engine.h>

#include "trace/events.h"
#include "trace/watch.h"
#include "util/memory.h"

/**
 * struct pl_decoder - where an event stream stands
 * @trace: being built
 * @watch: if the source is a cgroup, else NULL
 * @nr_events: so far
 * @converted: the stream was made from another format
 * @ended: END has come
 * @request: the last REQUEST, whose count is 0 once it cannot be extended
 * @request_pages: in it and those that it extends
 * @file: the trace's number for @request's file, or PL_FILE_NUMBERS
 * @faults: the sum of the REQUEST events' values
 */
struct pl_decoder {
	struct pl_trace *trace;
	struct pl_watch *watch;
	u64 nr_events;
	bool converted;
	bool ended;
	struct pagelab_event request;
	u64 request_pages;
	u32 file;
	u64 faults;
};

struct pl_decoder *pl_decoder_create(struct pl_trace *trace)
{
	struct pl_decoder *decoder = pl_alloc(1, sizeof(*decoder));

	decoder->trace = trace;
	return decoder;
}

void pl_decoder_destroy(struct pl_decoder *decoder)
{
	if (decoder)
		pl_watch_destroy(decoder->watch);
	free(decoder);
}

static int start(struct pl_decoder *decoder, const struct pagelab_event *event,
		 const char *text)
{
	struct pl_trace *trace = decoder->trace;

	if (event->type != PAGELAB_EVENT_START || !event->count ||
	    event->count > PL_MAX_CAPACITY)
		return -EINVAL;
	if (trace->options.page_size && trace->options.page_size != event->count)
		pl_trace_note(trace, true,
			      "--page-size is ignored: the recording has pages of %u bytes",
			      event->count);
	trace->page_size = event->count;
	trace->sets = event->flags & PAGELAB_START_SETS;
	decoder->converted = event->flags & PL_START_CONVERTED;
	if (decoder->converted)
		return 0;

	trace->source = PL_SOURCE_AREA;
	trace->recording.name = pl_strdup(text);
	trace->recording.start_ns = event->index;
	trace->recording.seed = event->value;
	trace->recording.auto_has_limit = event->flags & PAGELAB_START_AUTO_LIMIT;
	if (event->flags & PAGELAB_START_WATCH) {
		trace->source = PL_SOURCE_CGROUP;
		decoder->watch = pl_watch_create();
	}
	return 0;
}

/* The trace's number for the file of an event's pages, or PL_NO_PAGE. */
static u32 file_of(struct pl_decoder *decoder, const struct pagelab_event *event)
{
	const struct pl_names *names = &decoder->trace->names;

	if (event->count && event->count - 1 > U64_MAX - event->index)
		return PL_NO_PAGE;
	if (!decoder->converted)
		return decoder->file && event->file == decoder->request.file ?
			decoder->file :
			pl_build_file(decoder->trace, event->file, NULL);
	if (event->file >= names->nr_files ||
	    (event->file == PL_FILE_WORDS && event->count &&
	     event->index + (event->count - 1) >= pl_nr_words(names)))
		return PL_NO_PAGE;
	return event->file;
}

/*
 * System calls of several tasks interleave in a recording, so only pages that
 * follow on are taken for the same request.
 */
bool pl_decoder_joins(const struct pl_decoder *decoder,
		      const struct pagelab_event *event)
{
	const struct pagelab_event *last = &decoder->request;

	if (event->type != PAGELAB_EVENT_REQUEST || !last->count ||
	    !(event->flags & PAGELAB_REQUEST_CONTINUED) ||
	    decoder->request_pages + event->count > PL_MAX_REQUEST_PAGES)
		return false;
	return decoder->converted ||
	       (!decoder->trace->sets && event->file == last->file &&
		event->index == last->index + last->count);
}

static int request(struct pl_decoder *decoder, const struct pagelab_event *event)
{
	struct pl_trace *trace = decoder->trace;
	bool joins = pl_decoder_joins(decoder, event);
	u32 file = file_of(decoder, event);

	if (file == PL_NO_PAGE || event->count > PL_MAX_REQUEST_PAGES ||
	    (trace->source == PL_SOURCE_AREA && !trace->capacity))
		return -EINVAL;
	if (event->time_ns || trace->has & PL_HAS_TIMES)
		pl_build_time(trace, event->time_ns);
	pl_build_request(trace, file, event->index, event->count,
			 (joins ? PL_REF_JOINED : 0) |
			 (event->flags & PAGELAB_REQUEST_WRITE ? PL_REF_WRITE : 0) |
			 (event->flags & PAGELAB_REQUEST_MAPPED ? PL_REF_MAPPED : 0));
	decoder->request_pages = (joins ? decoder->request_pages : 0) + event->count;
	decoder->request = *event;
	decoder->file = file;
	decoder->faults += event->value;
	return 0;
}

static int resident(struct pl_decoder *decoder, const struct pagelab_event *event)
{
	struct pl_trace *trace = decoder->trace;
	bool area = trace->source == PL_SOURCE_AREA;
	u32 file = file_of(decoder, event);

	if (file == PL_NO_PAGE || trace->requests ||
	    (area ? trace->nr_warm + event->count > trace->capacity :
		    event->count > PL_MAX_REQUEST_PAGES))
		return -EINVAL;
	pl_build_warm(trace, file, event->index, event->count);
	return 0;
}

static int drop(struct pl_decoder *decoder, const struct pagelab_event *event)
{
	u32 file = file_of(decoder, event);

	if (file == PL_NO_PAGE)
		return -EINVAL;
	pl_build_drop(decoder->trace, file, event->index, event->count);
	return 0;
}

static int configure(struct pl_trace *trace, u64 capacity, const char *policies)
{
	if (!capacity || capacity > PL_MAX_CAPACITY)
		return -EINVAL;
	pl_build_resize(trace, capacity,
			trace->source == PL_SOURCE_AREA ? policies : NULL);
	return 0;
}

static int name_file(struct pl_decoder *decoder,
		     const struct pagelab_event *event, const char *text)
{
	u32 file = pl_build_file(decoder->trace,
				 decoder->converted ? event->value : event->file,
				 *text ? text : NULL);

	return decoder->converted && file != event->file ? -EINVAL : 0;
}

static int member(struct pl_recording *recording,
		  const struct pagelab_event *event, const char *text)
{
	if (recording->nr_members == PL_MAX_CACHES)
		return -EINVAL;
	recording->members = pl_realloc(recording->members,
					recording->nr_members + 1,
					sizeof(*recording->members));
	recording->members[recording->nr_members++] = (struct pl_kernel_counts){
		.policy = pl_strdup(text),
		.requests = event->index,
		.faults = event->value,
	};
	return 0;
}

static void count_area(struct pl_trace *trace, u64 requests, u64 faults)
{
	if (trace->source != PL_SOURCE_AREA)
		return;
	trace->recording.counted = true;
	trace->recording.kernel.requests = requests;
	trace->recording.kernel.faults = faults;
}

static int apply(struct pl_decoder *decoder, const struct pagelab_event *event,
		 const char *text)
{
	struct pl_trace *trace = decoder->trace;

	switch (event->type) {
	case PAGELAB_EVENT_START:
		return decoder->nr_events == 1 ? 0 : -EINVAL;
	case PAGELAB_EVENT_REQUEST:
		return request(decoder, event);
	case PAGELAB_EVENT_RESIDENT:
		return resident(decoder, event);
	case PAGELAB_EVENT_DROP:
		return drop(decoder, event);
	case PAGELAB_EVENT_CONFIG:
		return configure(trace, event->value, text);
	case PAGELAB_EVENT_FILE:
		return name_file(decoder, event, text);
	case PAGELAB_EVENT_MEMBER:
		return member(&trace->recording, event, text);
	case PAGELAB_EVENT_LOST:
		pl_build_gap(trace, event->value);
		return 0;
	case PAGELAB_EVENT_END:
		count_area(trace, event->index, event->value);
		return 0;
	case PL_EVENT_WORD:
		return pl_build_word(trace, text, strlen(text)) == event->index ?
			0 : -EINVAL;
	case PL_EVENT_NOTE:
		pl_trace_note(trace, event->value, "%s", text);
		return 0;
	}
	return 0;
}

int pl_decode(struct pl_decoder *decoder, const struct pagelab_event *event,
	      const char *text, struct pl_error *error)
{
	int ret = decoder->nr_events++ ? 0 : start(decoder, event, text ?: "");

	if (event->type != PAGELAB_EVENT_REQUEST)
		decoder->request.count = 0;
	if (event->type == PAGELAB_EVENT_END)
		decoder->ended = true;
	if (!ret && decoder->watch)
		ret = pl_watch_event(decoder->watch, decoder->trace, event);
	if (!ret)
		ret = apply(decoder, event, text ?: "");
	if (ret < 0)
		return pl_fail(error, -EINVAL,
			       "%s: event %llu (type %u) is out of place or out of range; pagelab did not write this recording",
			       decoder->trace->name, decoder->nr_events,
			       event->type);
	return 0;
}

void pl_decoder_finish(struct pl_decoder *decoder, bool cut)
{
	struct pl_trace *trace = decoder->trace;

	if (!decoder->ended)
		count_area(trace, trace->requests, decoder->faults);
	trace->cut = cut || (!decoder->ended && !decoder->converted);
	if (trace->cut)
		pl_trace_note(trace, true,
			      "the recording is cut off; only its whole blocks are used");
	if (decoder->watch)
		pl_watch_finish(decoder->watch, trace);
}
