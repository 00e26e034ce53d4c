/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLAY_LAYOUT_H
#define _PL_PLAY_LAYOUT_H

#include "trace/trace.h"

/*
 * Gives each page of @whole a place in one file, with no gaps, and returns the
 * places by page, for free(). A system call reaches only adjacent pages, so the
 * pages of a request follow each other wherever earlier requests allow that.
 */
u32 *pl_lay_out(const struct pl_span *whole);

#endif /* _PL_PLAY_LAYOUT_H */
