// SPDX-License-Identifier: GPL-2.0
#include <stdint.h>
#include <sys/mman.h>

#include "util/headroom.h"
#include "util/memory.h"
#include "util/message.h"

#define HUGE_PAGE (2UL << 20)
#define CACHE_LINE 64

/* Arrays from this size up grow only if they leave as much memory free. */
#define MARGIN (16UL << 20)

/*
 * From this size up a big array gets huge pages. One of those costs about as
 * much as the faults for this many bytes of small ones.
 */
#define MIN_HUGE_ARRAY (256UL << 10)

/* Precedes a big array, and keeps it aligned. */
struct big_header {
	size_t bytes; /* with the header; from HUGE_PAGE up, a mapping */
} __attribute__((aligned(CACHE_LINE)));

void pl_out_of_memory(void)
{
	pl_die("out of memory; for a long trace, try fewer policies and sizes, a larger --page-size, or compare --no-opt");
}

void *pl_must(void *memory)
{
	if (!memory)
		pl_out_of_memory();
	return memory;
}

void *pl_alloc(size_t n, size_t size)
{
	return pl_must(calloc(n ?: 1, size));
}

void *pl_realloc(void *array, size_t n, size_t size)
{
	return pl_must(reallocarray(array, n ?: 1, size));
}

char *pl_strdup(const char *text)
{
	return pl_must(strdup(text));
}

char *pl_vformat(const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		pl_out_of_memory();
	return text;
}

char *pl_format(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pl_vformat(format, args);
	va_end(args);
	return text;
}

void *pl_calloc(size_t n, size_t size)
{
	void *memory;
	size_t bytes;

	if (__builtin_mul_overflow(n, size, &bytes) || bytes > SIZE_MAX / 2)
		return NULL;
	if (bytes < HUGE_PAGE / 2)
		return calloc(bytes ?: 1, 1);
	bytes = DIV_ROUND_UP(bytes, HUGE_PAGE) * HUGE_PAGE;
	memory = aligned_alloc(HUGE_PAGE, bytes);
	if (!memory)
		return NULL;
	madvise(memory, bytes, MADV_HUGEPAGE);

	/* This zeroes it without touching it. */
	if (madvise(memory, bytes, MADV_DONTNEED))
		memset(memory, 0, bytes);
	return memory;
}

static void check_headroom(size_t had, size_t bytes)
{
	if (bytes >= MARGIN && bytes - had + MARGIN > pl_headroom())
		pl_out_of_memory();
}

void *pl_alloc_table(size_t n, size_t size)
{
	check_headroom(0, n * size);
	return pl_must(pl_calloc(n, size));
}

static void *map(void *old, size_t had, size_t bytes)
{
	void *memory;

	check_headroom(had, bytes);
	memory = old ? mremap(old, had, bytes, MREMAP_MAYMOVE) :
		       mmap(NULL, bytes, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (memory == MAP_FAILED)
		pl_out_of_memory();
	madvise(memory, bytes, MADV_HUGEPAGE);
	return memory;
}

void *pl_big_resize(void *array, size_t n, size_t size)
{
	struct big_header *old = array ? (struct big_header *)array - 1 : NULL;
	size_t had = old ? old->bytes : 0, bytes, unit;
	struct big_header *header;

	if (n > (SIZE_MAX / 2) / size)
		pl_out_of_memory();
	bytes = n * size + sizeof(*header);
	if (bytes <= had)
		return array;
	bytes = max(bytes, min(2 * had, HUGE_PAGE));
	unit = bytes < MIN_HUGE_ARRAY ? CACHE_LINE : HUGE_PAGE;
	bytes = DIV_ROUND_UP(bytes, unit) * unit;

	if (bytes < HUGE_PAGE)
		header = memset(pl_must(aligned_alloc(unit, bytes)), 0, bytes);
	else
		header = map(had < HUGE_PAGE ? NULL : old, had, bytes);
	if (old && had < HUGE_PAGE) {
		memcpy(header, old, had);
		free(old);
	}
	header->bytes = bytes;
	return header + 1;
}

void pl_big_free(void *array)
{
	struct big_header *header;

	if (!array)
		return;
	header = (struct big_header *)array - 1;
	if (header->bytes < HUGE_PAGE)
		free(header);
	else
		munmap(header, header->bytes);
}
