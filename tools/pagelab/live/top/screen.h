/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_LIVE_TOP_SCREEN_H
#define _PL_LIVE_TOP_SCREEN_H

#include "live/top/monitor.h"

/* Shows @monitor on the terminal and takes keys, until the user leaves. */
int pl_screen_run(struct pl_monitor *monitor, u64 interval_ns,
		  struct pl_error *error);

#endif /* _PL_LIVE_TOP_SCREEN_H */
