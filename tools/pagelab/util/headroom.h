/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_UTIL_HEADROOM_H
#define _PL_UTIL_HEADROOM_H

#include <pagelab/port.h>

/*
 * Bytes that this process can still take, as far as the machine's memory and
 * the limits of its cgroup tell. The kernel grants more than that, and then
 * kills rather than refuse.
 */
u64 pl_headroom(void);

#endif /* _PL_UTIL_HEADROOM_H */
