// SPDX-License-Identifier: GPL-2.0
#include <pagelab/cache.h>

#include "trace/cli.h"
#include "util/text.h"

int pl_set_capacity(const struct pl_option *option, const char *text,
		    struct pl_error *error)
{
	u32 pages;

	return pl_capacity_parse(text, 0, 0, &pages, error) ?:
	       pl_set_string(option, text, error);
}

int pl_set_capacities(const struct pl_option *option, const char *text,
		      struct pl_error *error)
{
	struct pl_capacity_list list = {};
	int ret = pl_capacity_list_parse(&list, text, 0, 0, error);

	pl_capacity_list_free(&list);
	return ret ?: pl_set_list(option, text, error);
}

int pl_policy_option(struct pl_policy_list *list, const char *text)
{
	struct pl_error error;

	if (pl_policy_list_parse(list, text, &error))
		return pl_bad_usage("--policy: %s", error.text);
	return PL_EXIT_OK;
}

bool pl_policy_fits(const char *policy, struct pl_trace *trace, u32 capacity)
{
	struct pl_error cause;

	if (!pl_policy_allows(policy, capacity, &cause))
		return true;
	pl_trace_note(trace, false, "left out: %s", cause.text);
	return false;
}

void pl_policies_fit(struct pl_policy_list *list, struct pl_trace *trace,
		     u32 capacity)
{
	size_t i, kept = 0;

	for (i = 0; i < list->len; i++) {
		if (list->all && !pl_policy_fits(list->names[i], trace, capacity))
			free(list->names[i]);
		else
			list->names[kept++] = list->names[i];
	}
	list->len = kept;
}

int pl_trace_open_whole(struct pl_trace **trace, struct pl_span *whole,
			const char *path, const struct pl_trace_options *options,
			struct pl_error *error)
{
	return pl_trace_open(trace, path, options, error) ?:
	       pl_trace_load(*trace, whole, error);
}

u64 pl_trace_seed(const struct pl_trace *trace)
{
	return trace->source == PL_SOURCE_AREA ? trace->recording.seed :
						 PL_DEFAULT_SEED;
}

void pl_trace_warn(const struct pl_trace *trace)
{
	size_t i;

	for (i = 0; i < trace->nr_notes; i++)
		if (trace->notes[i].warning)
			pl_warn("%s: %s", trace->name, trace->notes[i].text);
}

void pl_trace_print(const struct pl_trace *trace, FILE *out)
{
	u32 pages = trace->names.pages.len;
	size_t i;

	pl_put_safe(trace->name, out);
	if (trace->format)
		fprintf(out, " (%s%s", trace->format,
			trace->column ? ", column " : "");
	if (trace->format && trace->column)
		pl_put_safe(trace->column, out);
	fprintf(out, "%s: %llu request%s, %u page%s\n", trace->format ? ")" : "",
		trace->requests, pl_plural(trace->requests), pages,
		pl_plural(pages));
	for (i = 0; i < trace->nr_notes; i++) {
		fputs(trace->notes[i].warning ? "WARNING: " : "note: ", out);
		pl_put_safe(trace->notes[i].text, out);
		fputc('\n', out);
	}

	if (!pl_shares_stderr(out))
		pl_trace_warn(trace);
}

static void add_notes(const struct pl_trace *trace, struct json_object *array,
		      bool warnings)
{
	size_t i;

	for (i = 0; i < trace->nr_notes; i++)
		if (trace->notes[i].warning == warnings)
			pl_json_string(array, NULL, trace->notes[i].text);
}

void pl_trace_json(const struct pl_trace *trace, struct json_object *root)
{
	pl_json_string(root, "trace", trace->name);
	pl_json_string(root, "format", trace->format);
	if (trace->column)
		pl_json_string(root, "column", trace->column);
	pl_json_u64(root, "page_size", trace->page_size);
	pl_json_u64(root, "requests", trace->requests);
	pl_json_u64(root, "pages", trace->names.pages.len);
	if (trace->sample_rate != 1)
		pl_json_real(root, "sample_rate", trace->sample_rate, 9);
	if (trace->source != PL_SOURCE_FILE || trace->lost || trace->cut) {
		pl_json_u64(root, "lost_events", trace->lost);
		pl_json_bool(root, "cut_off", trace->cut);
	}
	if (trace->source == PL_SOURCE_CGROUP)
		pl_watch_stats_json(&trace->recording.cgroup,
				    trace->recording.name, root);
	add_notes(trace, pl_json_array(root, "warnings"), true);
	add_notes(trace, pl_json_array(root, "notes"), false);
	pl_trace_warn(trace);
}
