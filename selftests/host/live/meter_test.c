// SPDX-License-Identifier: GPL-2.0
/* The meter behind pagelab top, on events such as the kernel sends. */
#include "live/top/meter.h"
#include "naive.h"

#include <kselftest_harness.h>

#define CAPACITY 20

static void send(struct pl_meter *meter, struct pagelab_event event,
		 const char *text)
{
	struct pl_sink *sink = pl_meter_sink(meter);
	struct pl_error error;

	if (sink->event(sink, &event, text, &error))
		abort();
}

static void configure(struct pl_meter *meter, u32 capacity, const char *policies)
{
	send(meter, (struct pagelab_event){ .type = PAGELAB_EVENT_CONFIG,
					    .value = capacity }, policies);
}

static struct pl_meter *start(size_t window, u32 capacity, const char *policies)
{
	struct pl_meter *meter = pl_meter_create(NULL, window);

	send(meter, (struct pagelab_event){ .type = PAGELAB_EVENT_START,
					    .count = 4096 }, "area");
	configure(meter, capacity, policies);
	return meter;
}

/* @kernel stands in for the area. */
static void request(struct pl_meter *meter, struct pl_naive *kernel, u64 page)
{
	send(meter, (struct pagelab_event){
		.type = PAGELAB_EVENT_REQUEST,
		.file = 1,
		.index = page,
		.count = 1,
		.value = pl_naive_request(kernel, page),
	}, "");
}

static void flush(struct pl_meter *meter)
{
	struct pl_sink *sink = pl_meter_sink(meter);
	struct pl_error error;

	if (sink->flush(sink, &error))
		abort();
}

static struct pl_meter_reading finish(struct pl_meter *meter)
{
	struct pl_meter_reading reading;

	send(meter, (struct pagelab_event){ .type = PAGELAB_EVENT_END }, "");
	flush(meter);
	pl_meter_read(meter, &reading);
	pl_meter_destroy(meter);
	return reading;
}

TEST(the_textbook_example_in_pieces)
{
	static const int pages[] = { 1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5 };
	struct pl_meter *meter = start(PL_METER_WINDOW, 3, "lru,fifo,in-kernel");
	struct pl_meter_reading reading;
	struct pl_naive kernel;
	size_t i;

	pl_naive_init(&kernel, "lru", 3);
	for (i = 0; i < ARRAY_SIZE(pages); i++) {
		flush(meter);
		request(meter, &kernel, pages[i]);
	}
	reading = finish(meter);
	EXPECT_EQ(12, reading.kernel.requests);
	EXPECT_EQ(10, reading.kernel.faults);
	EXPECT_EQ(7, reading.kernel.opt_faults);
	EXPECT_EQ(0, reading.windows);
	ASSERT_EQ(2, reading.nr_rows);
	EXPECT_EQ(9, pl_meter_row(&reading, "fifo")->faults);
	pl_naive_destroy(&kernel);
}

static struct pl_meter_reading measure(size_t window)
{
	struct pl_meter *meter = start(window, CAPACITY, "lru,fifo");
	struct pl_rng rng = { 1 };
	struct pl_naive kernel;
	unsigned int i;

	pl_naive_init(&kernel, "lru", CAPACITY);
	for (i = 1; i <= 20000; i++) {
		u32 page = pl_random_below(&rng, i % 3 ? CAPACITY : 5 * CAPACITY);

		request(meter, &kernel, page);
		if (i % 97 == 0) {
			pl_naive_drop(&kernel, page);
			send(meter, (struct pagelab_event){
				.type = PAGELAB_EVENT_DROP, .file = 1,
				.index = page, .count = 1 }, "");
		}
		if (i % 701 == 0) {
			pl_naive_resize(&kernel, 1 + page % CAPACITY);
			configure(meter, kernel.capacity, "lru,fifo");
		}
		if (i % 50 == 0)
			flush(meter);
	}
	pl_naive_destroy(&kernel);
	return finish(meter);
}

TEST(windows_keep_lru_exact_and_opt_close)
{
	struct pl_meter_reading whole = measure(PL_METER_WINDOW);
	struct pl_meter_reading parts = measure(3000);
	s64 error = parts.kernel.opt_faults - whole.kernel.opt_faults;

	EXPECT_EQ(6, parts.windows);
	EXPECT_EQ(20000, parts.kernel.requests);
	EXPECT_EQ(whole.kernel.faults, parts.kernel.faults);
	EXPECT_EQ(whole.kernel.faults, pl_meter_row(&whole, "lru")->faults);
	EXPECT_EQ(whole.kernel.faults, pl_meter_row(&parts, "lru")->faults);
	EXPECT_GE((s64)parts.windows * CAPACITY, llabs(error));
}

TEST(gaps_are_counted)
{
	struct pl_meter *meter = start(PL_METER_WINDOW, 3, "lru");

	send(meter, (struct pagelab_event){ .type = PAGELAB_EVENT_LOST,
					    .value = 5 }, "");
	EXPECT_EQ(5, finish(meter).lost);
}

TEST_HARNESS_MAIN
