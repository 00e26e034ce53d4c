// SPDX-License-Identifier: GPL-2.0
/* The policies by name: the built-in ones, then the plug-ins. */
#include <pagelab/type.h>

#define PL_MAX_PLUGINS 32

static const struct pl_policy_type *plugins[PL_MAX_PLUGINS];
static DEFINE_MUTEX(plugins_lock); /* covers plugins; innermost */

static unsigned int nr_builtins(void)
{
	unsigned int n = 0;

	while (pl_builtin_policies[n])
		n++;
	return n;
}

/* The first policy at or after *@cursor. The caller holds plugins_lock. */
static const struct pl_policy_type *next_policy(unsigned int *cursor)
{
	unsigned int builtins = nr_builtins();

	if (*cursor < builtins)
		return pl_builtin_policies[(*cursor)++];
	while (*cursor - builtins < PL_MAX_PLUGINS) {
		const struct pl_policy_type *type = plugins[*cursor - builtins];

		++*cursor;
		if (type)
			return type;
	}
	return NULL;
}

static const struct pl_policy_type *find_policy(const char *name, size_t len)
{
	const struct pl_policy_type *type;
	unsigned int cursor = 0;

	while ((type = next_policy(&cursor)))
		if (strlen(type->name) == len &&
		    !strncasecmp(type->name, name, len))
			break;
	return type;
}

const struct pl_policy_type *pl_policy_get(const char *name, size_t len)
{
	const struct pl_policy_type *type;

	mutex_lock(&plugins_lock);
	type = find_policy(name, len);
	if (type && !try_module_get(type->owner))
		type = NULL;
	mutex_unlock(&plugins_lock);
	return type;
}

const struct pl_policy_type *pl_policy_get_next(unsigned int *cursor)
{
	const struct pl_policy_type *type;

	mutex_lock(&plugins_lock);
	do {
		type = next_policy(cursor);
	} while (type && !try_module_get(type->owner));
	mutex_unlock(&plugins_lock);
	return type;
}

static bool name_is_valid(const char *name)
{
	static const char allowed[] = "abcdefghijklmnopqrstuvwxyz0123456789-_";

	return name && *name && strlen(name) < PL_NAME_LEN &&
	       !name[strspn(name, allowed)];
}

static bool type_is_valid(const struct pl_policy_type *type)
{
	const struct pl_param *param;

	if (type->abi != PL_POLICY_ABI || !name_is_valid(type->name) ||
	    !type->evict || !type->insert || !type->remove || !type->serve)
		return false;
	for (param = type->params; param < type->params + PL_MAX_PARAMS; param++)
		if (param->name && (!name_is_valid(param->name) ||
				    param->initial < param->min ||
				    param->initial > param->max))
			return false;
	return true;
}

static bool name_is_taken(const char *name)
{
	/* These mean something else wherever a policy may be named. */
	return !strcmp(name, "opt") || !strcmp(name, "none") ||
	       !strcmp(name, "all") || find_policy(name, strlen(name));
}

static bool replace_plugin(const struct pl_policy_type *old,
			   const struct pl_policy_type *type)
{
	unsigned int i;

	for (i = 0; i < PL_MAX_PLUGINS; i++) {
		if (plugins[i] == old) {
			plugins[i] = type;
			return true;
		}
	}
	return false;
}

int pl_policy_register(const struct pl_policy_type *type)
{
	int ret = 0;

	if (!type_is_valid(type))
		return -EINVAL;
	mutex_lock(&plugins_lock);
	if (name_is_taken(type->name))
		ret = -EEXIST;
	else if (!replace_plugin(NULL, type))
		ret = -ENOSPC;
	mutex_unlock(&plugins_lock);
	return ret;
}
EXPORT_SYMBOL_GPL(pl_policy_register);

void pl_policy_unregister(const struct pl_policy_type *type)
{
	mutex_lock(&plugins_lock);
	replace_plugin(type, NULL);
	mutex_unlock(&plugins_lock);
}
EXPORT_SYMBOL_GPL(pl_policy_unregister);
