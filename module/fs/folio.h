/* SPDX-License-Identifier: GPL-2.0 */
/* Bringing one folio into the page cache, and taking one out. */
#ifndef _PL_FS_FOLIO_H
#define _PL_FS_FOLIO_H

#include "compat.h"

/* Returns a new, locked folio in @mapping, or an ERR_PTR() such as -EEXIST. */
struct folio *pl_folio_add(struct address_space *mapping, pgoff_t index);

/*
 * Unmaps a locked folio, on which the caller has one reference, and removes it
 * from the page cache. Returns -EAGAIN if it must be written back first, and
 * -EBUSY if someone may yet store into it.
 */
int pl_folio_remove(struct folio *folio);

/* Called before a locked folio is mapped writable. */
static inline void pl_folio_expose(struct folio *folio)
{
	folio_set_checked(folio);
}

/*
 * Reads the folio unless it is up to date, waiting killably. Returns -EAGAIN
 * if it left the page cache unread.
 */
int pl_folio_fill(struct folio *folio);

/* The LRU lists' per-CPU batches hold references. These release them. */
void pl_drain_lru(void);
void pl_drain_lru_everywhere(void);

#endif /* _PL_FS_FOLIO_H */
