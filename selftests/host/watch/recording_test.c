// SPDX-License-Identifier: GPL-2.0
/* What compare and advise make of a cgroup's events, with sums done by hand. */
#include <kselftest_harness.h>
#include <math.h>

#include "advice/advice.h"
#include "analysis/comparison.h"
#include "trace/plt.h"

#define FILE_NAME "watch.plt"
#define PAGE 4096
#define MACHINE 100000

FIXTURE(recording) {
	FILE *out;
	struct pl_plt_writer *writer;
	struct pl_trace *trace;
	struct pl_error error;
};

#define ADD(kind, ...)							\
	ASSERT_EQ(0, pl_plt_write(self->writer, &(struct pagelab_event){ \
		.type = PAGELAB_EVENT_##kind, __VA_ARGS__ }, NULL, &self->error))
#define READ(first, n, window) \
	ADD(REQUEST, .file = 7, .index = first, .count = n, .value = window)
#define LIMIT(max, high) \
	ADD(LIMITS, .file = MACHINE, .value = max, .index = high)
#define OPEN() do {							\
	const struct pl_trace_options options = {			\
		.want = PL_WANT_FLAGS | PL_WANT_TIMES,			\
	};								\
									\
	ASSERT_EQ(0, pl_plt_finish(self->writer, &self->error));	\
	ASSERT_EQ(0, pl_trace_open(&self->trace, FILE_NAME, &options,	\
				   &self->error));			\
} while (0)

FIXTURE_SETUP(recording)
{
	const struct pagelab_event start = {
		.type = PAGELAB_EVENT_START,
		.flags = PAGELAB_START_WATCH,
		.count = PAGE,
	};

	self->out = fopen(FILE_NAME, "w");
	self->writer = pl_plt_create(self->out, FILE_NAME);
	ASSERT_EQ(0, pl_plt_write(self->writer, &start, "/it's/db\\x2d1.service",
				  &self->error));
}

FIXTURE_TEARDOWN(recording)
{
	pl_trace_close(self->trace);
	fclose(self->out);
}

static bool has_note(const struct pl_trace *trace, const char *words)
{
	size_t i;

	for (i = 0; i < trace->nr_notes; i++)
		if (strstr(trace->notes[i].text, words))
			return true;
	return false;
}

TEST_F(recording, policies_start_where_the_kernel_did)
{
	const struct pl_comparison_options options = {};
	struct pl_comparison result;
	struct pl_comparison_row *kernel;

	ADD(MEMORY, .index = 5, .value = 2);
	LIMIT(20, 10);
	/* Room for three: page 0 is in use, so page 1 is the oldest. */
	ADD(RESIDENT, .file = 7, .index = 0, .count = 1, .value = 1);
	ADD(RESIDENT, .file = 7, .index = 1, .count = 2);
	READ(3, 1, 0);
	ADD(FETCH, .file = 7, .index = 3, .count = 1, .flags = PAGELAB_FETCH_DEMAND);
	ADD(FETCH, .file = 7, .index = 4, .count = 4);
	ADD(FETCH, .file = 1, .count = 9, .flags = PAGELAB_FETCH_METADATA);
	READ(0, 1, 0);
	READ(2, 1, 0);
	READ(50, 1, 0); /* never fetched */
	ADD(END, .index = 4);
	OPEN();

	ASSERT_EQ(0, pl_compare(&result, self->trace, &options, &self->error));
	kernel = &result.rows[result.nr_rows - 1];
	EXPECT_STREQ("lru", result.rows[0].policy);
	EXPECT_EQ(3, result.rows[0].capacity);
	EXPECT_EQ(2, (int)result.rows[0].faults);
	EXPECT_STREQ("kernel", kernel->policy);
	EXPECT_EQ(1 + 4 + 1, (int)kernel->faults);
	EXPECT_TRUE(has_note(self->trace, "1 pages on demand and 4 by readahead"));
	pl_comparison_destroy(&result);
}

TEST_F(recording, a_limit_may_come_and_go)
{
	const struct pl_comparison_options options = {};
	struct pl_comparison result;

	LIMIT(PL_NO_LIMIT, PL_NO_LIMIT);
	READ(0, 10, 0);
	READ(0, 10, 0);
	LIMIT(4, PL_NO_LIMIT);
	LIMIT(PL_NO_LIMIT, PL_NO_LIMIT);
	READ(0, 10, 0);
	ADD(LOST, .value = 3);
	OPEN();

	ASSERT_EQ(0, pl_compare(&result, self->trace, &options, &self->error));
	EXPECT_EQ(MACHINE, result.rows[0].capacity);
	EXPECT_EQ(10 + 6, (int)result.rows[0].faults);
	EXPECT_EQ(3, self->trace->lost);
	pl_comparison_destroy(&result);
}

TEST_F(recording, a_sample_of_nothing_is_refused)
{
	ADD(SAMPLE, .value = 0);
	OPEN();
	EXPECT_EQ(-EINVAL, pl_trace_peek(self->trace, &self->error));
}

TEST_F(recording, advice_is_scaled_and_allows_for_other_memory)
{
	const struct pl_goal goal = { .targeted = true, .miss_ratio = 0.01 };
	struct pl_advice advice;
	char text[8192] = "";
	FILE *out;
	int i;

	ADD(SAMPLE, .value = PAGELAB_SAMPLE_ALL / 10);
	ADD(MEMORY, .index = 300, .value = 20, .count = 1);
	ADD(MEMORY, .index = 100, .value = 50, .count = 6);
	LIMIT(PL_NO_LIMIT, 1000);
	for (i = 0; i < 10; i++)
		READ(0, 200, 0);
	ADD(END, .index = 20000);
	OPEN();

	ASSERT_EQ(0, pl_advise(&advice, self->trace, &goal, &self->error));
	EXPECT_EQ(PL_ADVICE_OK, advice.outcome);
	EXPECT_EQ(2000, advice.advised.capacity);
	EXPECT_EQ((2000 + 300 + 50 + 6 + 256) * PAGE,
		  pl_memory_max(&advice, &advice.advised));
	EXPECT_TRUE(has_note(self->trace, "sampled"));
	EXPECT_TRUE(has_note(self->trace, "memory.high"));

	out = fmemopen(text, sizeof(text) - 1, "w");
	pl_advice_print(&advice, out);
	fclose(out);
	EXPECT_TRUE(strstr(text, "echo 10698752 > '/sys/fs/cgroup/it'\\''s/db\\x2d1.service/memory.max'\n"));
	EXPECT_TRUE(strstr(text, "set-property 'db\\x2d1.service' MemoryMax=10698752\n"));
}

/* 256 faults at 1 each, and 1 MiB for an hour at 1024 a GiB. */
TEST_F(recording, memory_has_a_price_by_the_hour)
{
	const struct pl_goal goal = {
		.priced = true,
		.fault_price = 1,
		.memory_price = 1024,
	};
	struct pl_advice advice;
	u64 i;

	for (i = 0; i <= 3600; i++)
		ADD(REQUEST, .index = i % 256, .count = 1,
		    .time_ns = (i + 5) * 1000000000);
	OPEN();

	ASSERT_EQ(0, pl_advise(&advice, self->trace, &goal, &self->error));
	EXPECT_EQ(256, advice.advised.capacity);
	EXPECT_TRUE(fabs(advice.cost - 257) < 1e-9);
}

/* Readahead runs past the end of a loop, and those pages need room too. */
TEST_F(recording, a_loop_in_a_larger_file_needs_more_than_its_pages)
{
	const struct pl_goal goal = { .targeted = true, .miss_ratio = 0.01 };
	struct pl_advice advice;
	int i;

	ADD(FETCH, .file = 7, .count = 5000);
	for (i = 0; i < 10000; i++)
		READ(i % 1000, 1, 32);
	OPEN();

	ASSERT_EQ(0, pl_advise(&advice, self->trace, &goal, &self->error));
	EXPECT_TRUE(advice.readahead);
	EXPECT_EQ(PL_ADVICE_OK, advice.outcome);
	EXPECT_GE(advice.advised.capacity, 1000 + 32);
	EXPECT_LE(advice.advised.capacity, 1000 + 64);
	EXPECT_TRUE(fabs(advice.curve[5].miss_ratio - 1) < 0.07);
}

/* In a cache smaller than a batch, most of what is read ahead is wasted. */
TEST_F(recording, wasted_readahead_makes_no_knee)
{
	const struct pl_goal knee = {};
	struct pl_advice advice;
	int i;

	for (i = 0; i < 4 * 1200; i++)
		READ(i % 1200, 1, 32);
	OPEN();

	ASSERT_EQ(0, pl_advise(&advice, self->trace, &knee, &self->error));
	EXPECT_TRUE(advice.curve[0].miss_ratio > 2);
	EXPECT_EQ(PL_ADVICE_OK, advice.outcome);
	EXPECT_EQ(1200, advice.advised.capacity);
}

TEST_HARNESS_MAIN
