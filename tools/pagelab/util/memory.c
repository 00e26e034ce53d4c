// SPDX-License-Identifier: GPL-2.0
#include <stdint.h>
#include <sys/mman.h>

#include "util/memory.h"
#include "util/message.h"

#define HUGE_PAGE (2UL << 20)

/* Precedes a big array, and keeps it aligned to cache lines once mapped. */
struct big_header {
	size_t bytes; /* with the header; from HUGE_PAGE up, a mapping */
	char padding[64 - sizeof(size_t)];
};

void pl_out_of_memory(void)
{
	pl_die("out of memory; for a long trace, try --no-opt or fewer policies and sizes");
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

static struct big_header *map_big(struct big_header *old, size_t had,
				  size_t bytes)
{
	void *map;

	if (had >= HUGE_PAGE)
		map = mremap(old, had, bytes, MREMAP_MAYMOVE);
	else
		map = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (map == MAP_FAILED)
		pl_out_of_memory();
	madvise(map, bytes, MADV_HUGEPAGE);
	if (old && had < HUGE_PAGE) {
		memcpy(map, old, had);
		free(old);
	}
	return map;
}

void *pl_big_resize(void *array, size_t n, size_t size)
{
	struct big_header *header = array ? (struct big_header *)array - 1 : NULL;
	size_t had = header ? header->bytes : 0, bytes;

	if (n > (SIZE_MAX / 2) / size)
		pl_out_of_memory();
	bytes = n * size + sizeof(*header);
	if (bytes <= had)
		return array;
	if (bytes < HUGE_PAGE) {
		header = pl_realloc(header, bytes, 1);
		memset((char *)header + had, 0, bytes - had);
	} else {
		bytes = DIV_ROUND_UP(bytes, HUGE_PAGE) * HUGE_PAGE;
		header = map_big(header, had, bytes);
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
