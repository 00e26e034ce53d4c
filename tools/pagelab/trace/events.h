/* SPDX-License-Identifier: GPL-2.0 */
/* Building a trace from the kernel's events, out of a file or live. */
#ifndef _PL_TRACE_EVENTS_H
#define _PL_TRACE_EVENTS_H

#include "trace/build.h"

/*
 * What only files hold. A converted trace has PL_START_CONVERTED, under which
 * PAGELAB_REQUEST_CONTINUED joins any pages into one request, and names its
 * files by the trace's own numbers.
 */
#define PL_START_CONVERTED 0x80
#define PL_EVENT_WORD 31 /* the text is page index of PL_FILE_WORDS */
#define PL_EVENT_NOTE 30 /* the text is a note; a warning if value is 1 */

struct pl_decoder;

/*
 * For live events, @trace comes from pl_trace_create(), and at any time
 * pl_trace_read() hands out what was decoded since the last call.
 */
struct pl_decoder *pl_decoder_create(struct pl_trace *trace);
void pl_decoder_destroy(struct pl_decoder *decoder);
int pl_decode(struct pl_decoder *decoder, const struct pagelab_event *event,
	      const char *text, struct pl_error *error);

/* Whether @event would extend the request that was decoded last. */
bool pl_decoder_joins(const struct pl_decoder *decoder,
		      const struct pagelab_event *event);

/* After the last event; @cut says that there should have been more. */
void pl_decoder_finish(struct pl_decoder *decoder, bool cut);

#endif /* _PL_TRACE_EVENTS_H */
