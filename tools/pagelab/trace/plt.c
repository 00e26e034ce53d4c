// SPDX-License-Identifier: GPL-2.0
/* A .plt file as a trace. */
#include "trace/events.h"
#include "trace/format.h"
#include "trace/plt.h"
#include "util/memory.h"

struct plt {
	struct pl_reader reader;
	struct pl_input *input;
	struct pl_plt_reader *file;
	struct pl_decoder *decoder;
	bool held; /* @event was read, and is the first of the next span */
	struct pagelab_event event;
	const char *text;
};

static int take_event(struct plt *plt, struct pl_trace *trace,
		      struct pl_error *error)
{
	int ret = 0;

	if (trace->tap)
		ret = trace->tap->event(trace->tap, &plt->event, plt->text,
					error);
	return ret ?: pl_decode(plt->decoder, &plt->event, plt->text, error);
}

static int plt_read(struct pl_reader *reader, struct pl_trace *trace,
		    struct pl_error *error)
{
	struct plt *plt = container_of(reader, struct plt, reader);
	int ret;

	pl_reader_progress(reader, plt->input);
	do {
		ret = plt->held ? take_event(plt, trace, error) : 0;
		if (ret)
			return ret;
		ret = pl_plt_next(plt->file, &plt->event, &plt->text, error);
		plt->held = ret > 0;
	} while (plt->held && (!pl_build_full(trace) ||
			       pl_decoder_joins(plt->decoder, &plt->event)));
	if (!ret)
		pl_decoder_finish(plt->decoder, pl_plt_was_cut(plt->file));
	return ret;
}

static void plt_close(struct pl_reader *reader)
{
	struct plt *plt = container_of(reader, struct plt, reader);

	pl_decoder_destroy(plt->decoder);
	pl_plt_close(plt->file);
	free(plt);
}

int pl_plt_attach(struct pl_trace *trace, struct pl_input *input,
		  struct pl_error *error)
{
	struct pl_plt_reader *file;
	struct plt *plt;
	int ret = pl_plt_open(&file, input, error);

	if (ret)
		return ret;
	plt = pl_alloc(1, sizeof(*plt));
	*plt = (struct plt){
		.reader = { .read = plt_read, .close = plt_close },
		.input = input,
		.file = file,
		.decoder = pl_decoder_create(trace),
	};
	trace->reader = &plt->reader;
	trace->format = "plt";
	return 0;
}
