// SPDX-License-Identifier: GPL-2.0
/* Areas as Prometheus metrics. Sizes are in bytes, and events in pages. */
#include "live/metrics.h"
#include "util/text.h"

/* A name that ends in "_total" is a counter's; any other, a gauge's. */
struct metric {
	const char *name;
	const char *help;
	size_t offset; /* of a u64 */
	bool pages_to_bytes;
};

#define AREA(member) .offset = offsetof(struct pl_area, member)
#define MEMBER(member) .offset = offsetof(struct pl_area_member, member)

static const struct metric area_metrics[] = {
	{ "capacity_bytes", "What the area may keep in memory.",
	  AREA(capacity), .pages_to_bytes = true },
	{ "resident_bytes", "What the active policy keeps in memory.",
	  AREA(resident), .pages_to_bytes = true },
	{ "lingering_bytes", "Evicted, but unwritable or still in use.",
	  AREA(lingering), .pages_to_bytes = true },
	{ "bookkeeping_bytes", "Memory for the policies' own records.",
	  AREA(bookkeeping_bytes) },
	{ "requests_total", "Pages requested.", AREA(requests) },
	{ "hits_total", "Pages that were resident when requested.", AREA(hits) },
	{ "faults_total", "Pages that were absent when requested.",
	  AREA(faults) },
	{ "evictions_total", "Pages that the active policy evicted.",
	  AREA(evictions) },
	{ "refaults_total", "Hits on pages that the kernel had reclaimed.",
	  AREA(refaults) },
	{ "lower_reads_total", "Pages read from the lower files.",
	  AREA(lower_reads) },
	{ "lower_writes_total", "Pages written to the lower files.",
	  AREA(lower_writes) },
};

static const struct metric member_metrics[] = {
	{ "policy_requests_total", "Pages requested since it took its role.",
	  MEMBER(requests) },
	{ "policy_faults_total", "The policy's faults since it took its role.",
	  MEMBER(faults) },
};

static void put_header(const char *name, const char *help, FILE *out)
{
	fprintf(out, "# HELP pagelab_%s %s\n# TYPE pagelab_%s %s\n", name, help,
		name, strstr(name, "_total") ? "counter" : "gauge");
}

/* A path may hold any bytes, and a value must be UTF-8. */
static void put_label(const char *name, const char *value, FILE *out)
{
	char *c, *valid = pl_valid_utf8(value);

	fprintf(out, "%s=\"", name);
	for (c = valid; *c; c++) {
		if (strchr("\n\\\"", *c))
			fputc('\\', out);
		fputc(*c == '\n' ? 'n' : *c, out);
	}
	fputc('"', out);
	free(valid);
}

static void open_sample(const char *name, const struct pl_area *area, FILE *out)
{
	fprintf(out, "pagelab_%s", name);
	put_label("{area", area->name, out);
}

static void close_sample(const struct metric *metric, const void *object,
			 const struct pl_area *area, FILE *out)
{
	u64 value = *(const u64 *)((const char *)object + metric->offset);

	fprintf(out, "} %llu\n",
		metric->pages_to_bytes ? value * area->page_size : value);
}

static void put_info(const struct pl_area *area, FILE *out)
{
	open_sample("area_info", area, out);
	put_label(",lower", area->lower, out);
	put_label(",policy", area->members[0].policy, out);
	fputs("} 1\n", out);
}

static void put_members(const struct metric *metric, const struct pl_area *area,
			FILE *out)
{
	unsigned int i;

	for (i = 0; i < area->nr_members; i++) {
		open_sample(metric->name, area, out);
		put_label(",policy", area->members[i].policy, out);
		put_label(",role", i ? "shadow" : "active", out);
		close_sample(metric, &area->members[i], area, out);
	}
}

void pl_metrics_write(const struct pl_area *areas, size_t count, bool up,
		      FILE *out)
{
	const struct metric *metric;
	size_t i, m;

	put_header("up", "Whether the module answered.", out);
	fprintf(out, "pagelab_up %d\n", up);
	if (!count)
		return;

	put_header("area_info", "An area's directory and active policy.", out);
	for (i = 0; i < count; i++)
		put_info(&areas[i], out);
	for (m = 0; m < ARRAY_SIZE(area_metrics); m++) {
		metric = &area_metrics[m];
		put_header(metric->name, metric->help, out);
		for (i = 0; i < count; i++) {
			open_sample(metric->name, &areas[i], out);
			close_sample(metric, &areas[i], &areas[i], out);
		}
	}
	for (m = 0; m < ARRAY_SIZE(member_metrics); m++) {
		metric = &member_metrics[m];
		put_header(metric->name, metric->help, out);
		for (i = 0; i < count; i++)
			put_members(metric, &areas[i], out);
	}
}
