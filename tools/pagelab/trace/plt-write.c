// SPDX-License-Identifier: GPL-2.0
/* Packing events into the blocks of a .plt file. */
#include <zstd.h>

#include "trace/plt-layout.h"
#include "util/memory.h"

/* Smaller than it may be, so that a cut costs little. */
#define BLOCK_BYTES (256U << 10)
#define ZSTD_LEVEL 1

struct pl_plt_writer {
	FILE *out;
	char *name;
	int failure; /* an errno */
	ZSTD_CCtx *zstd;
	u32 sequence;
	struct pagelab_event previous; /* in this block */
	size_t len;
	u8 raw[BLOCK_BYTES + PL_PLT_MAX_EVENT];
	u8 packed[ZSTD_COMPRESSBOUND(BLOCK_BYTES + PL_PLT_MAX_EVENT)];
};

static void put(struct pl_plt_writer *writer, const void *bytes, size_t len)
{
	if (!writer->failure && fwrite(bytes, 1, len, writer->out) != len)
		writer->failure = errno ?: EIO;
}

static int status(const struct pl_plt_writer *writer, struct pl_error *error)
{
	if (!writer->failure)
		return 0;
	return pl_fail(error, -writer->failure, "cannot write %s: %s",
		       writer->name, strerror(writer->failure));
}

struct pl_plt_writer *pl_plt_create(FILE *out, const char *name)
{
	struct pl_plt_writer *writer = pl_alloc(1, sizeof(*writer));
	struct pl_plt_header header = { .version = pl_to_le32(PL_PLT_VERSION) };

	writer->out = out;
	writer->name = pl_strdup(name);
	writer->zstd = pl_must(ZSTD_createCCtx());
	memcpy(header.magic, PL_PLT_MAGIC, sizeof(header.magic));
	header.crc = pl_plt_header_crc(&header);
	put(writer, &header, sizeof(header));
	return writer;
}

static void put_block(struct pl_plt_writer *writer)
{
	struct pl_plt_block block;
	size_t len = 0;

	if (writer->len)
		len = ZSTD_compressCCtx(writer->zstd, writer->packed,
					sizeof(writer->packed), writer->raw,
					writer->len, ZSTD_LEVEL);
	if (ZSTD_isError(len))
		pl_out_of_memory();
	block = (struct pl_plt_block){
		.sequence = pl_to_le32(writer->sequence++),
		.raw_bytes = pl_to_le32(writer->len),
		.packed_bytes = pl_to_le32(len),
		.packed_crc = pl_plt_crc(writer->packed, len),
	};
	block.crc = pl_plt_header_crc(&block);
	put(writer, &block, sizeof(block));
	put(writer, writer->packed, len);
	writer->previous = (struct pagelab_event){};
	writer->len = 0;
}

int pl_plt_flush(struct pl_plt_writer *writer, struct pl_error *error)
{
	if (writer->len)
		put_block(writer);
	if (!writer->failure && fflush(writer->out))
		writer->failure = errno;
	return status(writer, error);
}

static u8 *put_number(u8 *to, u64 number)
{
	for (; number >= 0x80; number >>= 7)
		*to++ = number | 0x80;
	*to++ = number;
	return to;
}

static u8 *put_change(u8 *to, u64 now, u64 before)
{
	u64 change = now - before;

	return put_number(to, change << 1 ^ -(change >> 63));
}

int pl_plt_write(struct pl_plt_writer *writer, const struct pagelab_event *event,
		 const char *text, struct pl_error *error)
{
	size_t text_len = text ? strnlen(text, PAGELAB_EVENT_MAX_TEXT) : 0;
	u8 *to = writer->raw + writer->len;

	if (text_len == PAGELAB_EVENT_MAX_TEXT)
		writer->failure = ENAMETOOLONG;
	if (writer->failure)
		return status(writer, error);

	*to++ = event->type;
	*to++ = event->flags;
	to = put_number(to, event->count);
	to = put_change(to, event->time_ns, writer->previous.time_ns);
	to = put_change(to, event->file, writer->previous.file);
	to = put_change(to, event->index, writer->previous.index);
	to = put_number(to, event->value);
	to = put_number(to, text_len);
	if (text_len)
		to = mempcpy(to, text, text_len);
	writer->previous = *event;
	writer->len = to - writer->raw;
	return writer->len >= BLOCK_BYTES ? pl_plt_flush(writer, error) : 0;
}

void pl_plt_abandon(struct pl_plt_writer *writer)
{
	if (!writer)
		return;
	ZSTD_freeCCtx(writer->zstd);
	free(writer->name);
	free(writer);
}

int pl_plt_finish(struct pl_plt_writer *writer, struct pl_error *error)
{
	int ret;

	if (writer->len)
		put_block(writer);
	put_block(writer);
	ret = pl_plt_flush(writer, error);
	pl_plt_abandon(writer);
	return ret;
}
