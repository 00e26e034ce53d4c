// SPDX-License-Identifier: GPL-2.0
/* pagelab policies: the policies of the tool, its plug-ins and the kernel. */
#include <pagelab/type.h>

#include "cmd/commands.h"
#include "live/control.h"
#include "plugin/plugin.h"
#include "util/json.h"
#include "util/memory.h"
#include "util/options.h"
#include "util/table.h"

static const struct pl_usage usage = {
	.synopsis = "[POLICY]... [OPTION]...",
	.about = "List the replacement policies, or those named, with their parameters and their known bounds. If the module is loaded, its plug-ins are listed too.",
	.max_args = INT_MAX,
};

static const char legend[] =
	"k is the capacity in pages and H_k the k-th harmonic number. Smoothness (a, b):\n"
	"after d edits of the requests there are at most a times the faults, plus b.\n";

/* The tool's own, which is no struct pl_policy_type anywhere else. */
static const struct pl_policy_type opt = {
	.name = "opt",
	.description = "evict the page that is needed furthest in the future",
	.competitive = "1",
	.smoothness = "(1, 2d)",
};

struct entry {
	struct pl_policy_type type; /* what describes it; no operations */
	bool plugin;
	bool offline;
	bool live; /* the loaded module has it or, if it is built in, would */
};

struct listing {
	struct entry *entries;
	size_t len;
	struct pl_kernel_policy *kernel; /* owns the text of its entries */
};

static struct entry *find(const struct listing *listing, const char *name)
{
	size_t i;

	for (i = 0; i < listing->len; i++)
		if (!strcasecmp(listing->entries[i].type.name, name))
			return &listing->entries[i];
	return NULL;
}

static void append(struct listing *listing, struct entry entry)
{
	listing->entries = pl_realloc(listing->entries, listing->len + 1,
				      sizeof(entry));
	listing->entries[listing->len++] = entry;
}

static void list_own(struct listing *listing)
{
	const struct pl_policy_type *const *builtin = pl_builtin_policies;
	const struct pl_policy_type *type;
	unsigned int cursor = 0;

	append(listing, (struct entry){ .type = opt, .offline = true });
	while ((type = pl_policy_get_next(&cursor))) {
		bool plugin = type != *builtin;

		append(listing, (struct entry){ *type, plugin, true, !plugin });
		builtin += !plugin;
		pl_policy_put(type);
	}
}

static const char *unless_empty(const char *text)
{
	return *text ? text : NULL;
}

static struct entry kernel_entry(const struct pl_kernel_policy *policy)
{
	struct entry entry = {
		.type.name = policy->name,
		.type.description = unless_empty(policy->description),
		.type.competitive = unless_empty(policy->competitive),
		.type.smoothness = unless_empty(policy->smoothness),
		.type.randomized = policy->randomized,
		.type.max_capacity = policy->max_capacity,
		.plugin = true,
		.live = true,
	};
	unsigned int i;

	for (i = 0; i < policy->nr_params; i++) {
		const struct pl_kernel_param *param = &policy->params[i];

		entry.type.params[i] = (struct pl_param){
			param->name, unless_empty(param->help), param->initial,
			param->min, param->max,
		};
	}
	return entry;
}

static void list_kernel(struct listing *listing)
{
	struct pl_control *control;
	struct pl_error error;
	size_t i, n = 0;
	int ret;

	ret = pl_control_open(&control, &error);
	if (!ret) {
		ret = pl_control_policies(control, &listing->kernel, &n, &error);
		pl_control_close(control);
	}
	if (ret && ret != -ENOENT)
		pl_warn("the kernel's plug-ins are not listed: %s", error.text);

	for (i = 0; !ret && i < n; i++) {
		struct entry *known = find(listing, listing->kernel[i].name);

		if (known)
			known->live = true;
		else
			append(listing, kernel_entry(&listing->kernel[i]));
	}
}

/* Keeps the policies that @args names, in that order. */
static int choose(struct listing *listing, const struct pl_args *args)
{
	struct listing chosen = { .kernel = listing->kernel };
	int i;

	for (i = 0; i < args->count; i++) {
		const struct entry *entry = find(listing, args->words[i]);

		if (!entry) {
			free(chosen.entries);
			return pl_bad_usage("unknown policy \"%s\"; name none to list them all",
					    args->words[i]);
		}
		append(&chosen, *entry);
	}
	free(listing->entries);
	*listing = chosen;
	return PL_EXIT_OK;
}

#define for_each_param(param, type)					\
	for (param = (type)->params; param < (type)->params + PL_MAX_PARAMS; \
	     param++)

static void add_json(struct json_object *array, const struct entry *entry)
{
	struct json_object *params, *object = pl_json_object(array, NULL);
	const struct pl_policy_type *type = &entry->type;
	const struct pl_param *param;

	pl_json_string(object, "name", type->name);
	pl_json_string(object, "description", type->description);
	pl_json_string(object, "competitive", type->competitive);
	pl_json_string(object, "smoothness", type->smoothness);
	pl_json_bool(object, "randomized", type->randomized);
	pl_json_u64(object, "max_capacity", type->max_capacity ?: PL_MAX_CAPACITY);
	pl_json_bool(object, "plugin", entry->plugin);
	pl_json_bool(object, "offline", entry->offline);
	pl_json_bool(object, "live", entry->live);
	params = pl_json_array(object, "parameters");
	for_each_param(param, type) {
		if (!param->name)
			continue;
		object = pl_json_object(params, NULL);
		pl_json_string(object, "name", param->name);
		pl_json_string(object, "help", param->help);
		pl_json_u64(object, "default", param->initial);
		pl_json_u64(object, "min", param->min);
		pl_json_u64(object, "max", param->max);
	}
}

static void print_json(const struct listing *listing)
{
	struct json_object *root = pl_json_object(NULL, NULL);
	struct json_object *array = pl_json_array(root, "policies");
	size_t i;

	for (i = 0; i < listing->len; i++)
		add_json(array, &listing->entries[i]);
	pl_json_print(root, stdout);
}

/* Starts a further row of a policy. */
static struct pl_table *indent(struct pl_table *table)
{
	pl_table_cell(table, "%s", "");
	return table;
}

static void add_rows(struct pl_table *table, const struct entry *entry)
{
	const struct pl_policy_type *type = &entry->type;
	const struct pl_param *param;

	pl_table_cell(table, "%s", type->name);
	pl_table_cell(table, "%s", type->description ?: "(no description)");
	if (entry->plugin || type->randomized || !entry->live)
		pl_table_cell(indent(table), "  %s%s%s",
			      type->randomized ? "randomized" : "deterministic",
			      entry->plugin ? "; a plug-in" : "",
			      !entry->live ? "; offline only" :
			      !entry->offline ? "; in the kernel only" : "");
	if (type->competitive)
		pl_table_cell(indent(table), "  competitive: %s", type->competitive);
	if (type->smoothness)
		pl_table_cell(indent(table), "  smoothness: %s", type->smoothness);
	if (type->max_capacity)
		pl_table_cell(indent(table), "  capacity: at most %u pages",
			      type->max_capacity);
	for_each_param(param, type)
		if (param->name)
			pl_table_cell(indent(table), "  %s=%u (%u to %u)%s%s",
				      param->name, param->initial, param->min,
				      param->max, param->help ? ": " : "",
				      param->help ?: "");
}

static void print_text(const struct listing *listing)
{
	struct pl_table table = {};
	size_t i;

	pl_table_column(&table, "", PL_LEFT);
	pl_table_column(&table, "", PL_LEFT);
	for (i = 0; i < listing->len; i++)
		add_rows(&table, &listing->entries[i]);
	pl_table_print(&table, stdout);
	printf("\n%s", legend);
}

static int run_policies(int argc, char **argv)
{
	struct listing listing = {};
	int status = PL_EXIT_OK;
	bool json = false;
	const struct pl_option options[] = {
		PL_OPT_PLUGIN,
		PL_OPT_JSON(&json),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);

	list_own(&listing);
	list_kernel(&listing);
	if (args.count)
		status = choose(&listing, &args);
	if (!status && json)
		print_json(&listing);
	else if (!status)
		print_text(&listing);
	free(listing.entries);
	free(listing.kernel);
	return status;
}

const struct pl_command pl_policies_command = {
	.name = "policies",
	.summary = "list the policies, their parameters and their bounds",
	.run = run_policies,
};
