// SPDX-License-Identifier: GPL-2.0
/* A study's results, for people and as JSON. */
#include <math.h>

#include "smooth/study.h"
#include "trace/cli.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#define MAX_EDITS_SHOWN 3
#define DECIMALS 4

static void count_cell(struct pl_table *table, const struct pl_effect *effect,
		       double count)
{
	pl_table_cell(table, "%.*f", effect->randomized ? 2 : 0, count);
}

static void change_cell(struct pl_table *table, const struct pl_effect *effect)
{
	if (effect->randomized)
		pl_table_cell(table, "%+.2f (+-%.2f)", effect->change,
			      effect->margin);
	else
		pl_table_cell(table, "%+.0f", effect->change);
}

static void limit_cell(struct pl_table *table, const struct pl_effect *effect)
{
	if (isnan(effect->limit))
		pl_table_cell(table, "none");
	else
		pl_table_cell(table, "%.*f",
			      effect->limit == floor(effect->limit) ? 0 : 2,
			      effect->limit);
}

static void add_columns(struct pl_table *table, const char *const *headings)
{
	pl_table_column(table, "policy", PL_LEFT);
	while (*headings)
		pl_table_column(table, *headings++, PL_RIGHT);
}

static void print_pair(const struct pl_study *study, FILE *out)
{
	static const char *const headings[] = {
		"first", "second", "change", "proven limit", NULL
	};
	struct pl_table table = {};
	size_t i;

	pl_trace_print(study->other_trace, out);
	fprintf(out, "capacity %u; ", study->capacity);
	if (study->edits < 0)
		fprintf(out, "more than %d edits apart, so no limit is given\n\n",
			PL_MAX_DISTANCE);
	else
		fprintf(out, "%ld edit%s apart\n\n", study->edits,
			pl_plural(study->edits));
	add_columns(&table, headings);
	for (i = 0; i < study->nr_effects; i++) {
		const struct pl_effect *effect = &study->effects[i];

		pl_table_cell(&table, "%s", effect->policy);
		count_cell(&table, effect, effect->faults);
		count_cell(&table, effect, effect->faults + effect->change);
		change_cell(&table, effect);
		limit_cell(&table, effect);
	}
	pl_table_print(&table, out);
}

static void print_edit(const struct pl_study *study, const struct pl_edit *edit,
		       FILE *out)
{
	char *page = edit->page == PL_NO_PAGE ? pl_strdup("a new page") :
		pl_page_label(&study->trace->names, edit->page);

	fprintf(out, "%s ", pl_edit_names[edit->kind]);
	if (edit->kind != PL_DELETE) {
		pl_put_safe(page, out);
		fputs(edit->kind == PL_INSERT ? " before " : " for ", out);
	}
	if (edit->at == study->original.len)
		fputs("the end", out);
	else
		fprintf(out, "request %zu", edit->at + 1);
	free(page);
}

static void print_worst(const struct pl_study *study,
			const struct pl_effect *effect, FILE *out)
{
	long i;

	fprintf(out, "  %s: ", effect->policy);
	for (i = 0; i < min_t(long, study->edits, MAX_EDITS_SHOWN); i++) {
		fputs(i ? "; " : "", out);
		print_edit(study, &effect->worst[i], out);
	}
	if (i < study->edits)
		fprintf(out, "; %ld more in --json", study->edits - i);
	fputc('\n', out);
}

static void print_edits(const struct pl_study *study, FILE *out)
{
	static const char *const headings[] = {
		"faults", "random: mean", "range", "worst found",
		"proven limit", NULL
	};
	struct pl_table table = {};
	size_t i;

	fprintf(out, "capacity %u; %ld edit%s; %u random trial%s, then a search of %u replays\n\n",
		study->capacity, study->edits, pl_plural(study->edits),
		study->trials, pl_plural(study->trials), study->search);
	add_columns(&table, headings);
	for (i = 0; i < study->nr_effects; i++) {
		const struct pl_effect *effect = &study->effects[i];

		pl_table_cell(&table, "%s", effect->policy);
		count_cell(&table, effect, effect->faults);
		pl_table_cell(&table, "%+.2f", effect->mean);
		if (effect->randomized)
			pl_table_cell(&table, "-");
		else
			pl_table_cell(&table, "%+.0f to %+.0f", effect->least,
				      effect->most);
		change_cell(&table, effect);
		limit_cell(&table, effect);
	}
	pl_table_print(&table, out);
	fputs("\nThe worst edits found:\n", out);
	for (i = 0; i < study->nr_effects; i++)
		print_worst(study, &study->effects[i], out);
}

void pl_study_print(const struct pl_study *study, FILE *out)
{
	size_t i;

	pl_trace_print(study->trace, out);
	if (study->other_trace)
		print_pair(study, out);
	else
		print_edits(study, out);
	for (i = 0; i < study->nr_effects; i++) {
		if (study->effects[i].randomized) {
			fprintf(out, "\nRandomized policies: means of %u runs, with the 95%% margin of the change.\n",
				study->runs);
			break;
		}
	}
}

static void json_edit(const struct pl_study *study, const struct pl_edit *edit,
		      struct json_object *object)
{
	char *page = NULL;

	pl_json_string(object, "kind", pl_edit_names[edit->kind]);
	pl_json_u64(object, "request", edit->at + 1);
	if (edit->kind == PL_DELETE)
		return;
	if (edit->page != PL_NO_PAGE)
		page = pl_page_label(&study->trace->names, edit->page);
	pl_json_string(object, "page", page);
	free(page);
}

static void json_perturbation(const struct pl_study *study,
			      const struct pl_effect *effect,
			      struct json_object *result)
{
	struct json_object *random = pl_json_object(result, "random");
	struct json_object *edits = pl_json_array(result, "worst_edits");
	long i;

	pl_json_real(random, "mean", effect->mean, DECIMALS);
	if (!effect->randomized) {
		pl_json_s64(random, "least", effect->least);
		pl_json_s64(random, "most", effect->most);
	}
	for (i = 0; i < study->edits; i++)
		json_edit(study, &effect->worst[i], pl_json_object(edits, NULL));
}

static void json_effect(const struct pl_study *study,
			const struct pl_effect *effect,
			struct json_object *result)
{
	pl_json_string(result, "policy", effect->policy);
	pl_json_real(result, "faults", effect->faults, DECIMALS);
	pl_json_real(result, "edited_faults", effect->faults + effect->change,
		     DECIMALS);
	pl_json_real(result, "change", effect->change, DECIMALS);
	if (effect->randomized) {
		pl_json_u64(result, "runs", study->runs);
		pl_json_real(result, "margin", effect->margin, DECIMALS);
	}
	pl_json_real(result, "limit", effect->limit, DECIMALS);
	if (effect->bound.factor) {
		struct json_object *bound = pl_json_object(result, "bound");

		pl_json_real(bound, "factor", effect->bound.factor, DECIMALS);
		pl_json_real(bound, "addend", effect->bound.addend, DECIMALS);
	} else {
		pl_json_null(result, "bound");
	}
	if (!study->other_trace)
		json_perturbation(study, effect, result);
}

void pl_study_json(const struct pl_study *study, FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL), *results;
	size_t i;

	pl_trace_json(study->trace, root);
	pl_json_u64(root, "capacity", study->capacity);
	pl_json_u64(root, "seed", study->seed);
	if (study->edits < 0)
		pl_json_null(root, "edits");
	else
		pl_json_u64(root, "edits", study->edits);
	if (study->other_trace) {
		pl_trace_json(study->other_trace, pl_json_object(root, "other"));
	} else {
		pl_json_u64(root, "trials", study->trials);
		pl_json_u64(root, "search", study->search);
	}
	results = pl_json_array(root, "results");
	for (i = 0; i < study->nr_effects; i++)
		json_effect(study, &study->effects[i],
			    pl_json_object(results, NULL));
	pl_json_print(root, out);
}
