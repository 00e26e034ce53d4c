// SPDX-License-Identifier: GPL-2.0
/* The .plt container: what goes in comes out, and no damage goes unseen. */
#include <kselftest_harness.h>

#include "script.h"
#include "trace/input.h"
#include "trace/plt-layout.h"

#define NR_EVENTS 60
#define BLOCK_EVENTS 20

FIXTURE(plt) {
	char *bytes;
	size_t len;
	size_t block_ends[NR_EVENTS / BLOCK_EVENTS];
	size_t nr_read;
	bool cut;
	struct pl_error error;
};

/* Every type, and fields of every length. */
static struct pagelab_event nth_event(u64 n, char *text)
{
	struct pl_rng rng = { n };
	struct pagelab_event event = { .type = n * 37, .flags = n * 11 };
	size_t len = n == 7 ? PAGELAB_EVENT_MAX_TEXT - 1 : n % 5 ? 0 : n % 23;

	event.count = pl_random(&rng) >> n % 64;
	event.time_ns = pl_random(&rng) >> n * 3 % 64;
	event.file = pl_random(&rng) >> n * 5 % 64;
	event.index = pl_random(&rng) >> n * 7 % 64;
	event.value = pl_random(&rng) >> n % 64;
	event.size = len ? DIV_ROUND_UP(len + 1, 8) * 8 : 0;
	memset(text, 'a' + n % 26, len);
	text[len] = '\0';
	return event;
}

static int write_events(FIXTURE_DATA(plt) * self, size_t n, bool flush)
{
	FILE *out = open_memstream(&self->bytes, &self->len);
	struct pl_plt_writer *writer = pl_plt_create(out, "memory");
	char text[PAGELAB_EVENT_MAX_TEXT];
	size_t i;

	for (i = 0; i < n; i++) {
		struct pagelab_event event = nth_event(i, text);

		pl_plt_write(writer, &event, text, &self->error);
		if (flush && (i + 1) % BLOCK_EVENTS == 0) {
			pl_plt_flush(writer, &self->error);
			self->block_ends[i / BLOCK_EVENTS] = self->len;
		}
	}
	return pl_plt_finish(writer, &self->error) ?: fclose(out);
}

/* Returns 1 if an event is not the one that was written. */
static int read_events(FIXTURE_DATA(plt) * self, size_t len)
{
	char expected_text[PAGELAB_EVENT_MAX_TEXT];
	struct pagelab_event event, expected;
	struct pl_plt_reader *reader;
	struct pl_input *input;
	const char *text;
	int ret;

	self->nr_read = 0;
	ret = pl_input_open_memory(&input, "t.plt", self->bytes, len, &self->error) ?:
	      pl_plt_open(&reader, input, &self->error);
	if (ret)
		return ret;
	while ((ret = pl_plt_next(reader, &event, &text, &self->error)) > 0) {
		expected = nth_event(self->nr_read++, expected_text);
		if (memcmp(&event, &expected, sizeof(event)) ||
		    strcmp(text, expected_text))
			break;
	}
	self->cut = pl_plt_was_cut(reader);
	pl_plt_close(reader);
	return ret;
}

FIXTURE_SETUP(plt)
{
	ASSERT_EQ(0, write_events(self, NR_EVENTS, true));
}

FIXTURE_TEARDOWN(plt)
{
	free(self->bytes);
}

TEST_F(plt, events_come_back_from_many_blocks)
{
	free(self->bytes);
	ASSERT_EQ(0, write_events(self, 100000, false));
	EXPECT_EQ(0, read_events(self, self->len));
	EXPECT_EQ(100000, self->nr_read);
	EXPECT_FALSE(self->cut);
}

TEST_F(plt, a_cut_anywhere_leaves_the_whole_blocks)
{
	size_t len, blocks = 0;

	for (len = 0; len < sizeof(struct pl_plt_header); len++)
		ASSERT_GT(0, read_events(self, len));
	for (; len < self->len; len++) {
		if (blocks < ARRAY_SIZE(self->block_ends))
			blocks += len == self->block_ends[blocks];
		ASSERT_EQ(0, read_events(self, len));
		ASSERT_TRUE(self->cut);
		ASSERT_EQ(blocks * BLOCK_EVENTS, self->nr_read);
	}
}

TEST_F(plt, zeros_at_the_end_are_a_cut)
{
	size_t from = self->block_ends[1] + 50;

	memset(self->bytes + from, 0, self->len - from);
	EXPECT_EQ(0, read_events(self, self->len));
	EXPECT_TRUE(self->cut);
	EXPECT_EQ(2 * BLOCK_EVENTS, self->nr_read);
}

TEST_F(plt, a_flipped_bit_anywhere_is_an_error)
{
	size_t at;

	for (at = 0; at < self->len; at++) {
		self->bytes[at] ^= 1 << at % 8;
		ASSERT_EQ(at < 4 ? -EINVAL : -EBADMSG, read_events(self, self->len))
			TH_LOG("offset %zu", at);
		self->bytes[at] ^= 1 << at % 8;
	}
}

TEST_F(plt, a_missing_block_is_an_error)
{
	size_t *ends = self->block_ends;

	memmove(self->bytes + ends[0], self->bytes + ends[1], self->len - ends[1]);
	EXPECT_EQ(-EBADMSG, read_events(self, self->len - (ends[1] - ends[0])));
	EXPECT_NE(NULL, strstr(self->error.text, "out of sequence"));
}

TEST_F(plt, a_newer_version_is_named)
{
	struct pl_plt_header *header = (void *)self->bytes;

	header->version = pl_to_le32(7);
	header->crc = pl_plt_header_crc(header);
	EXPECT_EQ(-EPROTONOSUPPORT, read_events(self, self->len));
	EXPECT_NE(NULL, strstr(self->error.text, "format version 7"));
}

TEST_F(plt, a_full_disk_is_reported)
{
	FILE *out = fopen("/dev/full", "w");

	ASSERT_NE(NULL, out);
	EXPECT_EQ(-ENOSPC, pl_plt_finish(pl_plt_create(out, "full"), &self->error));
	fclose(out);
}

static struct pl_trace *rich_trace(const struct script *script)
{
	struct pl_trace *trace = script_trace(script, 1);

	trace->options.want |= PL_WANT_TIMES;
	pl_build_resize(trace, 5, NULL);
	pl_build_time(trace, 1000);
	pl_build_request(trace, PL_FILE_WORDS, pl_build_word(trace, "A", 1), 1, 0);
	pl_build_request(trace, pl_build_file(trace, 0, "db"), U64_MAX, 1,
			 PL_REF_JOINED | PL_REF_WRITE);
	pl_build_gap(trace, 3);
	pl_build_time(trace, 500);
	pl_build_request(trace, pl_build_file(trace, 9, NULL), 4, 5000,
			 PL_REF_MAPPED);
	return trace;
}

TEST_F(plt, a_converted_trace_is_the_same_trace)
{
	struct script script = script_shape(300, MAX_SET, 9, 7, PL_BATCH);
	struct pl_trace *original, *copy;
	struct pl_span a = {}, b = {};
	struct pl_input *input;
	FILE *out;
	size_t i;

	script_draw(&script, 1);
	free(self->bytes);
	out = open_memstream(&self->bytes, &self->len);
	original = rich_trace(&script);
	ASSERT_EQ(0, pl_plt_convert(original, out, "memory", &self->error));
	fclose(out);
	pl_trace_close(original);

	original = rich_trace(&script);
	copy = pl_trace_create("copy", &original->options);
	ASSERT_EQ(0, pl_input_open_memory(&input, "copy", self->bytes, self->len,
					  &self->error));
	ASSERT_EQ(0, pl_plt_attach(copy, input, &self->error));
	ASSERT_EQ(0, pl_trace_load(original, &a, &self->error));
	ASSERT_EQ(0, pl_trace_load(copy, &b, &self->error));

	ASSERT_EQ(a.len, b.len);
	EXPECT_EQ(0, memcmp(a.pages, b.pages, a.len * sizeof(*a.pages)));
	EXPECT_EQ(0, memcmp(a.flags, b.flags, a.len * sizeof(*a.flags)));
	EXPECT_EQ(0, memcmp(a.times, b.times, a.len * sizeof(*a.times)));
	ASSERT_EQ(a.nr_marks, b.nr_marks);
	for (i = 0; i < a.nr_marks; i++) {
		ASSERT_EQ(a.marks[i].at, b.marks[i].at);
		ASSERT_EQ(a.marks[i].type, b.marks[i].type);
		ASSERT_EQ(a.marks[i].page, b.marks[i].page);
	}
	for (i = 0; i < a.nr_pages; i++) {
		char *before = pl_page_label(&original->names, i);
		char *after = pl_page_label(&copy->names, i);

		ASSERT_STREQ(before, after);
		free(before);
		free(after);
	}
	EXPECT_EQ(original->has, copy->has);
	EXPECT_EQ(7, copy->nr_warm);
	EXPECT_EQ(3, copy->lost);
	EXPECT_EQ(1, copy->nr_notes);
	EXPECT_EQ(PL_SOURCE_FILE, copy->source);

	pl_span_free(&a);
	pl_span_free(&b);
	pl_trace_close(original);
	pl_trace_close(copy);
	free(script.steps);
}

TEST_HARNESS_MAIN
