// SPDX-License-Identifier: GPL-2.0
/* Policies and sizes as users spell them. */
#include <kselftest_harness.h>
#include <pagelab/type.h>

TEST(policies_are_parsed_or_refused_with_the_cause)
{
	static const struct {
		const char *text;
		int ret;
		const char *result;
	} cases[] = {
		{ "LRU", 0, "lru" },
		{ "Clock:Insert=0", 0, "clock:insert=0" },
		{ "clock:insert=001", 0, "clock:insert=1" },
		{ "", -EINVAL, "unknown policy" },
		{ "lr", -EINVAL, "unknown policy \"lr\"" },
		{ "opt", -EINVAL, "future" },
		{ "lru:", -EINVAL, "no parameter" },
		{ "lru:insert=0", -EINVAL, "no parameter \"insert\"" },
		{ "clock:insert", -EINVAL, "from 0 to 1" },
		{ "clock:insert=", -EINVAL, "from 0 to 1" },
		{ "clock:insert=2", -EINVAL, "from 0 to 1" },
		{ "clock:insert=-1", -EINVAL, "from 0 to 1" },
		{ "clock:insert=18446744073709551616", -EINVAL, "from 0 to 1" },
		{ "clock:insert=0:insert=0", -EINVAL, "twice" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *text = cases[i].text;
		struct pl_error error;
		struct pl_spec spec;

		ASSERT_EQ(cases[i].ret,
			  pl_spec_parse(&spec, text, strlen(text), &error))
			TH_LOG("%s", text);
		if (cases[i].ret) {
			EXPECT_NE(NULL, strstr(error.text, cases[i].result))
				TH_LOG("%s", error.text);
		} else {
			EXPECT_STREQ(cases[i].result, spec.text);
		}
		pl_spec_put(&spec);
	}
}

TEST(sizes_are_pages_or_bytes)
{
	static const struct {
		const char *text;
		u32 unit;
		u32 pages; /* 0 if it is refused */
	} cases[] = {
		{ "100", 4096, 100 }, { "100\n", 4096, 100 }, { "8191", 1, 1 },
		{ "64M", 4096, 16384 }, { "64mb", 1, 16384 },
		{ "64 MiB", 4096, 16384 }, { "1.5G", 4096, 393216 },
		{ "7k", 4096, 1 }, { "4T", 4096, PL_MAX_CAPACITY },
		{ "", 4096, 0 }, { "0", 4096, 0 }, { "3K", 4096, 0 }, { "4095", 1, 0 },
		{ "-1", 4096, 0 }, { "1.5", 4096, 0 }, { "1.M", 4096, 0 }, { "M", 4096, 0 },
		{ "64MM", 4096, 0 }, { "1 2", 4096, 0 }, { "5T", 4096, 0 },
		{ "4294967297", 4096, 0 }, { "18446744073709551617", 4096, 0 },
		{ "16777217T", 4096, 0 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct pl_error error;
		u32 pages = 0;

		EXPECT_EQ(-EINVAL * !cases[i].pages,
			  pl_parse_size(cases[i].text, cases[i].unit, 4096, &pages,
					&error))
			TH_LOG("%s", cases[i].text);
		EXPECT_EQ(cases[i].pages, pages);
	}
}

TEST_HARNESS_MAIN
