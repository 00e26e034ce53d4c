// SPDX-License-Identifier: GPL-2.0
/* Writes a reference string, one request a line. */
#include "trace/format/refs.h"
#include "trace/format/writer.h"

struct refs_writer {
	const struct pl_names *names;
	struct pl_spellings spellings;
	bool numbered;
	u32 capacity;
	FILE *out;
};

static bool needs_quotes(const char *text)
{
	if (pl_is_one_of(text[0], "@'`*") || (text[0] && text[1] == '.'))
		return true;
	for (; *text; text++)
		if (pl_refs_ends_name(*text) || *text == '"')
			return true;
	return false;
}

static void put_page(const struct refs_writer *writer, u32 page)
{
	struct pl_page_name name = pl_page_name(writer->names, page);
	bool word = name.file == PL_FILE_WORDS;
	const char *text, *quote;

	if (writer->numbered || name.file == PL_FILE_NUMBERS) {
		fprintf(writer->out, "%llu", name.index);
		return;
	}
	text = word ? writer->spellings.words[name.index] :
		      writer->spellings.files[name.file];
	quote = needs_quotes(text) ? "\"" : "";
	fputs(quote, writer->out);
	pl_put_doubling_quotes(text, writer->out);
	if (!word)
		fprintf(writer->out, ":%llu", name.index);
	fputs(quote, writer->out);
}

static void put_mark(struct refs_writer *writer, const struct pl_mark *mark)
{
	if (mark->type == PL_MARK_DROP) {
		fputs("@drop ", writer->out);
		put_page(writer, mark->page);
		putc('\n', writer->out);
	} else if (mark->type == PL_MARK_GAP) {
		fprintf(writer->out, "# events lost here: %llu\n", mark->lost);
	} else if (mark->capacity != writer->capacity) {
		writer->capacity = mark->capacity;
		fprintf(writer->out, "@capacity %u\n", mark->capacity);
	}
}

static void put_request(const struct refs_writer *writer, const u32 *pages,
			size_t len)
{
	size_t i;

	for (i = 0; i < len; i++) {
		if (len > 1)
			putc(i ? ' ' : '{', writer->out);
		put_page(writer, pages[i]);
	}
	fputs(len > 1 ? "}\n" : "\n", writer->out);
}

static void write_refs(const struct pl_trace *trace, const struct pl_span *whole,
		       FILE *out)
{
	struct refs_writer writer = {
		.names = &trace->names,
		.numbered = pl_is_numbered(trace),
		.out = out,
	};
	struct pl_walk walk = {};
	size_t at, end;

	pl_spellings_init(&writer.spellings, &trace->names);
	/* Plain numbers go without it, for the sake of other tools. */
	if (!writer.numbered)
		fputs(PL_REFS_SIGNATURE, out);
	while (pl_span_walk(whole, &walk)) {
		if (walk.mark)
			put_mark(&writer, walk.mark);
		for (at = walk.from; at < walk.to; at = end) {
			end = pl_request_end(whole, at);
			put_request(&writer, whole->pages + at, end - at);
		}
	}
	pl_spellings_destroy(&writer.spellings);
}

const struct pl_writer pl_refs_writer = {
	.name = "refs",
	.names = "refs txt",
	.want = PL_WANT_FLAGS,
	.holds = PL_HAS_SETS | PL_HAS_CAPACITY | PL_HAS_RESIZES | PL_HAS_DROPS |
		 PL_HAS_NAMES,
	.write = write_refs,
};
