/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A reference string in the writing. It inserts the resizes of a capacity
 * pattern, and can serve each event to a policy so that an adversary sees
 * what that policy holds.
 */
#ifndef _PL_GEN_SCRIPT_H
#define _PL_GEN_SCRIPT_H

#include <pagelab/cache.h>

#include "gen/resize.h"

#define PL_SCRIPT_BUFFER (64 << 10)

/**
 * struct pl_script - zeroed but for the first three fields, it is ready
 * @out: where it goes, once flushed
 * @limit: the length at which an endless generator stops, in requests
 * @resizer: NULL, or the pattern; pl_script_resize() gives its start
 * @opponent: NULL, or the cache that follows along. Pages are then 32-bit.
 * @requests: so far
 * @capacity: the last one written, or 0
 * @failed: @out cannot be written
 * @len: of the text in @buffer
 * @buffer: text that has yet to go to @out
 */
struct pl_script {
	FILE *out;
	u64 limit;
	struct pl_resizer *resizer;
	struct pl_cache *opponent;
	u64 requests;
	u32 capacity;
	bool failed;
	size_t len;
	char buffer[PL_SCRIPT_BUFFER];
};

void pl_script_request(struct pl_script *script, u64 page);
void pl_script_set(struct pl_script *script, const u32 *pages, size_t n);
void pl_script_resize(struct pl_script *script, u32 capacity);
void pl_script_flush(struct pl_script *script);

/* Requests @first to @last, which may run downwards, @times times over. */
void pl_script_run(struct pl_script *script, u32 first, u32 last, u64 times);

/* Makes any resize that is due, and says whether another request is wanted. */
bool pl_script_next(struct pl_script *script);

/* Requests the @n @pages, with resizes between them as they fall due. */
void pl_script_requests(struct pl_script *script, const u64 *pages, size_t n);

#endif /* _PL_GEN_SCRIPT_H */
