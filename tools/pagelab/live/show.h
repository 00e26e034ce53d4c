/* SPDX-License-Identifier: GPL-2.0 */
/* Areas as the commands print them. */
#ifndef _PL_LIVE_SHOW_H
#define _PL_LIVE_SHOW_H

#include "live/control.h"
#include "util/json.h"
#include "util/text.h"

static inline struct pl_short_text pl_area_bytes(const struct pl_area *area,
						 u64 pages)
{
	return pl_bytes_text(pages * area->page_size);
}

/* Adds the area's settings and counters to @object. */
void pl_area_json(const struct pl_area *area, struct json_object *object);

/* Prints all of it, as JSON or for people. */
void pl_area_show(const struct pl_area *area, bool json);

#endif /* _PL_LIVE_SHOW_H */
