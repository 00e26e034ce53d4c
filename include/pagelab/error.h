/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PAGELAB_ERROR_H
#define _PAGELAB_ERROR_H

#include <pagelab/port.h>

#ifdef __KERNEL__
#define PL_ERROR_LEN 192
#else
#define PL_ERROR_LEN 1024 /* room for a path */
#endif

/* Why something was refused: the thing, the cause and the way out. */
struct pl_error {
	char text[PL_ERROR_LEN];
};

/* Fills in @error and returns @code, a negative errno. */
__printf(3, 4)
int pl_fail(struct pl_error *error, int code, const char *format, ...);

#endif /* _PAGELAB_ERROR_H */
