// SPDX-License-Identifier: GPL-2.0
/* Checking the blocks of a .plt file and unpacking their events. */
#include <zstd.h>

#include "trace/input.h"
#include "trace/plt-layout.h"
#include "util/memory.h"

struct pl_plt_reader {
	struct pl_input *input;
	ZSTD_DCtx *zstd;
	u32 sequence; /* of the next block */
	u64 offset; /* of the block being read */
	bool ended;
	bool cut;
	struct pagelab_event previous; /* in this block */
	const u8 *at;
	const u8 *end;
	char text[PAGELAB_EVENT_MAX_TEXT];
	/* An event may be read past @end before that is noticed. */
	u8 raw[PL_PLT_MAX_RAW + PL_PLT_MAX_EVENT];
};

bool pl_plt_probe(const u8 *head, size_t len)
{
	/* Half the magic, so that a file mangled as text is told so. */
	return len >= 4 && !memcmp(head, PL_PLT_MAGIC, 4);
}

static int read_header(struct pl_input *input, struct pl_error *error)
{
	const char *name = pl_input_name(input);
	struct pl_plt_header header;
	const u8 *bytes;
	ssize_t len = pl_input_peek(input, sizeof(header), &bytes, error);

	if (len < 0)
		return len;
	if (!pl_plt_probe(bytes, len))
		return pl_fail(error, -EINVAL,
			       "%s: not a pagelab recording; leave out --format to have the format detected",
			       name);
	if (len < (ssize_t)sizeof(header))
		return pl_fail(error, -EINVAL,
			       "%s: the recording is cut off within its header; record it again",
			       name);
	memcpy(&header, bytes, sizeof(header));
	if (memcmp(header.magic, PL_PLT_MAGIC, sizeof(header.magic)) ||
	    header.crc != pl_plt_header_crc(&header) || !header.version)
		return pl_fail(error, -EBADMSG,
			       "%s: the recording's header is corrupt (it gives format version %u, and this pagelab reads version %d); copy it again, as a binary file",
			       name, pl_from_le32(header.version), PL_PLT_VERSION);
	if (pl_from_le32(header.version) > PL_PLT_VERSION)
		return pl_fail(error, -EPROTONOSUPPORT,
			       "%s: the recording has format version %u, and this pagelab reads up to version %d; use a newer pagelab",
			       name, pl_from_le32(header.version), PL_PLT_VERSION);
	pl_input_consume(input, sizeof(header));
	return 0;
}

int pl_plt_open(struct pl_plt_reader **out, struct pl_input *input,
		struct pl_error *error)
{
	int ret = read_header(input, error);

	if (ret) {
		pl_input_close(input);
		return ret;
	}
	*out = pl_alloc(1, sizeof(**out));
	(*out)->input = input;
	(*out)->zstd = pl_must(ZSTD_createDCtx());
	return 0;
}

void pl_plt_close(struct pl_plt_reader *reader)
{
	if (!reader)
		return;
	pl_input_close(reader->input);
	ZSTD_freeDCtx(reader->zstd);
	free(reader);
}

bool pl_plt_was_cut(const struct pl_plt_reader *reader)
{
	return reader->cut;
}

static int bad_block(const struct pl_plt_reader *reader, const char *cause,
		     struct pl_error *error)
{
	return pl_fail(error, -EBADMSG,
		       "%s: the block at offset %llu is corrupt: %s; \"head -c %llu\" keeps what comes before it",
		       pl_input_name(reader->input), reader->offset, cause,
		       reader->offset);
}

static int stop_short(struct pl_plt_reader *reader)
{
	reader->ended = true;
	reader->cut = true;
	return 0;
}

/*
 * The next @len bytes fail their checksum. A power cut can leave a file that
 * has its length but ends in zeros, and that is no worse than a shorter one.
 */
static int bad_checksum(struct pl_plt_reader *reader, size_t len,
			struct pl_error *error)
{
	const u8 *bytes;
	ssize_t i, n;

	pl_input_consume(reader->input, len - min(len, sizeof(u32)));
	while ((n = pl_input_peek(reader->input, 1, &bytes, error)) > 0) {
		for (i = 0; i < n; i++)
			if (bytes[i])
				return bad_block(reader, "its checksum is wrong",
						 error);
		pl_input_consume(reader->input, n);
	}
	return n ?: stop_short(reader);
}

static int read_frame(struct pl_plt_reader *reader,
		      const struct pl_plt_block *block, struct pl_error *error)
{
	size_t packed = pl_from_le32(block->packed_bytes);
	size_t raw = pl_from_le32(block->raw_bytes);
	const u8 *bytes;
	ssize_t len;

	if (!raw || !packed || raw > PL_PLT_MAX_RAW || packed > PL_PLT_MAX_PACKED)
		return bad_block(reader, "its size is out of range", error);
	len = pl_input_peek(reader->input, packed, &bytes, error);
	if (len < (ssize_t)packed)
		return len < 0 ? len : stop_short(reader);
	if (block->packed_crc != pl_plt_crc(bytes, packed))
		return bad_checksum(reader, packed, error);
	if (ZSTD_decompressDCtx(reader->zstd, reader->raw, raw, bytes,
				packed) != raw)
		return bad_block(reader, "it does not decompress", error);
	pl_input_consume(reader->input, packed);
	reader->previous = (struct pagelab_event){};
	reader->at = reader->raw;
	reader->end = reader->raw + raw;
	return 0;
}

static int read_block(struct pl_plt_reader *reader, struct pl_error *error)
{
	struct pl_plt_block block;
	const u8 *bytes;
	ssize_t len;

	reader->offset = pl_input_offset(reader->input);
	len = pl_input_peek(reader->input, sizeof(block) + 1, &bytes, error);
	if (len < (ssize_t)sizeof(block))
		return len < 0 ? len : stop_short(reader);
	memcpy(&block, bytes, sizeof(block));
	if (block.crc != pl_plt_header_crc(&block))
		return bad_checksum(reader, sizeof(block), error);
	if (pl_from_le32(block.sequence) != reader->sequence++)
		return bad_block(reader, "it is out of sequence", error);
	pl_input_consume(reader->input, sizeof(block));
	if (block.raw_bytes || block.packed_bytes)
		return read_frame(reader, &block, error);

	reader->ended = true;
	reader->offset += sizeof(block);
	if (len > (ssize_t)sizeof(block))
		return bad_block(reader, "it follows the end of the recording",
				 error);
	return 0;
}

static inline u64 get_number(const u8 **at)
{
	unsigned int shift = 0;
	u64 number = 0;
	u8 byte;

	do {
		byte = *(*at)++;
		number |= (u64)(byte & 0x7f) << shift;
		shift += 7;
	} while (byte & 0x80 && shift < 64);
	return number;
}

static inline u64 get_change(const u8 **at)
{
	u64 number = get_number(at);

	return number >> 1 ^ -(number & 1);
}

int pl_plt_next(struct pl_plt_reader *reader, struct pagelab_event *event,
		const char **text, struct pl_error *error)
{
	u64 count, text_len;
	const u8 *at;

	while (reader->at == reader->end) {
		int ret = reader->ended ? 0 : read_block(reader, error);

		if (ret || reader->ended)
			return ret;
	}

	at = reader->at;
	event->type = *at++;
	event->flags = *at++;
	count = get_number(&at);
	event->time_ns = reader->previous.time_ns += get_change(&at);
	event->file = reader->previous.file += get_change(&at);
	event->index = reader->previous.index += get_change(&at);
	event->value = get_number(&at);
	text_len = get_number(&at);
	if (count > U32_MAX || text_len >= PAGELAB_EVENT_MAX_TEXT ||
	    at + text_len > reader->end)
		return bad_block(reader, "an event is malformed", error);

	event->count = count;
	event->size = text_len ? (text_len + 8) & ~7 : 0;
	if (text_len)
		memcpy(reader->text, at, text_len);
	reader->text[text_len] = '\0';
	*text = reader->text;
	reader->at = at + text_len;
	return 1;
}
