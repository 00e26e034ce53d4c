/* SPDX-License-Identifier: GPL-2.0 */
/* Mounting areas. Functions return 0, or a negative errno and @error. */
#ifndef _PL_LIVE_MOUNT_H
#define _PL_LIVE_MOUNT_H

#include <pagelab/error.h>

/*
 * Mounts an area of @lower on @mountpoint. @options are "key=value" or "flag",
 * and end with NULL. The mount is as restricted as @lower's: ro, nosuid, nodev,
 * noexec. A refusal by the module comes with the module's reason.
 */
int pl_mount_area(const char *lower, const char *mountpoint,
		  const char *const *options, struct pl_error *error);

/*
 * Moves the caller, which must have one thread, to a mount namespace of its
 * own, and there mounts an area over @dir, a canonical path. Whatever was
 * mounted below @dir stays in view, outside the area.
 */
int pl_mount_private(const char *dir, const char *const *options,
		     struct pl_error *error);

#endif /* _PL_LIVE_MOUNT_H */
