/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLUGIN_PLUGIN_H
#define _PL_PLUGIN_PLUGIN_H

#include "util/options.h"

/* --plugin FILE, which may be repeated. It exits if the file will not load. */
#define PL_OPT_PLUGIN							\
	{ .name = "plugin", .arg = "FILE", .set = pl_set_plugin,	\
	  .help = "load a policy from the shared object FILE" }

pl_option_setter pl_set_plugin;

#endif /* _PL_PLUGIN_PLUGIN_H */
