/* SPDX-License-Identifier: GPL-2.0 */
/* Bare sequences of requests, edits to them, and the distance between two. */
#ifndef _PL_SMOOTH_SEQUENCE_H
#define _PL_SMOOTH_SEQUENCE_H

#include "trace/names.h"

struct pl_sequence {
	u32 *pages;
	size_t len;
	u32 nr_pages; /* every page is below this */
};

enum pl_edit_kind { PL_INSERT, PL_DELETE, PL_SUBSTITUTE, PL_NR_EDIT_KINDS };

extern const char *const pl_edit_names[PL_NR_EDIT_KINDS];

/**
 * struct pl_edit - one change to a sequence
 * @at: the request that it replaces or comes before, in the original
 * @page: the one put there, or PL_NO_PAGE for a page that is nowhere else
 * @kind: what it does
 */
struct pl_edit {
	size_t at;
	u32 page;
	enum pl_edit_kind kind;
};

/* Sorts @edits by place; no two may have the same. */
void pl_edits_sort(struct pl_edit *edits, size_t n);

/* @to->pages has room for @n more requests than @from. @edits are sorted. */
void pl_sequence_edit(struct pl_sequence *to, const struct pl_sequence *from,
		      const struct pl_edit *edits, size_t n);

/* Renumbers the pages of both, so that pages of one name have one number. */
void pl_sequences_match(struct pl_sequence *a, const struct pl_names *a_names,
			struct pl_sequence *b, const struct pl_names *b_names);

/* The fewest edits that turn @a into @b, or -1 if that is above @limit. */
long pl_edit_distance(const struct pl_sequence *a, const struct pl_sequence *b,
		      long limit);

#endif /* _PL_SMOOTH_SEQUENCE_H */
