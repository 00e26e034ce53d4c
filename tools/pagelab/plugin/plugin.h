/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLUGIN_PLUGIN_H
#define _PL_PLUGIN_PLUGIN_H

#include <pagelab/error.h>

/*
 * Registers the policy of the shared object at @path, which then stays loaded.
 * Loading one file twice is no error. Returns 0 or a negative errno.
 */
int pl_plugin_load(const char *path, struct pl_error *error);

#endif /* _PL_PLUGIN_PLUGIN_H */
