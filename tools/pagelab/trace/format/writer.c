// SPDX-License-Identifier: GPL-2.0
#include "trace/format/slice.h"
#include "trace/format/writer.h"
#include "trace/plt.h"
#include "util/clock.h"

static const struct pl_writer plt_writer = {
	.name = "plt",
	.names = "plt",
	.binary = true,
	.want = PL_WANT_FLAGS | PL_WANT_TIMES,
};

static const struct pl_writer *const writers[] = {
	&plt_writer,
	&pl_refs_writer,
	&pl_csv_writer,
	&pl_oracle_writer,
};

const struct pl_writer *pl_find_writer(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(writers); i++)
		if (pl_slice_among(pl_slice_of(name), writers[i]->names))
			return writers[i];
	return NULL;
}

bool pl_is_numbered(const struct pl_trace *trace)
{
	const struct pl_names *names = &trace->names;
	u32 page, file;

	for (page = 0; page < names->pages.len; page++) {
		file = pl_page_name(names, page).file;
		if (file == PL_FILE_WORDS || file != pl_page_name(names, 0).file)
			return false;
	}
	return true;
}

static bool has_fractions(const struct pl_span *whole)
{
	size_t i;

	for (i = 0; whole->times && i < whole->len; i++)
		if (whole->times[i] % PL_NSEC_PER_SEC)
			return true;
	return false;
}

static unsigned int contents(const struct pl_trace *trace,
			     const struct pl_span *whole)
{
	return trace->has | (trace->capacity ? PL_HAS_CAPACITY : 0) |
	       (trace->nr_warm ? PL_HAS_WARM : 0) |
	       (trace->lost || trace->cut ? PL_HAS_GAPS : 0) |
	       (trace->page_size != PL_DEFAULT_PAGE_SIZE ? PL_HAS_PAGE_SIZE : 0) |
	       (trace->sample_rate != 1 ? PL_HAS_SAMPLING : 0) |
	       (trace->source != PL_SOURCE_FILE ? PL_HAS_KERNEL : 0) |
	       (trace->sets ? PL_HAS_SET_SERVICE : 0) |
	       (pl_is_numbered(trace) ? 0 : PL_HAS_NAMES) |
	       (has_fractions(whole) ? PL_HAS_FRACTIONS : 0);
}

int pl_write_trace(const struct pl_writer *writer, struct pl_trace *trace,
		   FILE *out, const char *name, unsigned int *lost,
		   struct pl_error *error)
{
	struct pl_span whole = {};
	int err;

	*lost = 0;
	if (!writer->write)
		return pl_plt_convert(trace, out, name, error);
	err = pl_trace_load(trace, &whole, error);
	if (!err) {
		*lost = contents(trace, &whole) & ~writer->holds;
		writer->write(trace, &whole, out);
	}
	pl_span_free(&whole);
	return err;
}
