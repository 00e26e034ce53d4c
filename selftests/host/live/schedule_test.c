// SPDX-License-Identifier: GPL-2.0
/* The schedules of pagelab follow. */
#include "live/schedule.h"

#include <kselftest_harness.h>

#define SECOND 1000000000ULL

static int parse(const char *text, struct pl_schedule *schedule,
		 struct pl_error *error)
{
	FILE *file = fopen("plan", "w");

	fputs(text, file);
	fclose(file);
	return pl_schedule_read(schedule, "plan", 4096, 1000, error);
}

TEST(times_and_sizes)
{
	struct pl_schedule schedule;
	struct pl_error error;

	ASSERT_EQ(0, parse("# a plan\n0 64M\r\n\n 1.5s\t25% # less\n+1m 7",
			   &schedule, &error));
	ASSERT_EQ(3, schedule.len);
	EXPECT_EQ(0, schedule.steps[0].at_ns);
	EXPECT_EQ(16384, schedule.steps[0].capacity);
	EXPECT_EQ(3 * SECOND / 2, schedule.steps[1].at_ns);
	EXPECT_EQ(250, schedule.steps[1].capacity);
	EXPECT_EQ(123 * SECOND / 2, schedule.steps[2].at_ns);
	EXPECT_EQ(7, schedule.steps[2].capacity);
	free(schedule.steps);
}

TEST(a_mistake_is_named_with_its_line)
{
	static const char *const cases[][2] = {
		{ "# nothing\n", "plan has no line" },
		{ "0 1M\n5s\n", "plan:2: a line is a time and a size" },
		{ "0 1M 2M\n", "plan:1: a line is a time and a size" },
		{ "soon 1M\n", "plan:1: \"soon\" is not a time" },
		{ "-1 1M\n", "plan:1: \"-1\" is not a time" },
		{ "\n\n0 big\n", "plan:3: \"big\" is not a size" },
		{ "0 0\n", "plan:1: size \"0\" is out of range" },
		{ "9 1M\n3 2M\n", "plan:2: 3 is before the time above it" },
		{ "99999d 1\n+99999d 1\n", "plan:2: +99999d is centuries away" },
	};
	struct pl_schedule schedule;
	struct pl_error error;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(-EINVAL, parse(cases[i][0], &schedule, &error));
		EXPECT_NE(NULL, strstr(error.text, cases[i][1]))
			TH_LOG("%s", error.text);
	}
}

TEST_HARNESS_MAIN
