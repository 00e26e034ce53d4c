// SPDX-License-Identifier: GPL-2.0
/*
 * The fast path of reference strings. Text is classified 64 bytes at a time
 * into bit masks, whose edges are where numbers start and end.
 */
#include "trace/format/refs.h"
#include "trace/scan.h"

#define BLOCK 64

static inline u64 block_mask(const char *text, u8 low, u8 high)
{
	return (u64)pl_scan_range(text, low, high) |
	       (u64)pl_scan_range(text + 16, low, high) << 16 |
	       (u64)pl_scan_range(text + 32, low, high) << 32 |
	       (u64)pl_scan_range(text + 48, low, high) << 48;
}

/* The separators in a block, before any byte that needs the slow path. */
static inline u64 find_separators(const char *text, u64 digits, u64 newlines)
{
	u64 separators = newlines, others;

	if (likely((digits | newlines) == U64_MAX))
		return separators;
	separators |= block_mask(text, ' ', ' ') | block_mask(text, ',', ',') |
		      block_mask(text, '\t', '\t') | block_mask(text, ';', ';');
	others = ~(digits | separators);
	return separators & ((others & -others) - 1);
}

size_t pl_refs_scan(struct pl_slice window, u64 numbers[PL_NUMBERS_BATCH],
		    size_t *count, u64 *line)
{
	const char *text = window.at;
	size_t n = 0, len = 1;
	u64 lines = 0;

	/* The zeros after the window stop this. */
	while (len && n <= PL_NUMBERS_BATCH - BLOCK / 2) {
		u64 digits = block_mask(text, '0', '9');
		u64 newlines = block_mask(text, '\n', '\n');
		u64 separators = find_separators(text, digits, newlines);
		u64 starts = digits & ~(digits << 1);
		u64 ends = separators & digits << 1;

		len = separators ? BLOCK - __builtin_clzll(separators) : 0;
		for (; ends; ends &= ends - 1, starts &= starts - 1, n++) {
			unsigned int start = __builtin_ctzll(starts);
			unsigned int end = __builtin_ctzll(ends);
			u64 number;

			if (unlikely(!pl_scan_decimal(text + start, end - start,
						      &number))) {
				len = start;
				separators &= (1ULL << start) - 1;
				break;
			}
			numbers[n] = number;
		}
		for (newlines &= separators; newlines; newlines &= newlines - 1)
			lines++;
		text += len;
	}
	*count = n;
	*line += lines;
	return text - window.at;
}
