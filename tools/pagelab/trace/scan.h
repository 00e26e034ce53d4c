/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Looking at sixteen bytes of text at once. Each function may load that many,
 * which PL_INPUT_PAD allows anywhere in a window.
 */
#ifndef _PL_TRACE_SCAN_H
#define _PL_TRACE_SCAN_H

#include <endian.h>
#include <pagelab/port.h>

#define PL_SCAN_WIDTH 16
#define PL_SCAN_E8 100000000ULL

static inline u16 pl_load_le16(const void *from)
{
	u16 word;

	memcpy(&word, from, sizeof(word));
	return le16toh(word);
}

static inline u32 pl_load_le32(const void *from)
{
	u32 word;

	memcpy(&word, from, sizeof(word));
	return le32toh(word);
}

static inline u64 pl_load_le64(const void *from)
{
	u64 word;

	memcpy(&word, from, sizeof(word));
	return le64toh(word);
}

/* The value of the @len decimal digits at @text, for @len from 1 to 8. */
static inline u64 pl_scan_digits(const void *text, unsigned int len)
{
	u64 digits = pl_load_le64(text) << (64 - 8 * len) & 0x0f0f0f0f0f0f0f0f;

	digits = (digits * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
	digits = (digits * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
	return digits * (1 + (10000ULL << 32)) >> 32;
}

#if defined(__SSE2__) && !defined(PL_SCAN_PORTABLE)

#include <emmintrin.h>

/* Bit i is set if @low <= @text[i] <= @high, both of which are ASCII. */
static inline u32 pl_scan_range(const void *text, u8 low, u8 high)
{
	__m128i bytes = _mm_loadu_si128(text);

	if (low == high)
		return _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(low)));
	/* Slide the range to the top of the signed bytes. */
	bytes = _mm_add_epi8(bytes, _mm_set1_epi8(127 - high));
	return _mm_movemask_epi8(_mm_cmpgt_epi8(bytes,
						_mm_set1_epi8(126 - (high - low))));
}

/* The value of sixteen digits: pairs, then fours, then eights. */
static inline u64 pl_scan_digits16(const void *text)
{
	__m128i sums = _mm_and_si128(_mm_loadu_si128(text), _mm_set1_epi8(0x0f));
	u64 halves;

	sums = _mm_srli_epi16(_mm_mullo_epi16(sums, _mm_set1_epi16(1 + (10 << 8))), 8);
	sums = _mm_madd_epi16(sums, _mm_set1_epi32(100 + (1 << 16)));
	sums = _mm_madd_epi16(_mm_packs_epi32(sums, sums),
			      _mm_set1_epi32(10000 + (1 << 16)));
	_mm_storel_epi64((__m128i *)&halves, sums);
	return (halves & U32_MAX) * PL_SCAN_E8 + (halves >> 32);
}

#else

static inline u32 pl_scan_range8(u64 bytes, u8 low, u8 high)
{
	const u64 ones = 0x0101010101010101, tops = 0x80 * ones;
	u64 ascii = bytes & ~tops;
	u64 inside = (ascii + (128 - low) * ones) &
		     ~(ascii + (127 - high) * ones) & ~bytes & tops;

	return (inside >> 7) * 0x0102040810204080 >> 56;
}

static inline u32 pl_scan_range(const void *text, u8 low, u8 high)
{
	return pl_scan_range8(pl_load_le64(text), low, high) |
	       pl_scan_range8(pl_load_le64(text + 8), low, high) << 8;
}

static inline u64 pl_scan_digits16(const void *text)
{
	return pl_scan_digits(text, 8) * PL_SCAN_E8 + pl_scan_digits(text + 8, 8);
}

#endif

/* The value of any @len digits from 1. Fails beyond 20 digits or 64 bits. */
static inline bool pl_scan_decimal(const void *text, size_t len, u64 *value)
{
	u64 high;

	if (len <= 8) {
		*value = pl_scan_digits(text, len);
		return true;
	}
	if (len <= 16) {
		*value = pl_scan_digits(text, len - 8) * PL_SCAN_E8 +
			 pl_scan_digits(text + len - 8, 8);
		return true;
	}
	return len <= 20 &&
	       !__builtin_mul_overflow(pl_scan_digits(text, len - 16),
				       PL_SCAN_E8 * PL_SCAN_E8, &high) &&
	       !__builtin_add_overflow(high, pl_scan_digits16(text + len - 16), value);
}

#endif /* _PL_TRACE_SCAN_H */
