/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_LIVE_METRICS_H
#define _PL_LIVE_METRICS_H

#include "live/control.h"

/* Writes Prometheus's text format. @up says that the module answered. */
void pl_metrics_write(const struct pl_area *areas, size_t count, bool up,
		      FILE *out);

#endif /* _PL_LIVE_METRICS_H */
