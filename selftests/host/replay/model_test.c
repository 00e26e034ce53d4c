// SPDX-License-Identifier: GPL-2.0
/* Numbering pages, and what the builder makes of ranges. */
#include <kselftest_harness.h>
#include <pagelab/random.h>

#include "trace/build.h"

FIXTURE(model) {
	struct pl_trace *trace;
	struct pl_span span;
	struct pl_error error;
};

FIXTURE_SETUP(model)
{
	struct pl_trace_options options = { .want = PL_WANT_FLAGS | PL_WANT_TIMES };

	self->trace = pl_trace_create("test", &options);
}

FIXTURE_TEARDOWN(model)
{
	pl_span_free(&self->span);
	pl_trace_close(self->trace);
}

#define NR_NAMES 100000

/* Small, far apart, or differing only in their top bits. */
static u64 awkward_name(u32 i)
{
	if (i % 3 == 0)
		return i / 3;
	return i % 3 == 1 ? ~(u64)i : (u64)i << 47;
}

TEST_F(model, pages_are_numbered_as_they_first_come)
{
	static u64 numbers[NR_NAMES];
	u32 i, file = pl_build_file(self->trace, 99, "db");

	for (i = 0; i < NR_NAMES; i++)
		numbers[i] = awkward_name(i);
	pl_build_numbers(self->trace, numbers, NULL, NR_NAMES);
	for (i = 0; i < NR_NAMES; i++)
		pl_build_request(self->trace, file, numbers[i], 1, 0);
	for (i = 0; i < NR_NAMES; i++)
		pl_build_request(self->trace, PL_FILE_NUMBERS, numbers[i], 1, 0);
	pl_build_numbers(self->trace, numbers, NULL, NR_NAMES);

	ASSERT_EQ(0, pl_trace_load(self->trace, &self->span, &self->error));
	ASSERT_EQ(2 * NR_NAMES, self->span.nr_pages);
	ASSERT_EQ(4 * NR_NAMES, self->span.len);
	for (i = 0; i < self->span.len; i++) {
		u32 page = self->span.pages[i];
		struct pl_page_name name = pl_page_name(&self->trace->names, page);
		u64 index = name.index;

		ASSERT_EQ(i < 2 * NR_NAMES ? i : i % NR_NAMES, page);
		ASSERT_EQ(numbers[i % NR_NAMES], index);
		ASSERT_EQ(i / NR_NAMES == 1 ? file : PL_FILE_NUMBERS, name.file);
	}
}

TEST_F(model, pages_have_labels)
{
	static const char *const labels[] = { "7", "ab", "a", "db:7", "file 5:0" };
	struct pl_trace *trace = self->trace;
	u32 page;

	pl_build_request(trace, PL_FILE_NUMBERS, 7, 1, 0);
	pl_build_request(trace, PL_FILE_WORDS, pl_build_word(trace, "abc", 2), 1, 0);
	pl_build_request(trace, PL_FILE_WORDS, pl_build_word(trace, "abc", 1), 1, 0);
	pl_build_request(trace, PL_FILE_WORDS, pl_build_word(trace, "ab", 2), 1, 0);
	pl_build_request(trace, pl_build_file(trace, 4, "db"), 7, 1, 0);
	pl_build_request(trace, pl_build_file(trace, 5, NULL), 0, 1, 0);
	ASSERT_EQ(0, pl_trace_load(trace, &self->span, &self->error));
	ASSERT_EQ(ARRAY_SIZE(labels), self->span.nr_pages);
	for (page = 0; page < ARRAY_SIZE(labels); page++) {
		char *label = pl_page_label(&trace->names, page);

		EXPECT_STREQ(labels[page], label);
		free(label);
	}
}

TEST_F(model, a_long_request_is_one_and_a_mark_ends_it)
{
	pl_build_time(self->trace, 42);
	pl_build_request(self->trace, PL_FILE_NUMBERS, 0, 10000, PL_REF_WRITE);
	pl_build_request(self->trace, PL_FILE_NUMBERS, 20000, 1, PL_REF_JOINED);
	pl_build_gap(self->trace, 1);
	pl_build_request(self->trace, PL_FILE_NUMBERS, 30000, 2, PL_REF_JOINED);
	ASSERT_EQ(0, pl_trace_load(self->trace, &self->span, &self->error));
	EXPECT_EQ(10001, pl_request_end(&self->span, 0));
	EXPECT_EQ(10003, pl_request_end(&self->span, 10001));
	EXPECT_EQ(PL_REF_WRITE | PL_REF_JOINED, self->span.flags[9999]);
	EXPECT_EQ(42, self->span.times[10002]);
	ASSERT_EQ(1, self->trace->nr_notes);
	EXPECT_TRUE(self->trace->notes[0].warning);
}

#define FILE_PAGES 200

TEST_F(model, a_range_drops_the_pages_that_exist_in_ascending_order)
{
	bool exists[2][FILE_PAGES] = {};
	struct pl_rng rng = { 1 };
	u32 round, i;

	pl_build_file(self->trace, 0, NULL);
	pl_build_file(self->trace, 1, NULL);
	for (round = 0; round < 5000; round++) {
		u32 file = pl_random_below(&rng, 2), marks = 0;
		u32 first = pl_random_below(&rng, FILE_PAGES);
		u32 count = pl_random_below(&rng, round % 2 ? 3 : 2 * FILE_PAGES);

		for (i = pl_random_below(&rng, 30); i; i--) {
			u32 index = pl_random_below(&rng, FILE_PAGES);

			pl_build_request(self->trace, PL_FIRST_FILE + i % 2, index, 1, 0);
			exists[i % 2][index] = true;
		}
		pl_build_drop(self->trace, PL_FIRST_FILE + file, first, count);
		ASSERT_LE(0, pl_trace_read(self->trace, &self->span, 1, &self->error));

		for (i = first; i < FILE_PAGES && (!count || i < first + count); i++) {
			if (!exists[file][i])
				continue;
			exists[file][i] = false;
			ASSERT_LT(marks, self->span.nr_marks);
			ASSERT_EQ(pl_number_find(&self->trace->names.pages,
						 PL_FIRST_FILE + file, i),
				  self->span.marks[marks++].page);
		}
		ASSERT_EQ(marks, self->span.nr_marks);
	}
}

TEST_HARNESS_MAIN
