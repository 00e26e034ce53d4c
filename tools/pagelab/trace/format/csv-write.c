// SPDX-License-Identifier: GPL-2.0
/* Writes a row for each requested page, with the columns that the trace needs. */
#include "trace/format/row.h"
#include "trace/format/writer.h"

struct csv_writer {
	const struct pl_trace *trace;
	struct pl_spellings spellings;
	bool words, files;
	FILE *out;
};

/* An apostrophe keeps a spreadsheet from running the name as a formula. */
static void put_name(const char *name, FILE *out)
{
	if (!*name)
		return;
	putc('"', out);
	if (pl_starts_formula(*name) || *name == '\'')
		putc('\'', out);
	pl_put_doubling_quotes(name, out);
	putc('"', out);
}

static void put_header(const struct csv_writer *writer)
{
	unsigned int has = writer->trace->has;

	fprintf(writer->out, "%s%s%s%s%s\n", writer->words ? "page_name" : "page",
		writer->files ? ",file" : "", has & PL_HAS_WRITES ? ",op" : "",
		has & PL_HAS_SETS ? ",joined" : "",
		has & PL_HAS_TIMES ? ",time_ns" : "");
}

static void put_row(const struct csv_writer *writer, const struct pl_span *whole,
		    size_t at)
{
	const struct pl_trace *trace = writer->trace;
	struct pl_page_name name = pl_page_name(&trace->names, whole->pages[at]);
	FILE *out = writer->out;

	if (name.file == PL_FILE_WORDS)
		put_name(writer->spellings.words[name.index], out);
	else
		fprintf(out, "%llu", name.index);
	if (writer->files) {
		putc(',', out);
		put_name(writer->spellings.files[name.file], out);
	}
	if (trace->has & PL_HAS_WRITES)
		fputs(whole->flags[at] & PL_REF_WRITE ? ",write" : ",read", out);
	if (trace->has & PL_HAS_SETS)
		fputs(whole->flags[at] & PL_REF_JOINED ? ",1" : ",0", out);
	if (trace->has & PL_HAS_TIMES)
		fprintf(out, ",%llu", whole->times[at]);
	putc('\n', out);
}

static void write_csv(const struct pl_trace *trace, const struct pl_span *whole,
		      FILE *out)
{
	struct csv_writer writer = { .trace = trace, .out = out };
	size_t i;

	for (i = 0; i < trace->names.pages.len; i++) {
		u32 file = pl_page_name(&trace->names, i).file;

		writer.words |= file == PL_FILE_WORDS;
		writer.files |= file >= PL_FIRST_FILE;
	}
	pl_spellings_init(&writer.spellings, &trace->names);
	put_header(&writer);
	for (i = 0; i < whole->len; i++)
		put_row(&writer, whole, i);
	pl_spellings_destroy(&writer.spellings);
}

const struct pl_writer pl_csv_writer = {
	.name = "csv",
	.names = "csv",
	.want = PL_WANT_FLAGS | PL_WANT_TIMES,
	.holds = PL_HAS_SETS | PL_HAS_WRITES | PL_HAS_TIMES | PL_HAS_FRACTIONS |
		 PL_HAS_NAMES,
	.write = write_csv,
};
