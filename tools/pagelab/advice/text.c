// SPDX-License-Identifier: GPL-2.0
/* Advice for people. */
#include <math.h>

#include "advice/advice.h"
#include "cgroup/cgroup.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#define BAR "########################################"

static struct pl_short_text cache_text(const struct pl_advice *advice,
				       const struct pl_sizing *sizing)
{
	return pl_bytes_text(sizing->capacity * advice->trace->page_size);
}

static void print_curve(const struct pl_advice *advice, FILE *out)
{
	struct pl_table table = {};
	double highest = 1e-9;
	size_t i;

	pl_table_column(&table, "pages", PL_RIGHT);
	pl_table_column(&table, "cache", PL_RIGHT);
	pl_table_column(&table, "memory.max", PL_RIGHT);
	pl_table_column(&table, "miss ratio", PL_RIGHT);
	pl_table_column(&table, "", PL_LEFT);
	for (i = 0; i < advice->nr_points; i++)
		highest = fmax(highest, advice->curve[i].miss_ratio);
	for (i = 0; i < advice->nr_points; i++) {
		const struct pl_sizing *point = &advice->curve[i];

		pl_table_cell(&table, "%llu", point->capacity);
		pl_table_cell(&table, "%s", cache_text(advice, point).text);
		pl_table_cell(&table, "%s",
			      pl_bytes_text(pl_memory_max(advice, point)).text);
		pl_table_cell(&table, "%.2f%%", 100 * point->miss_ratio);
		pl_table_cell(&table, "%.*s",
			      (int)lround(strlen(BAR) * point->miss_ratio / highest),
			      BAR);
	}
	fprintf(out, "\nThe miss ratio of LRU%s, once the cache has filled:\n\n",
		advice->readahead ? " with the kernel's readahead" : "");
	pl_table_print(&table, out);
}

static void print_sizing(const struct pl_advice *advice, const char *what,
			 const struct pl_sizing *sizing, FILE *out)
{
	fprintf(out, "%s: %s of cache (%llu page%s), ", what,
		cache_text(advice, sizing).text, sizing->capacity,
		pl_plural(sizing->capacity));
	if (isnan(sizing->miss_ratio))
		fputs("steady miss ratio unknown\n", out);
	else
		fprintf(out, "miss ratio %.3g%%\n", 100 * sizing->miss_ratio);
}

static void print_sum(const struct pl_advice *advice, FILE *out)
{
	const struct pl_allowance *allowance = &advice->allowance;
	u64 bytes = pl_memory_max(advice, &advice->advised);

	fprintf(out, "memory.max: %s", pl_bytes_text(bytes).text);
	if (advice->trace->source == PL_SOURCE_CGROUP)
		fprintf(out, " = %s cache + %s anonymous + %s kernel + %s mapped + %s slack",
			cache_text(advice, &advice->advised).text,
			pl_bytes_text(allowance->anon).text,
			pl_bytes_text(allowance->kernel).text,
			pl_bytes_text(allowance->mapped).text,
			pl_bytes_text(allowance->slack).text);
	fputc('\n', out);
}

/* Whoever made the cgroup chose its name, and root will paste this. */
static void put_shell_word(const char *word, FILE *out)
{
	char *c, *safe;

	if (!word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./@:-")]) {
		fputs(word, out);
		return;
	}
	safe = pl_safe(word);
	fputc('\'', out);
	for (c = safe; *c; c++)
		if (*c == '\'')
			fputs("'\\''", out);
		else
			fputc(*c, out);
	fputc('\'', out);
	free(safe);
}

/* The systemd unit whose cgroup is @path, or a placeholder. */
static const char *unit_of(const char *path)
{
	const char *name = strrchr(path, '/'), *kind = strrchr(path, '.');

	if (name && name[1] != '-' && kind &&
	    (!strcmp(kind, ".service") || !strcmp(kind, ".scope") ||
	     !strcmp(kind, ".slice")))
		return name + 1;
	return "UNIT";
}

static void print_commands(const struct pl_advice *advice, FILE *out)
{
	const struct pl_trace *trace = advice->trace;
	const char *name = trace->recording.name;
	bool named = trace->source == PL_SOURCE_CGROUP && name[0] == '/' && name[1];
	const char *path = named ? name : "/CGROUP";
	u64 bytes = pl_memory_max(advice, &advice->advised);
	char *file = pl_format(PL_CGROUP_MOUNT "%s/memory.max", path);

	fprintf(out, "\nNothing was changed. To apply it, by cgroupfs or by systemd:\n\n  echo %llu > ",
		bytes);
	put_shell_word(file, out);
	fputs("\n  systemctl set-property ", out);
	put_shell_word(unit_of(path), out);
	fprintf(out, " MemoryMax=%llu\n", bytes);
	free(file);
}

void pl_advice_print(const struct pl_advice *advice, FILE *out)
{
	const struct pl_goal *goal = &advice->goal;
	char what[64];

	pl_trace_print(advice->trace, out);
	if (advice->nr_points)
		print_curve(advice, out);
	fputc('\n', out);
	if (advice->trace->requests)
		print_sizing(advice, "knee", &advice->knee, out);
	if (advice->cheapest.capacity) {
		snprintf(what, sizeof(what), "cheapest, at a cost of %.6g",
			 advice->cost);
		print_sizing(advice, what, &advice->cheapest, out);
	}
	if (advice->outcome != PL_ADVICE_OK) {
		fprintf(out, "no advice: %s\n", advice->reason.text);
		return;
	}
	if (goal->targeted) {
		snprintf(what, sizeof(what), "for a target of %g%%",
			 100 * goal->miss_ratio);
		print_sizing(advice, what, &advice->advised, out);
	}
	print_sum(advice, out);
	print_commands(advice, out);
}
