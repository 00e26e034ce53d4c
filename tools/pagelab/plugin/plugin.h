/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLUGIN_PLUGIN_H
#define _PL_PLUGIN_PLUGIN_H

#include "util/options.h"

/*
 * Registers the policy of the shared object at @path, which then stays loaded.
 * Loading one file twice is no error. Returns 0 or a negative errno.
 */
int pl_plugin_load(const char *path, struct pl_error *error);

/* --plugin FILE, which may be repeated. It exits if the file will not load. */
#define PL_OPT_PLUGIN							\
	{ .name = "plugin", .arg = "FILE", .set = pl_set_plugin,	\
	  .help = "load a policy from the shared object FILE" }

pl_option_setter pl_set_plugin;

#endif /* _PL_PLUGIN_PLUGIN_H */
