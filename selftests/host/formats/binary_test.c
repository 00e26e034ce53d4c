// SPDX-License-Identifier: GPL-2.0
/* The binary formats, spelled out byte by byte, and files that are no traces. */
#include "render.h"

#include <kselftest_harness.h>

#define EXPECT_READS(data, len, expected, ...)				\
	do {								\
		char *got = render(data, len,				\
				   &(struct pl_trace_options){ __VA_ARGS__ }); \
									\
		EXPECT_TRUE(matches(got, expected)) TH_LOG("%s", got);	\
		free(got);						\
	} while (0)

struct file {
	u8 data[512];
	size_t len;
};

static void put(struct file *file, u64 value, int bytes)
{
	for (; bytes--; value >>= 8)
		file->data[file->len++] = value;
}

static void put_oracle(struct file *file, u32 seconds, u64 id, s64 next)
{
	put(file, seconds, 4);
	put(file, id, 8);
	put(file, 100000, 4);
	put(file, next, 8);
}

static void put_vscsi1(struct file *file, u16 command, u64 sector, u32 bytes)
{
	put(file, 0x80000001, 4);
	put(file, bytes, 4);
	put(file, 1, 4);
	put(file, command, 2);
	put(file, 0x100, 2);
	put(file, sector, 8);
	put(file, 5000000, 8);
}

static void put_vscsi2(struct file *file, u16 command, u64 sector, u32 bytes)
{
	put(file, command, 2);
	put(file, 0x200, 2);
	put(file, 0x80000001, 4);
	put(file, bytes, 4);
	put(file, 1, 4);
	put(file, sector, 8);
	put(file, 5000000, 8);
	put(file, 300, 8);
}

TEST(oracle_general)
{
	struct file file = {};

	put_oracle(&file, 1, U64_MAX, 3);
	put_oracle(&file, 1, 0, -1);
	put_oracle(&file, 2, U64_MAX, U64_MAX >> 1);
	EXPECT_READS(file.data, 24, "oracle-general: 18446744073709551615");
	EXPECT_READS(file.data, 72, "oracle-general: 1844~615 0 1844~615");
	EXPECT_READS(file.data, 72, "oracle-general: ~", .format = "oracleGeneral");
	EXPECT_READS(file.data, 71, "error: t: offset 48: ~23 bytes into a record~");
	EXPECT_READS(file.data, 72, "error: t: --unit does not apply~", .unit = "byte");

	put_oracle(&file, 2, 5, -77);
	EXPECT_READS(file.data, 96, "error: t: offset 72: ~damaged~",
		     .format = "oracle-general");
}

TEST(a_time_may_look_like_a_byte_order_mark)
{
	static const u32 times[] = { 0xfeff, 0xfffe, 0xbfbbef, 0xfffe0000 };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(times); i++) {
		struct file file = {};

		put_oracle(&file, times[i], 7, -1);
		EXPECT_READS(file.data, file.len, "oracle-general: 7");
	}
}

TEST(vscsi)
{
	void (*const versions[])(struct file *, u16, u64, u32) = {
		put_vscsi1, put_vscsi2,
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(versions); i++) {
		struct file file = {};

		versions[i](&file, 0x28, 7, 1024);
		versions[i](&file, 0x12, 0, 36);
		versions[i](&file, 0x8a, 16, 512);
		EXPECT_READS(file.data, file.len, "vscsi: 0+1 2w");
		EXPECT_READS(file.data, file.len, "vscsi: 7+8 16w", .page_size = 512);
		EXPECT_READS(file.data, file.len, "vscsi/lbn: 7 16w", .column = "lbn");
		EXPECT_READS(file.data, file.len - 1, "error: t: offset ~cut off~");
		EXPECT_READS(file.data, file.len + 40, "error: t: offset ~damaged~",
			     .format = "vscsi");
	}
}

TEST(other_files_are_named)
{
	struct file file = {};

	EXPECT_READS(file.data, 480, "error: t: neither text (offset 0 ~");
	EXPECT_READS("\x07tae\1\0\0\0", 8, "error: t: ~blkparse -i -~");
	EXPECT_READS("# pagelab reference string\n\377\0", 29, "error: t: neither text~");
	EXPECT_READS("PK\3\4\0\0", 6, "error: t: ~save the sheet as CSV");
	EXPECT_READS("BZh91AY&SY", 10, "error: t: ~bzcat~");
	EXPECT_READS("BZh11AY&SY", 10, "error: t: ~bzcat~");
	EXPECT_READS("\x1f\x8b\x08\0garbage!garbage!", 20, "error: t: ~gzip~");
	EXPECT_READS("\377\3761\0\n\0002", 7, "error: t: offset 6: not valid UTF-16LE~");
	strcpy((char *)file.data, "trace.txt");
	strcpy((char *)file.data + 257, "ustar");
	EXPECT_READS(file.data, 512, "error: t: this is a tar archive~");
}

TEST_HARNESS_MAIN
