// SPDX-License-Identifier: GPL-2.0
/*
 * Reineke and Salinger, Theorem 8: one more request at the start multiplies
 * fifo's faults by k, for good.
 *
 * A prefix leaves the two runs with the same pages in opposite order. From
 * then on each round costs one of them a fault and the other k, and ends in
 * opposite orders again. The prefix for k frames is made from that for k - 1.
 */
#include "gen/construct.h"
#include "util/memory.h"

#define MAX_FRAMES 256

/* The page that the edit inserts. */
#define INSERTED 1

struct queue {
	u32 pages[MAX_FRAMES + 1]; /* from 1, the newest, to k; 0 if empty */
};

/* The requests that the two runs share, and the state that they lead to. */
struct runs {
	u32 k;
	struct queue plain;
	struct queue edited;
	u32 *requests;
	size_t len;
	size_t room;
	u32 unused_page;
};

/* Returns 0 if @page is absent. */
static u32 place_of(const struct queue *queue, u32 k, u32 page)
{
	while (k && queue->pages[k] != page)
		k--;
	return k;
}

static void enqueue(struct queue *queue, u32 k, u32 page)
{
	if (place_of(queue, k, page))
		return;
	memmove(&queue->pages[2], &queue->pages[1], (k - 1) * sizeof(page));
	queue->pages[1] = page;
}

static void request(struct runs *runs, u32 page)
{
	pl_make_room(runs->requests, runs->room, runs->len + 1);
	runs->requests[runs->len++] = page;
	enqueue(&runs->plain, runs->k, page);
	enqueue(&runs->edited, runs->k, page);
}

static u32 request_new(struct runs *runs)
{
	request(runs, runs->unused_page);
	return runs->unused_page++;
}

static void request_places(struct runs *runs, const struct queue *queue,
			   u32 first, u32 last)
{
	while (first <= last)
		request(runs, queue->pages[first++]);
}

/* With @filler always resident, the other pages see k - 1 frames. */
static void request_beside(struct runs *runs, u32 page, u32 filler)
{
	request(runs, page);
	while (!place_of(&runs->plain, runs->k, filler) ||
	       !place_of(&runs->edited, runs->k, filler))
		request(runs, filler);
}

/* Keeps the others in opposite order, and moves @filler round both queues. */
static void rotate(struct runs *runs, u32 filler)
{
	struct queue old = runs->plain;
	u32 place, left = runs->k - 2;

	request_beside(runs, runs->unused_page++, filler);
	for (place = 1; left; place++) {
		if (old.pages[place] != filler) {
			request_beside(runs, old.pages[place], filler);
			left--;
		}
	}
}

/* The theorem's case 1, where the misplaced page is at @i and at no end. */
static void finish(struct runs *runs, u32 i)
{
	struct queue old = runs->plain;
	u32 place, v = request_new(runs);

	for (place = runs->k; place > i; place--)
		request(runs, old.pages[place]);
	request_places(runs, &old, 1, i - 1);
	request_new(runs);
	request_places(runs, &old, i + 1, runs->k);
	request(runs, v);
	request_places(runs, &old, 1, i - 2);
}

/*
 * Cases 3 and 5, where the newest page of one queue is the second or first of
 * the other. Afterwards it is the newest that is misplaced, by one.
 */
static void bring_near(struct runs *runs, bool second)
{
	struct queue old = runs->plain;
	u32 x = request_new(runs);

	request_places(runs, &old, 2, runs->k - 1);
	if (!second)
		return;
	request_new(runs);
	request_new(runs);
	request(runs, x);
	request_places(runs, &old, 1, runs->k - 3);
}

/* The orders are opposite but for @stray, which is at i where j is wanted. */
static void put_in_place(struct runs *runs, u32 stray)
{
	u32 k = runs->k;

	for (;;) {
		u32 i = place_of(&runs->plain, k, stray);
		u32 j = k + 1 - place_of(&runs->edited, k, stray);

		if (i == j)
			return;
		if (i > 1 && i < j && j < k) {
			finish(runs, i);
			return;
		}
		if (i == 1 && j >= k - 1) {
			bring_near(runs, j < k);
			stray = runs->plain.pages[1];
		} else {
			rotate(runs, stray);
		}
	}
}

static void start(struct runs *runs, u32 k, u32 unused_page)
{
	*runs = (struct runs){ .k = k, .unused_page = unused_page };
	enqueue(&runs->edited, k, INSERTED);
}

static void add_frame(struct runs *runs)
{
	u32 *smaller = runs->requests, filler;
	size_t i, len = runs->len;

	start(runs, runs->k + 1, runs->unused_page);
	filler = request_new(runs);
	for (i = 0; i < len; i++)
		request_beside(runs, smaller[i], filler);
	free(smaller);
	put_in_place(runs, filler);
}

static void build_prefix(struct runs *runs, u32 k)
{
	static const u32 for_two[] = { 2, 1, 0 };
	static const u32 for_three[] = { 2, 3, 1, 4, 2, 1, 5, 1, 4, 0 };
	const u32 *page = k == 2 ? for_two : for_three;

	start(runs, min(k, 3U), k == 2 ? 3 : 6);
	while (*page)
		request(runs, *page++);
	while (runs->k < k)
		add_frame(runs);
}

int pl_gen_fifo_pair(struct pl_script *script, const struct pl_plan *plan,
		     struct pl_error *error)
{
	u32 place, k = plan->capacity;
	struct runs runs;
	u64 i;

	if (k < 2 || k > MAX_FRAMES || plan->edits != 1)
		return pl_fail(error, -EINVAL,
			       "fifo's pair has one edit and 2 to %d pages; --rounds sets how far apart it ends",
			       MAX_FRAMES);
	build_prefix(&runs, k);
	if (plan->edited)
		pl_script_request(script, INSERTED);
	for (i = 0; i < runs.len; i++)
		pl_script_request(script, runs.requests[i]);
	free(runs.requests);

	for (i = 0; i < plan->rounds && !script->failed; i++) {
		enqueue(&runs.plain, k, runs.unused_page++);
		for (place = 1; place <= k; place++)
			pl_script_request(script, runs.plain.pages[place]);
	}
	return 0;
}
