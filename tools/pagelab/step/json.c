// SPDX-License-Identifier: GPL-2.0
#include "step/show.h"
#include "trace/cli.h"

static void add_page(struct json_object *parent, const char *key,
		     const struct pl_names *names, u32 page)
{
	char *label = page == PL_NO_PAGE ? NULL : pl_page_label(names, page);

	pl_json_string(parent, key, label);
	free(label);
}

static void add_pages(struct json_object *parent, const char *key,
		      const struct pl_names *names, const u32 *pages, size_t n)
{
	struct json_object *array = pl_json_array(parent, key);

	while (n--)
		add_page(array, NULL, names, *pages++);
}

static struct json_object *add_group(struct json_object *state, const char *name)
{
	struct json_object *group = pl_json_object(state, NULL);

	pl_json_string(group, "name", name);
	return pl_json_array(group, "pages");
}

static void add_state(struct json_object *state, const struct pl_names *names,
		      const struct pl_outcome *row)
{
	struct json_object *pages = NULL, *object;
	size_t i;

	for (i = 0; i < row->nr_items; i++) {
		const struct pl_state_item *item = &row->state[i];

		if (item->type == PL_ITEM_GROUP) {
			pages = add_group(state, item->name);
			continue;
		}
		if (item->type == PL_ITEM_VALUE) {
			object = pl_json_object(state, NULL);
			pl_json_string(object, "name", item->name);
		} else {
			pages = pages ?: add_group(state, NULL);
			object = pl_json_object(pages, NULL);
			add_page(object, "page", names, item->page);
			pl_json_bool(object, "ghost", item->type == PL_ITEM_GHOST);
		}
		pl_json_u64(object, "value", item->value);
	}
}

static void add_step(struct json_object *object, const struct pl_handout *handout,
		     const struct pl_outcome *row)
{
	static const char *const types[] = {
		[PL_STEP_REQUEST] = "request",
		[PL_STEP_RESIZE] = "resize",
		[PL_STEP_DROP] = "drop",
	};
	const struct pl_names *names = &handout->lesson.trace->names;
	const struct pl_step *step = &row->step;

	pl_json_string(object, "event", types[step->type]);
	if (step->type == PL_STEP_REQUEST)
		pl_json_u64(object, "request", step->at + 1);
	add_pages(object, "pages", names, step->pages, step->nr_pages);
	pl_json_u64(object, "capacity", step->capacity);
	if (handout->quiz)
		return;
	pl_json_u64(object, "faults", row->faults);
	add_pages(object, "frames", names, row->frames, row->nr_frames);
	add_pages(object, "victims", names, row->victims, row->nr_victims);
	add_state(pl_json_array(object, "state"), names, row);
}

static void add_table(struct json_object *results, const struct pl_handout *handout,
		      const struct pl_frame_table *table)
{
	struct json_object *result = pl_json_object(results, NULL), *steps;
	size_t i;

	pl_json_string(result, "policy", table->policy);
	if (!handout->quiz)
		pl_json_u64(result, "faults", table->faults);
	steps = pl_json_array(result, "steps");
	for (i = 0; i < table->nr_rows; i++)
		add_step(pl_json_object(steps, NULL), handout, &table->rows[i]);
}

void pl_handout_json(const struct pl_handout *handout, FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL), *results;
	size_t i;

	pl_trace_json(handout->lesson.trace, root);
	pl_json_u64(root, "capacity", handout->lesson.capacity);
	pl_json_u64(root, "seed", handout->lesson.seed);
	results = pl_json_array(root, "results");
	for (i = 0; i < handout->nr_tables; i++)
		add_table(results, handout, &handout->tables[i]);
	if (handout->opt)
		add_table(results, handout, handout->opt);
	pl_json_print(root, out);
}
