// SPDX-License-Identifier: GPL-2.0
/* Policies from shared objects that were built with PL_PLUGIN(). */
#include <dlfcn.h>
#include <limits.h>

#include <pagelab/type.h>

#include "plugin/plugin.h"

static bool is_registered(const struct pl_policy_type *type)
{
	const struct pl_policy_type *other;
	unsigned int cursor = 0;

	while ((other = pl_policy_get_next(&cursor))) {
		pl_policy_put(other);
		if (other == type)
			return true;
	}
	return false;
}

static int register_plugin(void *object, const char *path,
			   struct pl_error *error)
{
	const struct pl_policy_type *const *type = dlsym(object, "pl_plugin");
	int ret;

	if (!type || !*type)
		return pl_fail(error, -ENOEXEC,
			       "%s: not a plug-in: it has no symbol pl_plugin; end its source with PL_PLUGIN()",
			       path);
	if ((*type)->abi != PL_POLICY_ABI)
		return pl_fail(error, -ENOEXEC,
			       "%s: built for policy interface %u, not %u; compile it again",
			       path, (*type)->abi, PL_POLICY_ABI);

	ret = is_registered(*type) ? 0 : pl_policy_register(*type);
	if (ret == -EEXIST)
		return pl_fail(error, ret,
			       "%s: the policy name \"%s\" is taken; change its .name",
			       path, (*type)->name);
	if (ret == -ENOSPC)
		return pl_fail(error, ret, "%s: too many plug-ins; load fewer",
			       path);
	if (ret)
		return pl_fail(error, ret,
			       "%s: the policy is incomplete; it needs .evict, .insert, .remove, names of up to %d characters from a-z, 0-9, - and _, and defaults within their ranges",
			       path, PL_NAME_LEN - 1);
	return 0;
}

/* The object then stays loaded. Loading one file twice is no error. */
static int load_plugin(const char *path, struct pl_error *error)
{
	char resolved[PATH_MAX];
	void *object;
	int ret;

	/* dlopen() would look for a bare name among the system's libraries. */
	if (!realpath(path, resolved))
		return pl_fail(error, -errno, "cannot open plug-in %s: %s", path,
			       strerror(errno));
	object = dlopen(resolved, RTLD_NOW | RTLD_LOCAL);
	if (!object)
		return pl_fail(error, -ENOEXEC,
			       "cannot load plug-in %s; build it with cc -shared -fPIC",
			       dlerror());
	ret = register_plugin(object, path, error);
	if (ret)
		dlclose(object);
	return ret;
}

int pl_set_plugin(const struct pl_option *option, const char *text,
		  struct pl_error *error)
{
	/* That is a failure, where an error returned would be bad usage. */
	if (load_plugin(text, error))
		pl_die("%s", error->text);
	return 0;
}
