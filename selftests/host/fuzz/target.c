// SPDX-License-Identifier: GPL-2.0
/*
 * The libFuzzer target of every parser. Called as fuzz-FORMAT it reads its input
 * in that format, and as fuzz-detect in whichever is detected, compressed or
 * not. fuzz-events puts its input inside a recording's checksums, which random
 * changes would otherwise never pass.
 */
#include <zstd.h>

#include "target.h"
#include "trace/format.h"
#include "trace/format/writer.h"
#include "trace/plt-layout.h"
#include "util/memory.h"

/* A few bytes may ask for millions of pages; what matters is the parsing. */
#define MAX_REQUESTS 20000
#define SPAN_LEN 64

static const char *target;

/* The length of the input picks one, so that any file is a seed as it is. */
static const struct pl_trace_options option_sets[] = {
	{}, {}, {}, {}, {}, {},
	{ .page_size = 1 },
	{ .unit = "sector", .page_size = 1U << 30 },
	{ .unit = "page" },
	{ .encoding = "UTF-16" },
	{ .column = "page", .op_column = "1" },
	{ .column = "2", .size_column = "3", .file_column = "1,2" },
};

static void require(bool holds, const char *what)
{
	if (holds)
		return;
	fprintf(stderr, "broken promise: %s\n", what);
	abort();
}

static void check_span(const struct pl_trace *trace, const struct pl_span *span)
{
	size_t i;

	require(span->first + span->len == trace->requests, "the spans add up");
	require(!span->len || !(span->flags[0] & PL_REF_JOINED),
		"a span starts with a request");
	for (i = 0; i < span->len; i++)
		require(span->pages[i] < span->nr_pages, "pages are numbered");
	for (i = 0; i < span->nr_marks; i++)
		require(span->marks[i].at <= span->len, "marks are in their span");
}

static int open_trace(struct pl_trace **trace, const void *data, size_t len,
		      struct pl_trace_options options, struct pl_error *error)
{
	struct pl_input *input;

	options.want = PL_WANT_FLAGS | PL_WANT_TIMES;
	return pl_input_open_memory(&input, "input", data, len, error) ?:
	       pl_trace_open_input(trace, input, &options, error);
}

/* Returns the requests in a trace that is sound and small, or else 0. */
static u64 read_trace(const void *data, size_t len,
		      struct pl_trace_options options)
{
	struct pl_error error = {};
	struct pl_trace *trace;
	struct pl_span span = {};
	u64 requests = 0;
	int ret = open_trace(&trace, data, len, options, &error);

	if (!ret) {
		while ((ret = pl_trace_read(trace, &span, SPAN_LEN, &error)) > 0 &&
		       trace->requests + trace->names.pages.len < MAX_REQUESTS)
			check_span(trace, &span);
		requests = ret ? 0 : trace->requests;
		pl_span_free(&span);
		pl_trace_close(trace);
	}
	require(ret >= 0 || !strncmp(error.text, "input:", strlen("input:")),
		"an error names the file");
	return requests;
}

/* What any reader gave, a writer must write so that it is read back whole. */
static void rewrite(const void *data, size_t len, struct pl_trace_options options,
		    u64 requests)
{
	static const char *const formats[] = { "refs", "csv", "oracle", "plt" };
	const struct pl_writer *writer =
		pl_find_writer(formats[requests % ARRAY_SIZE(formats)]);
	struct pl_trace *trace;
	struct pl_error error;
	unsigned int lost;
	size_t copy_len;
	u64 copied;
	char *copy;
	FILE *out = pl_must(open_memstream(&copy, &copy_len));

	require(!open_trace(&trace, data, len, options, &error) &&
		!pl_write_trace(writer, trace, out, "copy", &lost, &error),
		"what was read can be written");
	pl_trace_close(trace);
	fclose(out);
	options = (struct pl_trace_options){};
	/* With no header, its first time and name can spell any magic number. */
	if (writer == &pl_oracle_writer) {
		options.format = writer->name;
		copy[0] = 0;
	}
	copied = read_trace(copy, copy_len, options);
	/* A forged recording may name a page twice in a set, which text cannot. */
	if (pl_plt_probe(data, len) && !writer->binary)
		require(copied && copied <= requests, "what was written is read");
	else
		require(copied == requests, "what was written is read back");
	free(copy);
}

static void fuzz(const void *data, size_t len, struct pl_trace_options options)
{
	u64 requests = read_trace(data, len, options);

	if (requests)
		rewrite(data, len, options, requests);
}

static void fuzz_events(const u8 *events, size_t len)
{
	struct pl_plt_header header = { PL_PLT_MAGIC, pl_to_le32(PL_PLT_VERSION), 0 };
	struct pl_plt_block block = { .raw_bytes = pl_to_le32(len) };
	size_t at = sizeof(header) + sizeof(block), packed = ZSTD_compressBound(len);
	u8 *file = pl_alloc(at + packed, 1);

	packed = ZSTD_compress(file + at, packed, events, len, 1);
	header.crc = pl_plt_header_crc(&header);
	block.packed_bytes = pl_to_le32(packed);
	block.packed_crc = pl_plt_crc(file + at, packed);
	block.crc = pl_plt_header_crc(&block);
	memcpy(mempcpy(file, &header, sizeof(header)), &block, sizeof(block));
	fuzz(file, at + packed, (struct pl_trace_options){});
	free(file);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *name = basename(**argv);

	require(!strncmp(name, "fuzz-", strlen("fuzz-")),
		"this is run as fuzz-FORMAT");
	target = name + strlen("fuzz-");
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	struct pl_trace_options options = option_sets[len % ARRAY_SIZE(option_sets)];

	if (!strcmp(target, "events")) {
		fuzz_events(data, len);
		return 0;
	}
	if (strcmp(target, "detect"))
		options.format = target;
	/* Random sizes of 32 bits would spend the run on numbering pages. */
	if (!strcmp(target, "vscsi"))
		options.page_size = 1U << 24;
	fuzz(data, len, options);
	return 0;
}
