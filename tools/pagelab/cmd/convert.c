// SPDX-License-Identifier: GPL-2.0
/* pagelab convert: write a trace in another format. */
#include <unistd.h>

#include "cmd/commands.h"
#include "trace/cli.h"
#include "trace/format/writer.h"
#include "util/output.h"
#include "util/text.h"

#define TARGETS "plt, refs, csv or oracle-general"

static const struct pl_usage usage = {
	.synopsis = "TRACE --to FORMAT -o FILE [OPTION]...",
	.about = "Writes TRACE, or standard input for \"-\", in another format, and warns of whatever that format cannot hold. FILE appears whole or not at all.",
	.more = "Formats:\n"
		"  plt             a recording; holds everything\n"
		"  refs            a reference string; holds sets, resizes and drops\n"
		"  csv             a row for each page; holds sets, files, writes and times\n"
		"  oracle-general  for libCacheSim; holds each request's next use\n",
	.min_args = 1,
	.max_args = 1,
};

/* What can be lost: its name in JSON, and in a warning. */
static const struct loss {
	unsigned int flag;
	const char *key;
	const char *text;
} losses[] = {
	{ PL_HAS_CAPACITY, "capacity", "the capacity; give --capacity to replay it" },
	{ PL_HAS_RESIZES, "resizes", "resizes, so fault counts will differ" },
	{ PL_HAS_DROPS, "drops", "drops, so fault counts will differ" },
	{ PL_HAS_WARM, "warm_pages", "the pages resident at the start, so fault counts will differ" },
	{ PL_HAS_GAPS, "gaps", "the fact that events are missing" },
	{ PL_HAS_SAMPLING, "sample_rate", "the fact that the pages are a sample" },
	{ PL_HAS_SET_SERVICE, "served_as_sets", "the fact that requests were served as sets" },
	{ PL_HAS_SETS, "sets", "request boundaries; each page becomes a request" },
	{ PL_HAS_NAMES, "names", "words and file names; the pages are numbered from 1" },
	{ PL_HAS_PAGE_SIZE, "page_size", "the page size" },
	{ PL_HAS_KERNEL, "kernel_counts", "the kernel's counts and policies" },
	{ PL_HAS_WRITES, "writes", "which requests were writes" },
	{ PL_HAS_MAPPED, "mapped", "which requests came through a mapping" },
	{ PL_HAS_TIMES, "times", "times" },
	{ PL_HAS_FRACTIONS, "subsecond_times", "times finer than a second" },
};

struct conversion {
	const struct pl_writer *writer;
	const char *path;
	bool json;
	unsigned int lost;
};

static bool to_stdout(const struct conversion *conversion)
{
	return !strcmp(conversion->path, "-");
}

/* Returns an exit status. */
static int choose_writer(struct conversion *conversion, const char *name)
{
	const char *extension;

	if (!conversion->path)
		return pl_bad_usage("name the output with -o FILE, or -o - for standard output");
	extension = strrchr(basename(conversion->path), '.') ?: "";
	if (pl_has_suffix(conversion->path, PL_PACKED_SUFFIXES))
		return pl_bad_usage("%s would not be compressed; give -o - and pipe that into the compressor",
				    conversion->path);
	conversion->writer = pl_find_writer(name ?: extension);
	if (!conversion->writer && name)
		return pl_bad_usage("cannot write the format \"%s\"; --to takes " TARGETS,
				    name);
	if (!conversion->writer)
		return pl_bad_usage("name the format with --to: " TARGETS);
	if (to_stdout(conversion) && conversion->json)
		return pl_bad_usage("--json and -o - would share standard output; write the trace to a file");
	if (to_stdout(conversion) && conversion->writer->binary &&
	    isatty(STDOUT_FILENO))
		return pl_bad_usage("%s is binary, and standard output is a terminal; give -o FILE",
				    conversion->writer->name);
	return PL_EXIT_OK;
}

static int convert(struct conversion *conversion, struct pl_trace *trace)
{
	struct pl_output output;
	struct pl_error error;
	int status = PL_EXIT_OK;

	if (pl_output_open(&output, conversion->path, &error))
		return pl_report(&error);
	if (pl_write_trace(conversion->writer, trace, output.file, output.name,
			   &conversion->lost, &error))
		status = pl_report(&error);
	return pl_output_finish(&output, status);
}

static void print_json(const struct conversion *conversion,
		       const struct pl_trace *trace)
{
	struct json_object *root = pl_json_object(NULL, NULL), *lost;
	size_t i;

	pl_trace_json(trace, root);
	pl_json_string(root, "output", conversion->path);
	pl_json_string(root, "output_format", conversion->writer->name);
	lost = pl_json_array(root, "not_kept");
	for (i = 0; i < ARRAY_SIZE(losses); i++)
		if (conversion->lost & losses[i].flag)
			pl_json_string(lost, NULL, losses[i].key);
	pl_json_print(root, stdout);
}

static void report(const struct conversion *conversion,
		   const struct pl_trace *trace)
{
	size_t i;

	if (conversion->json) {
		print_json(conversion, trace);
	} else if (to_stdout(conversion)) {
		pl_trace_print(trace, stderr);
	} else {
		pl_trace_print(trace, stdout);
		fputs("wrote ", stdout);
		pl_put_safe(conversion->path, stdout);
		printf(" (%s)\n", conversion->writer->name);
	}
	for (i = 0; i < ARRAY_SIZE(losses); i++)
		if (conversion->lost & losses[i].flag)
			pl_warn("%s cannot hold %s", conversion->writer->name,
				losses[i].text);
}

static int run_convert(int argc, char **argv)
{
	struct pl_trace_options trace_options = {};
	struct conversion conversion = {};
	const char *format = NULL;
	const struct pl_option options[] = {
		PL_OPT_STRING("to", "FORMAT", &format,
			      TARGETS " (default: by FILE's extension)"),
		PL_OPT_OUTPUT(&conversion.path,
			      "the file to write, or - for standard output"),
		PL_OPT_TRACE(&trace_options),
		PL_OPT_JSON(&conversion.json),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);
	int status = choose_writer(&conversion, format);
	struct pl_trace *trace;
	struct pl_error error;

	if (status)
		return status;
	trace_options.want = conversion.writer->want;
	if (pl_trace_open(&trace, args.words[0], &trace_options, &error))
		return pl_report(&error);
	status = convert(&conversion, trace);
	if (!status)
		report(&conversion, trace);
	pl_trace_close(trace);
	return status;
}

const struct pl_command pl_convert_command = {
	.name = "convert",
	.summary = "write a trace in another format",
	.run = run_convert,
};
