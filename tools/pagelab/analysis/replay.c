// SPDX-License-Identifier: GPL-2.0
#include "analysis/opt.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/message.h"
#include "util/parallel.h"

/* Pages served between two reservations, which add as many slots. */
#define CHUNK 8192

/* How far the runs on a loaded trace have come, in pages. */
struct progress {
	u64 done;
	u64 total;
};

/* A run of an online policy, under way. */
struct player {
	struct pl_consumer consumer;
	struct pl_run *run;
	struct pl_cache *cache;
	struct progress *progress;
	u64 unreported;
};

static void report(struct progress *progress, u64 pages)
{
	pl_progress("replaying",
		    __atomic_add_fetch(&progress->done, pages, __ATOMIC_RELAXED),
		    progress->total);
}

/* Returns how many of the @len pages it served: one set, or one chunk. */
static size_t serve_some(struct player *player, const struct pl_span *span,
			 size_t from, size_t len)
{
	struct pl_cache *cache = player->cache;
	struct pl_run *run = player->run;
	u64 before = cache->counts.faults;
	size_t i, n = 1;

	if (!run->sets)
		n = run->missed ? 1 : min_t(size_t, len, CHUNK);
	else if (span->flags)
		while (n < len && n < cache->capacity &&
		       span->flags[from + n] & PL_REF_JOINED)
			n++;
	if (pl_cache_reserve(cache, span->nr_pages, n))
		pl_out_of_memory();
	for (i = from; run->missed && i < from + n; i++)
		run->missed[span->first + i] =
			!pl_cache_holds(cache, span->pages[i]);

	if (run->sets) {
		pl_cache_serve_set(cache, span->pages + from, n);
		pl_costs_charge(&run->costs, cache->counts.faults - before, n);
	} else {
		pl_cache_serve(cache, span->pages + from, n);
	}
	return n;
}

static void serve(struct player *player, const struct pl_span *span, size_t from,
		  size_t to)
{
	while (from < to) {
		size_t n = serve_some(player, span, from, to - from);

		from += n;
		player->unreported += n;
		if (player->progress && player->unreported >= PL_BATCH) {
			report(player->progress, player->unreported);
			player->unreported = 0;
		}
	}
}

static int follow(struct player *player, const struct pl_mark *mark,
		  struct pl_error *error)
{
	u32 capacity;
	int ret;

	if (mark->type == PL_MARK_DROP)
		pl_cache_drop(player->cache, mark->page);
	if (mark->type != PL_MARK_RESIZE || !player->run->resizes)
		return 0;
	capacity = pl_run_scaled(player->run, mark->capacity);
	ret = pl_spec_allows(&player->cache->spec, capacity, error);
	if (!ret)
		pl_cache_resize(player->cache, capacity);
	return ret;
}

/*
 * A cache grows in the small steps that suit the kernel, copying each time.
 * Here memory costs nothing until it is touched, so long strides are better.
 */
static void reserve_ahead(struct pl_cache *cache, const struct pl_span *span)
{
	u32 pages = min_t(u64, 3ULL * span->nr_pages, PL_MAX_PAGES);

	if (span->nr_pages > cache->nr_pages &&
	    pl_cache_reserve(cache, pages, cache->capacity - cache->resident + CHUNK))
		pl_out_of_memory();
}

static int player_feed(struct pl_consumer *consumer, const struct pl_span *span,
		       struct pl_error *error)
{
	struct player *player = container_of(consumer, struct player, consumer);
	struct pl_walk walk = {};
	int ret = 0;

	reserve_ahead(player->cache, span);
	while (!ret && pl_span_walk(span, &walk)) {
		if (walk.mark)
			ret = follow(player, walk.mark, error);
		else
			serve(player, span, walk.from, walk.to);
	}
	return ret;
}

static int player_start(struct player *player, const struct pl_trace *trace,
			struct pl_run *run, struct pl_error *error)
{
	int ret;

	*player = (struct player){ .consumer.feed = player_feed, .run = run };
	run->costs = (struct pl_costs){};
	ret = pl_cache_create(&player->cache, run->policy,
			      pl_run_scaled(run, run->capacity), run->seed, error);
	if (ret)
		return ret;
	if (pl_cache_reserve(player->cache, trace->names.pages.len,
			     trace->nr_warm))
		pl_out_of_memory();
	pl_cache_preload(player->cache, trace->warm, trace->nr_warm);
	return 0;
}

static void player_finish(struct player *player)
{
	struct pl_cache *cache = player->cache;
	struct pl_run *run = player->run;

	if (!cache)
		return;
	if (!run->sets)
		run->costs = (struct pl_costs){ cache->counts.faults,
						cache->counts.faults,
						cache->counts.faults };
	run->broken = cache->deposed.type;
	pl_cache_destroy(cache);
}

/**
 * struct batch - runs that are each done from start to end by one thread
 * @trace: has been read
 * @whole: its one span, or NULL if only opt is left to do
 * @runs: as the caller gave them
 * @n: length of @runs
 * @progress: of them all
 * @future: for opt
 * @future_lock: held while @future is being built
 * @future_due: it has yet to be built
 * @future_status: how that went
 */
struct batch {
	const struct pl_trace *trace;
	const struct pl_span *whole;
	struct pl_run *runs;
	size_t n;
	struct progress progress;
	struct pl_future future;
	pthread_mutex_t future_lock;
	bool future_due;
	int future_status;
};

static int build_future(struct batch *batch, struct pl_error *error)
{
	struct pl_consumer *consumer = &batch->future.consumer;

	pthread_mutex_lock(&batch->future_lock);
	if (batch->future_due)
		batch->future_status = consumer->feed(consumer, batch->whole,
						      error);
	else if (batch->future_status)
		pl_fail(error, 0, "the trace is too long for OPT; use --no-opt");
	batch->future_due = false;
	pthread_mutex_unlock(&batch->future_lock);
	return batch->future_status;
}

static int play_whole(struct batch *batch, struct pl_run *run,
		      struct pl_error *error)
{
	struct player player;
	int ret = player_start(&player, batch->trace, run, error);

	player.progress = &batch->progress;
	if (!ret)
		ret = player_feed(&player.consumer, batch->whole, error);
	report(&batch->progress, player.unreported);
	player_finish(&player);
	return ret;
}

/* First the future, then the policies, and last opt: short, and not waiting. */
static int batch_task(void *context, size_t i, struct pl_error *error)
{
	struct batch *batch = context;
	struct pl_run *run;
	int ret;

	if (!i--)
		return build_future(batch, error);
	run = &batch->runs[i % batch->n];
	if (pl_is_opt(run->policy) != (i >= batch->n))
		return 0;
	if (i < batch->n)
		return batch->whole ? play_whole(batch, run, error) : 0;
	ret = build_future(batch, error);
	if (!ret)
		pl_opt(&batch->future, run);
	report(&batch->progress, batch->trace->requests);
	return ret;
}

/* Returns the number of runs of opt. */
static size_t batch_init(struct batch *batch, const struct pl_trace *trace,
			 struct pl_run *runs, size_t n)
{
	size_t i, nr_opt = 0;

	*batch = (struct batch){ .trace = trace, .runs = runs, .n = n };
	pthread_mutex_init(&batch->future_lock, NULL);
	for (i = 0; i < n; i++)
		nr_opt += pl_is_opt(runs[i].policy);
	if (nr_opt)
		pl_future_init(&batch->future, trace);
	return nr_opt;
}

static int batch_run(struct batch *batch, size_t nr_runs, struct pl_error *error)
{
	unsigned int threads = pl_nr_threads(batch->trace->options.threads);
	int ret;

	/* Starting a thread takes as long as some thousand requests. */
	batch->progress.total = nr_runs * batch->trace->requests;
	threads = min_t(u64, threads, 1 + batch->progress.total / CHUNK);
	ret = pl_parallel(threads, 1 + 2 * batch->n, batch_task, batch, error);
	pl_progress_end();
	return ret;
}

int pl_replay(const struct pl_trace *trace, const struct pl_span *whole,
	      struct pl_run *runs, size_t n, struct pl_error *error)
{
	struct batch batch;
	size_t nr_opt = batch_init(&batch, trace, runs, n);
	int ret;

	batch.whole = whole;
	batch.future_due = nr_opt;
	ret = batch_run(&batch, n, error);
	pl_future_destroy(&batch.future);
	return ret;
}

static void enlist(struct pl_consumer **list, struct pl_consumer *consumer)
{
	consumer->next = *list;
	*list = consumer;
}

int pl_replay_stream(struct pl_trace *trace, struct pl_run *runs, size_t n,
		     struct pl_consumer *others, struct pl_error *error)
{
	struct player *players = pl_alloc(n, sizeof(*players));
	struct batch batch;
	size_t i, nr_opt = batch_init(&batch, trace, runs, n);
	int ret = 0;

	if (nr_opt)
		enlist(&others, &batch.future.consumer);
	for (i = 0; i < n && !ret; i++) {
		if (pl_is_opt(runs[i].policy))
			continue;
		ret = player_start(&players[i], trace, &runs[i], error);
		enlist(&others, &players[i].consumer);
	}
	if (!ret)
		ret = pl_trace_stream(trace, others, error);
	for (i = 0; i < n; i++)
		player_finish(&players[i]);
	free(players);

	if (!ret)
		ret = batch_run(&batch, nr_opt, error);
	pl_future_destroy(&batch.future);
	return ret;
}
