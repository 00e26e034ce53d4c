// SPDX-License-Identifier: GPL-2.0
#include <linux/seq_file.h>
#include <pagelab/type.h>

#include "fs/options.h"
#include "fs/super.h"

enum {
	OPT_NAME,
	OPT_POLICY,
	OPT_SHADOWS,
	OPT_CAPACITY,
	OPT_WINDOW,
	OPT_SEED,
	OPT_SETS,
};

const struct fs_parameter_spec pl_parameters[] = {
	fsparam_string("name", OPT_NAME),
	fsparam_string("policy", OPT_POLICY),
	fsparam_string("shadows", OPT_SHADOWS),
	fsparam_string("capacity", OPT_CAPACITY),
	fsparam_u32("window", OPT_WINDOW),
	fsparam_u64("seed", OPT_SEED),
	fsparam_flag("sets", OPT_SETS),
	{}
};

static void take_string(char **option, struct fs_parameter *param)
{
	kfree(*option);
	*option = param->string;
	param->string = NULL;
}

/* Appends @key, or "@key=@value", to the shadows. */
static int add_shadow(struct fs_context *fc, const char *key, const char *value)
{
	struct pl_options *options = fc->fs_private;
	char *list = kasprintf(GFP_KERNEL, "%s,%s%s%s", options->shadows ?: "",
			       key, value ? "=" : "", value ?: "");

	if (!list)
		return -ENOMEM;
	kfree(options->shadows);
	options->shadows = list;
	options->in_shadows = true;
	/* Quotes keep mount(8) from splitting a list, and are then passed on. */
	strreplace(list, '"', ',');
	if (strlen(list) > PL_MAX_SHADOWS * PL_SPEC_LEN)
		return invalfc(fc, "there can be at most %d shadows",
			       PL_MAX_SHADOWS);
	return 0;
}

/* In "shadows=fifo,clock:insert=0" the comma has ended the option. */
static bool continues_shadows(const struct pl_options *options,
			      const struct fs_parameter *param)
{
	const struct pl_policy_type *type;

	if (!options->in_shadows || (param->type != fs_value_is_flag &&
				     param->type != fs_value_is_string))
		return false;
	type = pl_policy_get(param->key, strcspn(param->key, ":+\""));
	if (type)
		pl_policy_put(type);
	return type;
}

int pl_parse_param(struct fs_context *fc, struct fs_parameter *param)
{
	struct pl_options *options = fc->fs_private;
	struct fs_parse_result result;
	struct pl_error error;
	int option = fs_parse(fc, pl_parameters, param, &result);

	if (option == -ENOPARAM && continues_shadows(options, param))
		return add_shadow(fc, param->key,
				  param->type == fs_value_is_string ?
				  param->string : NULL);
	options->in_shadows = false;

	switch (option) {
	case OPT_NAME:
		take_string(&options->name, param);
		return 0;
	case OPT_POLICY:
		take_string(&options->policy, param);
		return 0;
	case OPT_SHADOWS:
		return add_shadow(fc, param->string, NULL);
	case OPT_CAPACITY:
		if (pl_parse_size(param->string, PAGE_SIZE, PAGE_SIZE,
				  &options->capacity, &error))
			return invalfc(fc, "capacity: %s", error.text);
		return 0;
	case OPT_WINDOW:
		options->window = result.uint_32;
		if (pl_check_window(options->window, &error))
			return invalfc(fc, "%s", error.text);
		return 0;
	case OPT_SEED:
		options->seed = result.uint_64;
		options->has_seed = true;
		return 0;
	case OPT_SETS:
		options->sets = true;
		return 0;
	default:
		return option;
	}
}

void pl_free_options(struct fs_context *fc)
{
	struct pl_options *options = fc->fs_private;

	if (!options)
		return;
	kfree(options->shadows);
	kfree(options->policy);
	kfree(options->name);
	kfree(options);
}

int pl_show_options(struct seq_file *m, struct dentry *root)
{
	struct pl_area *area = PL_SB(root->d_sb)->area;
	const struct pl_engine *engine = &area->engine;
	unsigned int i;

	pl_area_lock(area);
	seq_printf(m, ",name=%s,policy=%s,capacity=%u", area->name,
		   pl_engine_active(engine)->spec.text,
		   pl_engine_active(engine)->capacity);
	for (i = 1; i < engine->nr_members; i++)
		seq_printf(m, "%s%s", i == 1 ? ",shadows=" : "+",
			   engine->members[i].cache->spec.text);
	if (area->window.size != PL_DEFAULT_WINDOW)
		seq_printf(m, ",window=%u", area->window.size);
	if (engine->seed != PL_DEFAULT_SEED)
		seq_printf(m, ",seed=%llu", engine->seed);
	if (area->sets)
		seq_puts(m, ",sets");
	pl_area_unlock(area);
	return 0;
}
