// SPDX-License-Identifier: GPL-2.0
/* Seeded random input, against plain reckoning and against the writers. */
#include <pagelab/random.h>

#include "portable.h"
#include "render.h"
#include "trace/build.h"
#include "trace/format/writer.h"
#include "trace/scan.h"
#include "util/memory.h"

#include <kselftest_harness.h>

#define PICK(rng, array) ((array)[pl_random_below(rng, ARRAY_SIZE(array))])

TEST(both_scanners_find_ranges)
{
	struct pl_rng rng = { 1 };
	u8 text[PL_SCAN_WIDTH], low, high;
	u32 expected;
	int round, i;

	for (round = 0; round < 100000; round++) {
		low = pl_random_below(&rng, 128);
		high = round % 4 ? low + pl_random_below(&rng, 128 - low) : low;
		expected = 0;
		for (i = 0; i < PL_SCAN_WIDTH; i++) {
			text[i] = pl_random(&rng);
			expected |= (text[i] >= low && text[i] <= high) << i;
		}
		ASSERT_EQ(pl_scan_range(text, low, high), expected);
		ASSERT_EQ(portable_scan_range(text, low, high), expected);
	}
}

TEST(digits_are_read_as_strtoull_reads_them)
{
	struct pl_rng rng = { 2 };
	char text[32] = "";
	u64 value = 0, portable = 0, expected;
	int round, len, i;

	for (round = 0; round < 200000; round++) {
		len = 1 + pl_random_below(&rng, 20);
		for (i = 0; i < len; i++)
			text[i] = '0' + pl_random_below(&rng, 10);
		/* Near 2^64, where the last addition decides. */
		if (len == 20 && round % 2)
			memcpy(text, "18446744073709551615", round % 21);
		text[len] = '\n';
		errno = 0;
		expected = strtoull(text, NULL, 10);
		ASSERT_EQ(pl_scan_decimal(text, len, &value), !errno);
		ASSERT_EQ(portable_scan_decimal(text, len, &portable), !errno);
		if (errno)
			continue;
		ASSERT_EQ(value, expected);
		ASSERT_EQ(portable, expected);
	}
}

struct text {
	char *data;
	size_t len;
	FILE *out;
};

static void begin(struct text *text)
{
	text->out = pl_must(open_memstream(&text->data, &text->len));
}

static char *end(struct text *text)
{
	fclose(text->out);
	return text->data;
}

/*
 * Long enough to cross many windows, with names of every length and a few that
 * leave the fast path. The line of an error at the end checks their count.
 */
TEST(long_reference_strings)
{
	static const struct {
		const char *text;
		int lines;
	} gaps[] = {
		{ "\n", 1 }, { "\r\n", 1 }, { "\r", 1 }, { " ", 0 }, { ", ", 0 },
		{ "\t;", 0 }, { "\n\n", 2 }, { "\u00a0", 0 }, { "#1\n", 1 },
	};
	const struct pl_trace_options options = { .format = "refs" };
	struct text file, expected;
	struct pl_rng rng = { 3 };
	int round, i, line;
	char *got, *message;

	for (round = 0; round < 2 * (int)ARRAY_SIZE(gaps); round++) {
		begin(&file);
		begin(&expected);
		fputs("refs:", expected.out);
		for (i = 0, line = 1; i < 40000; i++) {
			u64 page = pl_random(&rng) >> pl_random_below(&rng, 64);
			int gap = round % 2 ? pl_random_below(&rng, ARRAY_SIZE(gaps)) :
					      (u32)round / 2;

			fprintf(file.out, !i || i % 97 ? "%llu" :
					  i % 2 ? "%#llx" : "%024llu", page);
			fputs(gaps[gap].text, file.out);
			line += gaps[gap].lines;
			fprintf(expected.out, " %llu", page);
		}
		fputc('}', file.out);
		end(&file);

		got = render(file.data, file.len - 1, &options);
		ASSERT_EQ(strcmp(got, end(&expected)), 0);
		free(got);
		got = render(file.data, file.len, &options);
		message = pl_format("error: t:%d: \"}\" closes nothing", line);
		ASSERT_STREQ(message, got);
		free(message);
		free(got);
		free(expected.data);
		free(file.data);
	}
}

/* Each of these could be taken for something else, or for another of them. */
static const char *const awkward[] = {
	"a", "A", "a.", "page", "page_name", "Total", "12", "_12", "0x10", "1e+9",
	"", " ", "x ", "x", "a b", "a,b", "a;b", "a\tb", "a\nb", "a\\x0ab", "\"",
	"\"q\"", "'", "'q'", "'=", "=1+1", "-1", "+", "@drop", "#", "#N/A", "*",
	"{", "}", "[", "```", "sep=;", "é", "\xe9", "“", "，", "\u00a0", "１", "---",
	"\x1b[31m", "<b>", "k:", "fio version 3 iolog", "l 0x1000 1", "PK\x03\x04",
};

static void build_randomly(struct pl_trace *trace, struct pl_rng *rng)
{
	u32 kinds = 1 + pl_random_below(rng, 7), file, i, n;
	bool rich = pl_random_below(rng, 2);
	const char *name;
	u64 index;

	for (n = 1 + pl_random_below(rng, 12); n; n--) {
		do
			i = pl_random_below(rng, 3);
		while (!(kinds & 1 << i));
		index = pl_random_below(rng, 5);
		name = PICK(rng, awkward);
		file = i == 0 ? PL_FILE_NUMBERS : i == 1 ? PL_FILE_WORDS :
		       pl_build_file(trace, pl_random_below(rng, 3), name);
		if (file == PL_FILE_WORDS)
			index = pl_build_word(trace, name, strlen(name));
		pl_build_request(trace, file, index,
				 rich && i != 1 ? 1 + pl_random_below(rng, 3) : 1,
				 rich && pl_random_below(rng, 2) ? PL_REF_WRITE : 0);
	}
}

static struct pl_trace *random_trace(u64 seed)
{
	const struct pl_trace_options options = {
		.want = PL_WANT_FLAGS | PL_WANT_TIMES,
	};
	struct pl_trace *trace = pl_trace_create("random", &options);

	build_randomly(trace, &(struct pl_rng){ seed });
	return trace;
}

/* Pages are numbered as they appear, so equal spans mean equal patterns. */
static bool same_requests(struct pl_trace *a, struct pl_trace *b, u8 flags)
{
	struct pl_span one = {}, other = {};
	struct pl_error error;
	bool same;
	size_t i;

	same = !pl_trace_load(a, &one, &error) &&
	       !pl_trace_load(b, &other, &error) && one.len == other.len;
	for (i = 0; same && i < one.len; i++)
		same = one.pages[i] == other.pages[i] &&
		       !((one.flags[i] ^ other.flags[i]) & flags);
	pl_span_free(&one);
	pl_span_free(&other);
	pl_trace_close(a);
	pl_trace_close(b);
	return same;
}

FIXTURE(round_trip) {};
FIXTURE_SETUP(round_trip) {}
FIXTURE_TEARDOWN(round_trip) {}

FIXTURE_VARIANT(round_trip) {
	const char *format;
	u8 flags;
};

FIXTURE_VARIANT_ADD(round_trip, plt) { "plt", PL_REF_JOINED | PL_REF_WRITE };
FIXTURE_VARIANT_ADD(round_trip, csv) { "csv", PL_REF_JOINED | PL_REF_WRITE };
FIXTURE_VARIANT_ADD(round_trip, refs) { "refs", PL_REF_JOINED };
FIXTURE_VARIANT_ADD(round_trip, oracle) { "oracle-general", 0 };

TEST_F(round_trip, what_is_written_is_read_back_with_no_flag)
{
	const struct pl_writer *writer = pl_find_writer(variant->format);
	struct pl_trace_options options = { .want = PL_WANT_FLAGS };
	struct pl_input *input;
	struct pl_trace *trace;
	struct pl_error error;
	unsigned int lost;
	struct text file;
	u64 seed;

	for (seed = 0; seed < 3000; seed++) {
		trace = random_trace(seed);
		begin(&file);
		ASSERT_EQ(pl_write_trace(writer, trace, file.out, "t", &lost, &error), 0);
		pl_trace_close(trace);
		end(&file);

		ASSERT_EQ(pl_input_open_memory(&input, "t", file.data, file.len,
					       &error), 0);
		ASSERT_EQ(pl_trace_open_input(&trace, input, &options, &error), 0)
			TH_LOG("seed %llu: %s\n%s", seed, error.text, file.data);
		ASSERT_STREQ(variant->format, trace->format)
			TH_LOG("seed %llu:\n%s", seed, file.data);
		ASSERT_TRUE(same_requests(random_trace(seed), trace, variant->flags))
			TH_LOG("seed %llu:\n%s", seed, file.data);
		free(file.data);
	}
}

TEST_HARNESS_MAIN
