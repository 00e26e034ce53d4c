// SPDX-License-Identifier: GPL-2.0
/* Each sample, however it is saved, packed or delivered, reads the same. */
#define ZLIB_CONST
#include <iconv.h>
#include <lzma.h>
#include <sys/socket.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include "render.h"
#include "util/memory.h"

#include <kselftest_harness.h>

#define ROOM (64 << 10)

struct file {
	char data[ROOM];
	size_t len;
};

FIXTURE(sample) {
	struct file clean;
	char *expected;
};

FIXTURE_VARIANT(sample) {
	const char *name;
	const char *starts;
};

FIXTURE_VARIANT_ADD(sample, refs) {
	"refs.txt", "refs: @3 1 2 3 4 1 2 5 1 2 3 4 5 6+7+31 31 @2 -7 6 7"
};

FIXTURE_VARIANT_ADD(sample, lirs) {
	"lirs.txt", "refs: 7 0 1 2 0 3 0 4 2 3 0 3 2"
};

FIXTURE_VARIANT_ADD(sample, csv) {
	"pages.csv", "csv/page: 1007 20w 1007 31500 20 4w"
};

FIXTURE_VARIANT_ADD(sample, tsv) {
	"ranges.tsv", "tsv/offset: 8:0+8:1 8:256w 16:0 8:0+8:1 16:3+~16:6w"
};

FIXTURE_VARIANT_ADD(sample, arc) {
	"arc.lis", "arc: 230+~+237 1842+~ 216+217 232+233+234 1843"
};

FIXTURE_VARIANT_ADD(sample, msr) {
	"msr.csv", "msr: web:0:256+web:0:257 web:0:0+web:0:1w web:1:256 ~"
};

FIXTURE_VARIANT_ADD(sample, address) {
	"address.txt", "address: 131070w 131070 196657 131069w 196657"
};

FIXTURE_VARIANT_ADD(sample, blkparse) {
	"blkparse.txt", "blkparse: 8,0:257+8,0:258 8,16:257w 8,0:258"
};

FIXTURE_VARIANT_ADD(sample, fio) {
	"fio.log", "fio: job.0.~"
};

FIXTURE_VARIANT_ADD(sample, lackey) {
	"lackey.txt", "lackey: 1025 ~"
};

FIXTURE_SETUP(sample)
{
	char *path = pl_format("%s/selftests/host/formats/data/%s",
			       getenv("PAGELAB_SRC"), variant->name);
	FILE *file = fopen(path, "r");

	free(path);
	ASSERT_NE(file, NULL);
	self->clean.len = fread(self->clean.data, 1, ROOM, file);
	fclose(file);
	self->expected = render(self->clean.data, self->clean.len, NULL);
	ASSERT_TRUE(matches(self->expected, variant->starts))
		TH_LOG("%s", self->expected);
}

FIXTURE_TEARDOWN(sample)
{
	free(self->expected);
}

#define EXPECT_SAME(file)						\
	do {								\
		char *got = render((file)->data, (file)->len, NULL);	\
									\
		EXPECT_STREQ(self->expected, got);			\
		free(got);						\
	} while (0)

static void append(struct file *file, const void *data, size_t len)
{
	memcpy(file->data + file->len, data, len);
	file->len += len;
}

/* @from, after @top, with @line_end for each newline. */
static struct file retype(const struct file *from, const char *top,
			  const char *line_end)
{
	struct file file = {};
	size_t i;

	append(&file, top, strlen(top));
	for (i = 0; i < from->len; i++) {
		if (from->data[i] == '\n')
			append(&file, line_end, strlen(line_end));
		else
			append(&file, &from->data[i], 1);
	}
	return file;
}

static struct file recode(struct file from, const char *encoding)
{
	iconv_t converter = iconv_open(encoding, "UTF-8");
	struct file file = {};
	char *in = from.data, *out = file.data;
	size_t room = ROOM;

	iconv(converter, &in, &from.len, &out, &room);
	iconv_close(converter);
	file.len = ROOM - room;
	return file;
}

TEST_F(sample, line_ends)
{
	static const char *const ends[] = {
		"\r\n", "\r", "\r\r\n", "\n\n", "\t\n", "\n\x20\n", "\n# remark\n",
	};
	struct file file;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(ends); i++) {
		file = retype(&self->clean, "", ends[i]);
		EXPECT_SAME(&file);
	}
	file = self->clean;
	file.len--;
	EXPECT_SAME(&file);
	append(&file, "\r\n\x1a", 3);
	EXPECT_SAME(&file);
}

TEST_F(sample, encodings)
{
	static const char *const encodings[] = {
		"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE",
	};
	struct file file;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(encodings); i++) {
		file = recode(retype(&self->clean, "\ufeff", "\r\n"), encodings[i]);
		EXPECT_SAME(&file);
		file = recode(self->clean, encodings[i]);
		EXPECT_SAME(&file);
	}
	file = recode(retype(&self->clean, "# Größe in €\n", "\n"), "CP1252");
	EXPECT_SAME(&file);
	file = recode(retype(&self->clean, "# 表のテスト\n", "\n"), "CP932");
	EXPECT_SAME(&file);
}

TEST_F(sample, capitals)
{
	struct file file = self->clean;
	size_t i;
	char *got;

	for (i = 0; i < file.len; i++)
		file.data[i] = toupper(file.data[i]);
	got = render(file.data, file.len, NULL);
	EXPECT_EQ(strcasecmp(got, self->expected), 0) TH_LOG("%s", got);
	free(got);
}

TEST_F(sample, title)
{
	struct file file = retype(&self->clean, "Results of lab 4\n\n", "\n");
	char *got = render(file.data, file.len, NULL);

	*strchrnul(got, '!') = '\0';
	EXPECT_STREQ(self->expected,
		     strndupa(got, pl_slice_trim(pl_slice_of(got)).len));
	free(got);
}

static void add_gzip(struct file *file, const char *data, size_t len)
{
	z_stream stream = {
		.next_in = (const u8 *)data, .avail_in = len,
		.next_out = (u8 *)file->data + file->len,
		.avail_out = ROOM - file->len,
	};

	deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
	deflate(&stream, Z_FINISH);
	file->len += stream.total_out;
	deflateEnd(&stream);
}

static void add_xz(struct file *file, const char *data, size_t len)
{
	if (lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, NULL, (const u8 *)data, len,
				    (u8 *)file->data, &file->len, ROOM))
		abort();
}

static void add_zstd(struct file *file, const char *data, size_t len)
{
	file->len += ZSTD_compress(file->data + file->len, ROOM - file->len, data,
				   len, 1);
}

static void (*const packers[])(struct file *, const char *, size_t) = {
	add_gzip, add_xz, add_zstd,
};

/* In two streams, as "cat a.gz b.gz" and parallel compressors make them. */
TEST_F(sample, compressed)
{
	size_t half = self->clean.len / 2, i;

	for (i = 0; i < ARRAY_SIZE(packers); i++) {
		struct file file = {}, twice = {};

		packers[i](&file, self->clean.data, half);
		packers[i](&file, self->clean.data + half, self->clean.len - half);
		EXPECT_SAME(&file);
		add_gzip(&twice, file.data, file.len);
		EXPECT_SAME(&twice);
	}
}

TEST_F(sample, compressed_and_cut)
{
	size_t i;
	char *got;

	for (i = 0; i < ARRAY_SIZE(packers); i++) {
		struct file file = {};

		packers[i](&file, self->clean.data, self->clean.len);
		for (file.len--; file.len >= 6; file.len -= 1 + file.len / 8) {
			got = render(file.data, file.len, NULL);
			EXPECT_TRUE(matches(got, "error: t: offset ~cut off~"))
				TH_LOG("%s", got);
			free(got);
		}
	}
}

/* On such a socket, each read() returns one write(): here, seven bytes. */
TEST_F(sample, in_pieces)
{
	struct file file = recode(retype(&self->clean, "\ufeff", "\r\n"), "UTF-16LE");
	struct pl_trace_options options = { .want = PL_WANT_FLAGS };
	struct pl_trace *trace;
	struct pl_error error;
	int ends[2];
	size_t at;
	char *got;

	ASSERT_EQ(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
	if (!fork()) {
		for (at = 0; at < file.len; at += 7)
			if (write(ends[1], file.data + at,
				  min_t(size_t, 7, file.len - at)) < 0)
				break;
		_exit(0);
	}
	close(ends[1]);
	dup2(ends[0], STDIN_FILENO);
	ASSERT_EQ(pl_trace_open(&trace, "-", &options, &error), 0);
	got = render_trace(trace, PL_BATCH);
	EXPECT_STREQ(self->expected, got);
	free(got);
}

TEST_HARNESS_MAIN
