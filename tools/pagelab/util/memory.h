/* SPDX-License-Identifier: GPL-2.0 */
/* Allocation that ends the program with a message rather than fail. */
#ifndef _PL_UTIL_MEMORY_H
#define _PL_UTIL_MEMORY_H

#include <pagelab/port.h>

__attribute__((noreturn)) void pl_out_of_memory(void);

/* Returns @memory unless it is NULL: pl_must(strdup(text)). */
void *pl_must(void *memory);

/* All of these are for free(). */
void *pl_alloc(size_t n, size_t size); /* zeroed */
void *pl_alloc_table(size_t n, size_t size); /* likewise, and may be large */
void *pl_realloc(void *array, size_t n, size_t size);
char *pl_strdup(const char *text);
__printf(1, 2) char *pl_format(const char *format, ...);
__printf(1, 0) char *pl_vformat(const char *format, va_list args);

/* Makes @array, which has @room elements, hold at least @len. */
#define pl_make_room(array, room, len)					\
	do {								\
		if (unlikely((len) > (room))) {				\
			(room) = (len) + (len) / 2 + 8;			\
			(array) = pl_realloc(array, room, sizeof(*(array))); \
		}							\
	} while (0)

/*
 * Arrays with an element a request or a page. They start zeroed and aligned
 * to cache lines, and once large grow without being copied. @array may be NULL.
 */
void *pl_big_resize(void *array, size_t n, size_t size);
void pl_big_free(void *array);

static inline void *pl_big_alloc(size_t n, size_t size)
{
	return pl_big_resize(NULL, n, size);
}

#endif /* _PL_UTIL_MEMORY_H */
