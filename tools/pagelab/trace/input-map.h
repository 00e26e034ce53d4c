/* SPDX-License-Identifier: GPL-2.0 */
/* A file, mapped a piece at a time so that memory does not grow with it. */
#ifndef _PL_TRACE_INPUT_MAP_H
#define _PL_TRACE_INPUT_MAP_H

#include <pagelab/port.h>

#define PL_MAPPING_LEN (16U << 20)

/* Zeroed, it maps nothing. */
struct pl_mapping {
	const u8 *bytes;
	size_t len;
	u64 offset; /* in the file */
};

/*
 * Moves @mapping to a piece that starts at or a little before @offset, in a
 * file of @size bytes. Returns false if that fails. Should the file shrink
 * while the piece is being read, the program ends with a message about @name.
 */
bool pl_map(struct pl_mapping *mapping, int fd, const char *name, u64 offset,
	    u64 size);
void pl_unmap(struct pl_mapping *mapping);

#endif /* _PL_TRACE_INPUT_MAP_H */
