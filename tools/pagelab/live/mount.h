/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_LIVE_MOUNT_H
#define _PL_LIVE_MOUNT_H

#include <pagelab/error.h>

/*
 * Moves the caller, which must have one thread, to a mount namespace of its
 * own, and there mounts an area over @dir, a canonical path. @options are
 * "key=value" or "flag", and end with NULL.
 *
 * The area is as restricted as the mount that it covers: ro, nosuid, nodev,
 * noexec. Whatever was mounted below @dir stays in view, outside the area.
 * Returns 0, or a negative errno with the module's reason in @error.
 */
int pl_mount_private(const char *dir, const char *const *options,
		     struct pl_error *error);

#endif /* _PL_LIVE_MOUNT_H */
