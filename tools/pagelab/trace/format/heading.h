/* SPDX-License-Identifier: GPL-2.0 */
/* What the headings of a table's columns are known to mean. */
#ifndef _PL_FORMAT_HEADING_H
#define _PL_FORMAT_HEADING_H

#include "trace/format/slice.h"

/* The first three say where a request goes, the surest first. */
enum pl_column_role {
	PL_COLUMN_PAGE,
	PL_COLUMN_PLACE, /* an offset, an address, a block, a key */
	PL_COLUMN_LABEL, /* perhaps the page, perhaps the row's own number */
	PL_COLUMN_SIZE,
	PL_COLUMN_COUNT,
	PL_COLUMN_OP,
	PL_COLUMN_FILE,
	PL_COLUMN_HOST,
	PL_COLUMN_TIME,
	PL_COLUMN_JOINED,
	PL_COLUMN_OTHER, /* known to be of no use */
	PL_COLUMN_UNKNOWN,
};

/* What a page column holds. */
enum pl_content {
	PL_CONTENT_UNSAID,
	PL_CONTENT_PAGES,
	PL_CONTENT_BLOCKS, /* of some size */
	PL_CONTENT_SECTORS,
	PL_CONTENT_BYTES,
	PL_CONTENT_KEYS, /* words and numbers alike */
};

struct pl_heading {
	const char *names;
	enum pl_column_role role;
	enum pl_content content;
	u32 time_unit_ns; /* 0 if the heading does not say */
};

/* Never NULL. */
const struct pl_heading *pl_heading(struct pl_slice text);

/* Whether the two differ at most in case, blanks and ASCII punctuation. */
bool pl_same_heading(struct pl_slice a, struct pl_slice b);

static inline bool pl_is_page_heading(struct pl_slice text)
{
	return pl_heading(text)->role <= PL_COLUMN_PLACE;
}

#endif /* _PL_FORMAT_HEADING_H */
