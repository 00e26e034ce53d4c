// SPDX-License-Identifier: GPL-2.0
/* gzip, xz and zstd, recognised by their magic numbers. */
#define ZLIB_CONST
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include "trace/input-unpack.h"
#include "util/memory.h"

#define MAX_LAYERS 2 /* a download may be compressed once more on its way */
#define MAX_WINDOW_LOG 31 /* what "zstd --long=31" needs */
#define MAX_MAGIC 6

/* One call of a decompressor, which sets @in_len and @out_len to what it used. */
struct step {
	const u8 *in;
	u8 *out;
	size_t in_len, out_len;
};

struct unpacker {
	struct pl_filter filter;
	const struct codec *codec;
	bool whole; /* the input may end here */
	union {
		z_stream gzip;
		lzma_stream xz;
		ZSTD_DStream *zstd;
	};
};

/* @step returns NULL, or what is wrong with the data. */
struct codec {
	const char *name;
	bool (*start)(struct unpacker *unpacker);
	const char *(*step)(struct unpacker *unpacker, struct step *step);
	void (*stop)(struct unpacker *unpacker);
};

static bool gzip_start(struct unpacker *unpacker)
{
	return inflateInit2(&unpacker->gzip, 16 + MAX_WBITS) == Z_OK;
}

static const char *gzip_step(struct unpacker *unpacker, struct step *step)
{
	z_stream *stream = &unpacker->gzip;
	int status;

	/* Tapes and some servers pad the last member with zeros. */
	if (unpacker->whole && !step->in[0]) {
		step->in_len = 1;
		step->out_len = 0;
		return NULL;
	}
	stream->next_in = step->in;
	stream->avail_in = step->in_len;
	stream->next_out = step->out;
	stream->avail_out = step->out_len;
	status = inflate(stream, Z_NO_FLUSH);
	step->in_len -= stream->avail_in;
	step->out_len -= stream->avail_out;

	unpacker->whole = status == Z_STREAM_END;
	if (unpacker->whole)
		inflateReset(stream);
	else if (status != Z_OK && status != Z_BUF_ERROR)
		return stream->msg ?: zError(status);
	return NULL;
}

static void gzip_stop(struct unpacker *unpacker)
{
	inflateEnd(&unpacker->gzip);
}

static bool xz_start(struct unpacker *unpacker)
{
	return lzma_stream_decoder(&unpacker->xz, 1ULL << MAX_WINDOW_LOG,
				   LZMA_CONCATENATED) == LZMA_OK;
}

static const char *xz_step(struct unpacker *unpacker, struct step *step)
{
	lzma_stream *stream = &unpacker->xz;
	lzma_ret status;

	stream->next_in = step->in;
	stream->avail_in = step->in_len;
	stream->next_out = step->out;
	stream->avail_out = step->out_len;
	status = lzma_code(stream, step->in_len ? LZMA_RUN : LZMA_FINISH);
	step->in_len -= stream->avail_in;
	step->out_len -= stream->avail_out;

	unpacker->whole = status == LZMA_STREAM_END;
	if (status == LZMA_MEM_ERROR || status == LZMA_MEMLIMIT_ERROR)
		return "it needs too much memory";
	if (!unpacker->whole && status != LZMA_OK && status != LZMA_BUF_ERROR)
		return "corrupt data";
	return NULL;
}

static void xz_stop(struct unpacker *unpacker)
{
	lzma_end(&unpacker->xz);
}

static bool zstd_start(struct unpacker *unpacker)
{
	unpacker->zstd = ZSTD_createDStream();
	if (!unpacker->zstd)
		return false;
	/* A 32-bit library refuses this, and keeps its own limit. */
	ZSTD_DCtx_setParameter(unpacker->zstd, ZSTD_d_windowLogMax,
			       MAX_WINDOW_LOG);
	return true;
}

static const char *zstd_step(struct unpacker *unpacker, struct step *step)
{
	ZSTD_outBuffer out = { step->out, step->out_len, 0 };
	ZSTD_inBuffer in = { step->in, step->in_len, 0 };
	size_t status = ZSTD_decompressStream(unpacker->zstd, &out, &in);

	step->in_len = in.pos;
	step->out_len = out.pos;
	unpacker->whole = !status;
	return ZSTD_isError(status) ? ZSTD_getErrorName(status) : NULL;
}

static void zstd_stop(struct unpacker *unpacker)
{
	ZSTD_freeDStream(unpacker->zstd);
}

static const struct codec gzip = { "gzip", gzip_start, gzip_step, gzip_stop };
static const struct codec xz = { "xz", xz_start, xz_step, xz_stop };
static const struct codec zstd = { "zstd", zstd_start, zstd_step, zstd_stop };

static const struct codec *recognise(const u8 *head)
{
	if (!memcmp(head, "\x1f\x8b\x08", 3))
		return &gzip;
	if (!memcmp(head, "\3757zXZ", 6))
		return &xz;
	/* pzstd opens with a skippable frame of four bytes. */
	if (!memcmp(head, "\x28\xb5\x2f\xfd", 4) ||
	    !memcmp(head, "\x50\x2a\x4d\x18\x04", 6))
		return &zstd;
	return NULL;
}

static ssize_t unpacker_read(struct pl_filter *filter, struct pl_input *below,
			     u8 *to, size_t room, struct pl_error *error)
{
	struct unpacker *unpacker = container_of(filter, struct unpacker, filter);
	const struct codec *codec = unpacker->codec;
	struct step step = { .out = to };
	const char *fault;
	ssize_t len;

	do {
		len = pl_input_peek(below, 1, &step.in, error);
		if (len < 0 || (!len && unpacker->whole))
			return len;
		step.in_len = len;
		step.out_len = room;
		fault = codec->step(unpacker, &step);
		pl_input_consume(below, step.in_len);
		if (!fault && !len && !step.out_len && !unpacker->whole)
			fault = "it is cut off";
		if (fault)
			return pl_fail(error, -EBADMSG,
				       "%s: offset %llu: cannot unpack the %s data: %s; get a fresh copy of the file",
				       pl_input_name(below),
				       pl_input_offset(below), codec->name, fault);
	} while (!step.out_len);
	return step.out_len;
}

static void unpacker_release(struct pl_filter *filter)
{
	struct unpacker *unpacker = container_of(filter, struct unpacker, filter);

	unpacker->codec->stop(unpacker);
	free(unpacker);
}

static void stack_codec(struct pl_input *input, const struct codec *codec)
{
	struct unpacker *unpacker = pl_alloc(1, sizeof(*unpacker));

	if (!codec->start(unpacker))
		pl_out_of_memory();
	unpacker->filter = (struct pl_filter){ unpacker_read, unpacker_release };
	unpacker->codec = codec;
	pl_input_stack(input, &unpacker->filter);
}

int pl_input_unpack(struct pl_input *input, struct pl_error *error)
{
	const struct codec *codec;
	const u8 *head;
	ssize_t len;
	int layers;

	for (layers = 0; ; layers++) {
		len = pl_input_peek(input, MAX_MAGIC, &head, error);
		if (len < 0)
			return len;
		codec = recognise(head);
		if (!codec)
			return 0;
		if (layers == MAX_LAYERS)
			return pl_fail(error, -EINVAL,
				       "%s: compressed more than %d times over; unpack it first",
				       pl_input_name(input), MAX_LAYERS);
		stack_codec(input, codec);
	}
}
