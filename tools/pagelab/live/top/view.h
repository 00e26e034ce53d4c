/* SPDX-License-Identifier: GPL-2.0 */
/* A monitor as lines of text, or as JSON. */
#ifndef _PL_LIVE_TOP_VIEW_H
#define _PL_LIVE_TOP_VIEW_H

#include "live/top/monitor.h"

enum pl_style { PL_STYLE_PLAIN, PL_STYLE_HEADING, PL_STYLE_CHOSEN };

struct pl_top_line {
	char *text; /* safe for a terminal */
	enum pl_style style;
};

struct pl_top_view {
	struct pl_top_line *lines;
	size_t len;
	size_t room;
};

/* Of many areas, only the @max_areas around the selected one are listed. */
void pl_top_view_init(struct pl_top_view *view, const struct pl_monitor *monitor,
		      size_t max_areas);
void pl_top_view_destroy(struct pl_top_view *view);

void pl_top_view_json(const struct pl_monitor *monitor, FILE *out);

#endif /* _PL_LIVE_TOP_VIEW_H */
