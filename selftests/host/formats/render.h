/* SPDX-License-Identifier: GPL-2.0 */
/* A trace as one line of text, for tests to compare. */
#ifndef _PL_TEST_RENDER_H
#define _PL_TEST_RENDER_H

#include "trace/format.h"

/*
 * Reads @len bytes and returns, for free(), "error: MESSAGE" or something like
 *
 *	csv/lbn: 7 8+9w @3 -7 ! a warning
 *
 * which is the format and column, a read of page 7, a write of pages 8 and 9, a
 * resize, a drop and a warning. @options may be NULL. The file is called "t".
 */
char *render(const void *data, size_t len, const struct pl_trace_options *options);

/* The same for an open trace, which it closes, in spans of @span_len pages. */
char *render_trace(struct pl_trace *trace, size_t span_len);

/* Whether @got is @expected, in which each "~" stands for any text. */
bool matches(const char *got, const char *expected);

#endif /* _PL_TEST_RENDER_H */
