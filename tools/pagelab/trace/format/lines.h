/* SPDX-License-Identifier: GPL-2.0 */
/* Text formats in which a line says all there is to say about a request. */
#ifndef _PL_FORMAT_LINES_H
#define _PL_FORMAT_LINES_H

#include "trace/format/parser.h"

enum pl_line {
	PL_LINE_ACCESS,
	PL_LINE_IGNORED, /* of the format, but no request */
	PL_LINE_BROKEN, /* starts like a request, and is none */
	PL_LINE_FOREIGN, /* anything else */
};

/**
 * struct pl_line_format - how to read a line
 * @parse: gets a trimmed line that is no filler, a zeroed @access, and the
 *	parser's state, which is NULL during detection
 * @shape: of a request, for messages
 * @shared: other programs may have written to the same file, so a foreign line
 *	is worth a warning. Elsewhere it is an error, unless it is a title.
 */
struct pl_line_format {
	enum pl_line (*parse)(struct pl_slice line, struct pl_access *access,
			      const void *state);
	const char *shape;
	bool shared;
};

/* Whether at least half the lines of @head, titles aside, are of @format. */
bool pl_lines_probe(const struct pl_line_format *format, struct pl_slice head);

/* The @read of a struct pl_format that has @lines. */
int pl_lines_read(struct pl_parser *parser);

#endif /* _PL_FORMAT_LINES_H */
