// SPDX-License-Identifier: GPL-2.0
#include "live/show.h"
#include "util/table.h"

static struct pl_short_text percent_text(u64 part, u64 whole)
{
	struct pl_short_text out = { "-" };

	if (whole)
		snprintf(out.text, sizeof(out.text), "%.1f%%",
			 100.0 * part / whole);
	return out;
}

static void members_json(const struct pl_area *area, struct json_object *list)
{
	unsigned int i;

	for (i = 0; i < area->nr_members; i++) {
		struct json_object *row = pl_json_object(list, NULL);

		pl_json_string(row, "policy", area->members[i].policy);
		pl_json_bool(row, "active", !i);
		pl_json_u64(row, "requests", area->members[i].requests);
		pl_json_u64(row, "faults", area->members[i].faults);
	}
}

void pl_area_json(const struct pl_area *area, struct json_object *object)
{
	struct json_object *shadows;
	unsigned int i;

	pl_json_string(object, "name", area->name);
	pl_json_string(object, "lower", area->lower);
	pl_json_string(object, "policy", area->members[0].policy);
	shadows = pl_json_array(object, "shadows");
	for (i = 1; i < area->nr_members; i++)
		pl_json_string(shadows, NULL, area->members[i].policy);
	pl_json_u64(object, "page_size", area->page_size);
	pl_json_u64(object, "capacity_pages", area->capacity);
	pl_json_u64(object, "capacity_bytes", area->capacity * area->page_size);
	pl_json_u64(object, "resident_pages", area->resident);
	pl_json_u64(object, "lingering_pages", area->lingering);
	pl_json_u64(object, "bookkeeping_bytes", area->bookkeeping_bytes);
	pl_json_u64(object, "mmap_window", area->window);
	pl_json_u64(object, "seed", area->seed);
	pl_json_bool(object, "sets", area->sets);
	pl_json_bool(object, "recording", area->recording);
	pl_json_u64(object, "requests", area->requests);
	pl_json_u64(object, "hits", area->hits);
	pl_json_u64(object, "faults", area->faults);
	pl_json_u64(object, "evictions", area->evictions);
	pl_json_u64(object, "refaults", area->refaults);
	pl_json_u64(object, "lower_reads", area->lower_reads);
	pl_json_u64(object, "lower_writes", area->lower_writes);
	members_json(area, pl_json_array(object, "policies"));
}

#define ROW(table, label, ...)				\
	(pl_table_cell(table, label), pl_table_cell(table, __VA_ARGS__))

static void pages_row(struct pl_table *table, const char *label,
		      const struct pl_area *area, u64 pages)
{
	pl_table_cell(table, "%s", label);
	pl_table_cell(table, "%llu page%s (%s)", pages, pl_plural(pages),
		      pl_area_bytes(area, pages).text);
}

static void print_counters(const struct pl_area *area)
{
	struct pl_table table = {};

	pl_table_column(&table, "", PL_LEFT);
	pl_table_column(&table, "", PL_LEFT);
	ROW(&table, "area", "%s%s", area->name,
	    area->recording ? " (being recorded)" : "");
	ROW(&table, "lower", "%s", area->lower);
	ROW(&table, "policy", "%s, seed %llu%s", area->members[0].policy,
	    area->seed, area->sets ? ", requests as sets" : "");
	pages_row(&table, "capacity", area, area->capacity);
	pages_row(&table, "resident", area, area->resident);
	if (area->lingering)
		pages_row(&table, "lingering", area, area->lingering);
	pages_row(&table, "mmap window", area, area->window);
	ROW(&table, "bookkeeping", "%s",
	    pl_bytes_text(area->bookkeeping_bytes).text);
	ROW(&table, "requests", "%llu", area->requests);
	ROW(&table, "hits", "%llu", area->hits);
	ROW(&table, "faults", "%llu", area->faults);
	ROW(&table, "evictions", "%llu", area->evictions);
	ROW(&table, "refaults", "%llu", area->refaults);
	pages_row(&table, "lower reads", area, area->lower_reads);
	pages_row(&table, "lower writes", area, area->lower_writes);
	pl_table_print(&table, stdout);
}

static void print_members(const struct pl_area *area)
{
	struct pl_table table = {};
	unsigned int i;

	pl_table_column(&table, "policy", PL_LEFT);
	pl_table_column(&table, "role", PL_LEFT);
	pl_table_column(&table, "requests", PL_RIGHT);
	pl_table_column(&table, "faults", PL_RIGHT);
	pl_table_column(&table, "miss ratio", PL_RIGHT);
	for (i = 0; i < area->nr_members; i++) {
		const struct pl_area_member *member = &area->members[i];

		pl_table_cell(&table, "%s", member->policy);
		pl_table_cell(&table, "%s", i ? "shadow" : "active");
		pl_table_cell(&table, "%llu", member->requests);
		pl_table_cell(&table, "%llu", member->faults);
		pl_table_cell(&table, "%s",
			      percent_text(member->faults,
					   member->requests).text);
	}
	pl_table_print(&table, stdout);
}

void pl_area_show(const struct pl_area *area, bool json)
{
	struct json_object *root;

	if (json) {
		root = pl_json_object(NULL, NULL);
		pl_area_json(area, root);
		pl_json_print(root, stdout);
		return;
	}
	print_counters(area);
	putchar('\n');
	print_members(area);
}
