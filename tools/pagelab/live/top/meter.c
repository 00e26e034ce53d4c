// SPDX-License-Identifier: GPL-2.0
#include "analysis/replay.h"
#include "live/top/meter.h"
#include "trace/events.h"
#include "util/clock.h"
#include "util/memory.h"

/* Between replays, rest this many times as long as the last one took. */
#define REST_FACTOR 9

/**
 * struct pl_meter - all but @reading belongs to the thread that feeds @sink
 * @sink: takes the events
 * @trace: its warm pages are those at the start of @window
 * @decoder: into @trace
 * @piece: what the decoder handed over last
 * @window: the pieces since it began
 * @limit: requests and marks in a window
 * @capacity: at the start of @window
 * @policies: to replay
 * @follow: @policies follows the area's
 * @kernel_faults: since the start
 * @past: the sum of the windows before
 * @due_ns: when the next replay may begin
 * @lock: covers @reading
 * @reading: @past, and @window as of the last replay
 */
struct pl_meter {
	struct pl_sink sink;
	struct pl_trace *trace;
	struct pl_decoder *decoder;
	struct pl_span piece;
	struct pl_span window;
	size_t limit;
	u32 capacity;
	const char *policies;
	bool follow;
	u64 kernel_faults;
	struct pl_meter_reading past;
	u64 due_ns;
	pthread_mutex_t lock;
	struct pl_meter_reading reading;
};

const struct pl_meter_row *pl_meter_row(const struct pl_meter_reading *reading,
					const char *policy)
{
	unsigned int i;

	for (i = 0; i < reading->nr_rows; i++)
		if (!strcasecmp(reading->rows[i].policy, policy))
			return &reading->rows[i];
	return NULL;
}

static void append_marks(struct pl_meter *meter)
{
	const struct pl_span *piece = &meter->piece;
	struct pl_span *window = &meter->window;
	size_t i;

	pl_make_room(window->marks, window->mark_room,
		     window->nr_marks + piece->nr_marks);
	for (i = 0; i < piece->nr_marks; i++) {
		struct pl_mark *mark = &window->marks[window->nr_marks++];

		*mark = piece->marks[i];
		mark->at += window->len;
		if (meter->follow && mark->type == PL_MARK_RESIZE &&
		    mark->policies)
			meter->policies = mark->policies;
	}
}

/* Moves what has been decoded into the window. */
static int gather(struct pl_meter *meter, struct pl_error *error)
{
	struct pl_span *piece = &meter->piece, *window = &meter->window;
	int ret = pl_trace_read(meter->trace, piece, 0, error);
	size_t len = window->len + piece->len;

	if (ret <= 0)
		return ret;
	/* A cgroup that has no limit has the machine's memory. */
	meter->capacity = meter->capacity ?: meter->trace->capacity ?:
		min_t(u64, meter->trace->recording.cgroup.machine, PL_MAX_CAPACITY);
	append_marks(meter);
	window->nr_pages = piece->nr_pages;
	if (!piece->len)
		return 0;

	window->pages = pl_big_resize(window->pages, len, sizeof(u32));
	memcpy(window->pages + window->len, piece->pages,
	       piece->len * sizeof(u32));
	if (piece->flags) {
		window->flags = pl_big_resize(window->flags, len, 1);
		memcpy(window->flags + window->len, piece->flags, piece->len);
	}
	window->len = len;
	return 0;
}

static u32 largest_capacity(const struct pl_meter *meter)
{
	const struct pl_span *window = &meter->window;
	u32 largest = meter->capacity;
	size_t i;

	for (i = 0; i < window->nr_marks; i++)
		if (window->marks[i].type == PL_MARK_RESIZE)
			largest = max(largest, window->marks[i].capacity);
	return largest;
}

/* Skips a policy that only the kernel has, or that cannot be so large. */
static void add_rows(const struct pl_meter *meter,
		     struct pl_meter_reading *reading)
{
	const char *name, *list = meter->policies ?: "";
	u32 largest = largest_capacity(meter);
	struct pl_error error;
	struct pl_spec spec;
	size_t len;

	while ((name = pl_spec_next(&list, &len)) &&
	       reading->nr_rows < ARRAY_SIZE(reading->rows)) {
		struct pl_meter_row *row = &reading->rows[reading->nr_rows];
		const struct pl_meter_row *past;

		if (pl_spec_parse(&spec, name, len, &error))
			continue;
		past = pl_meter_row(&meter->past, spec.text);
		*row = past ? *past : (struct pl_meter_row){};
		memcpy(row->policy, spec.text, sizeof(row->policy));
		reading->nr_rows += !pl_meter_row(reading, spec.text) &&
				    !pl_spec_allows(&spec, largest, &error);
		pl_spec_put(&spec);
	}
}

static void count(struct pl_meter_row *row, u64 requests, u64 faults,
		  const struct pl_run *opt)
{
	row->requests += requests;
	row->faults += faults;
	row->opt_faults += opt->costs.faults;
}

static int replay(struct pl_meter *meter, struct pl_error *error)
{
	struct pl_meter_reading reading = {
		.time_ns = pl_now_ns(),
		.kernel = meter->past.kernel,
		.windows = meter->past.windows,
		.lost = meter->trace->lost,
	};
	struct pl_run runs[1 + PL_MAX_CACHES];
	size_t i, len = meter->window.len;
	int ret;

	add_rows(meter, &reading);
	for (i = 0; i <= reading.nr_rows; i++)
		runs[i] = (struct pl_run){
			.policy = i ? reading.rows[i - 1].policy : "opt",
			.capacity = meter->capacity,
			.resizes = true,
			.sets = meter->trace->sets,
			.seed = meter->trace->recording.seed,
		};
	ret = pl_replay(meter->trace, &meter->window, runs, i, error);
	if (ret)
		return ret;

	count(&reading.kernel, len,
	      meter->kernel_faults - meter->past.kernel.faults, runs);
	for (i = 0; i < reading.nr_rows; i++)
		count(&reading.rows[i], len, runs[i + 1].costs.faults, runs);
	pthread_mutex_lock(&meter->lock);
	meter->reading = reading;
	pthread_mutex_unlock(&meter->lock);
	return 0;
}

/* The pages that lru is left with become the warm pages of a new window. */
static int next_window(struct pl_meter *meter, struct pl_error *error)
{
	struct pl_config config = { meter->capacity, "lru", NULL };
	struct pl_span *window = &meter->window;
	struct pl_trace *trace = meter->trace;
	struct pl_engine engine = {};
	struct pl_walk walk = {};
	int ret = pl_engine_configure(&engine, &config, error);

	if (ret)
		return ret;
	if (pl_engine_reserve(&engine, window->nr_pages,
			      min_t(size_t, window->nr_pages,
				    trace->nr_warm + window->len)))
		pl_out_of_memory();
	pl_engine_preload(&engine, trace->warm, trace->nr_warm);
	while (pl_span_walk(window, &walk)) {
		if (!walk.mark)
			pl_engine_serve(&engine, window->pages + walk.from,
					walk.to - walk.from);
		else if (walk.mark->type == PL_MARK_DROP)
			pl_engine_drop(&engine, walk.mark->page);
		else if (walk.mark->type == PL_MARK_RESIZE)
			pl_cache_resize(pl_engine_active(&engine),
					walk.mark->capacity);
	}
	free(trace->warm);
	trace->warm = pl_must(pl_engine_resident(&engine));
	trace->nr_warm = pl_engine_active(&engine)->resident;
	meter->capacity = pl_engine_active(&engine)->capacity;
	pl_engine_destroy(&engine);

	meter->past = meter->reading;
	meter->past.windows++;
	window->len = 0;
	window->nr_marks = 0;
	return 0;
}

static int meter_flush(struct pl_sink *sink, struct pl_error *error)
{
	struct pl_meter *meter = container_of(sink, struct pl_meter, sink);
	const struct pl_span *window = &meter->window;
	u64 start_ns = pl_now_ns();
	int ret = gather(meter, error);
	bool full = window->len + window->nr_marks >= meter->limit;

	if (ret || !meter->capacity || (!full && start_ns < meter->due_ns))
		return ret;
	ret = replay(meter, error);
	meter->due_ns = pl_now_ns() + REST_FACTOR * (pl_now_ns() - start_ns);
	return ret ?: full ? next_window(meter, error) : 0;
}

static int meter_event(struct pl_sink *sink, const struct pagelab_event *event,
		       const char *text, struct pl_error *error)
{
	struct pl_meter *meter = container_of(sink, struct pl_meter, sink);
	const struct pl_watch_stats *cgroup = &meter->trace->recording.cgroup;
	int ret = pl_decode(meter->decoder, event, text, error);

	if (meter->trace->source == PL_SOURCE_CGROUP)
		meter->kernel_faults = cgroup->demand + cgroup->readahead;
	else if (event->type == PAGELAB_EVENT_REQUEST)
		meter->kernel_faults += event->value;
	if (event->type == PAGELAB_EVENT_END)
		meter->due_ns = 0;
	return ret;
}

struct pl_meter *pl_meter_create(const char *policies, size_t window)
{
	const struct pl_trace_options options = { .threads = 1 };
	struct pl_meter *meter = pl_alloc(1, sizeof(*meter));

	meter->sink = (struct pl_sink){ meter_event, meter_flush };
	meter->trace = pl_trace_create("the live events", &options);
	meter->decoder = pl_decoder_create(meter->trace);
	meter->limit = window;
	meter->policies = policies;
	meter->follow = !policies;
	pthread_mutex_init(&meter->lock, NULL);
	return meter;
}

void pl_meter_destroy(struct pl_meter *meter)
{
	if (!meter)
		return;
	pthread_mutex_destroy(&meter->lock);
	pl_span_free(&meter->window);
	pl_span_free(&meter->piece);
	pl_decoder_destroy(meter->decoder);
	pl_trace_close(meter->trace);
	free(meter);
}

struct pl_sink *pl_meter_sink(struct pl_meter *meter)
{
	return &meter->sink;
}

void pl_meter_read(struct pl_meter *meter, struct pl_meter_reading *reading)
{
	pthread_mutex_lock(&meter->lock);
	*reading = meter->reading;
	pthread_mutex_unlock(&meter->lock);
}
