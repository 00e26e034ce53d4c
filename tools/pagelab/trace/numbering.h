/* SPDX-License-Identifier: GPL-2.0 */
/* Numbers pairs of a file and an index from 0, in the order in which they come. */
#ifndef _PL_TRACE_NUMBERING_H
#define _PL_TRACE_NUMBERING_H

#include "trace/direct.h"

#define PL_MAX_PAGES (1U << 30) /* distinct ones in a trace */
#define PL_NO_PAGE U32_MAX

struct pl_page_name {
	u64 index;
	u32 file;
} __attribute__((packed, aligned(4)));

/* Zeroed, it is empty. */
struct pl_numbering {
	struct pl_page_name *names; /* by number, unless nameless */
	u32 len;
	struct pl_direct direct; /* numbers plus one, until there are buckets */
	struct pl_bucket *buckets;
	unsigned int bits; /* of a bucket's position */
	bool nameless; /* saves memory, until a file other than 0 comes */
	bool has_files; /* other than file 0 */
};

/* The table takes all files for one, in which they start this far apart. */
#define PL_FILE_STRIDE 0xd6e8feb86659fd93ULL

void pl_numbering_destroy(struct pl_numbering *numbering);

/* Ends being nameless. */
void pl_numbering_keep_names(struct pl_numbering *numbering);

/* Returns the pair's number, which is new if the pair is. */
u32 pl_number(struct pl_numbering *numbering, u32 file, u64 index);

/* Many at once, which is far faster. Without @files all are in file 0. */
void pl_number_all(struct pl_numbering *numbering, const u32 *files,
		   const u64 *indexes, size_t n, u32 *numbers);

/* Returns PL_NO_PAGE for a pair that has no number yet. */
u32 pl_number_find(const struct pl_numbering *numbering, u32 file, u64 index);

#endif /* _PL_TRACE_NUMBERING_H */
