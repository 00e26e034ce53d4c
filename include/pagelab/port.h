/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine and the policies are written against a small part of the kernel's
 * API. This header supplies that part in user space.
 */
#ifndef _PAGELAB_PORT_H
#define _PAGELAB_PORT_H

#ifdef __KERNEL__

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/string.h>

static inline void *pl_calloc(size_t n, size_t size)
{
	return kvcalloc(n, size, GFP_KERNEL | __GFP_NOWARN);
}

static inline void pl_free(void *memory)
{
	kvfree(memory);
}

#else /* !__KERNEL__ */

#include <ctype.h>
#include <errno.h>
#include <linux/types.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s32 s32;
typedef __s64 s64;

#define U16_MAX ((u16)~0U)
#define U32_MAX ((u32)~0U)
#define U64_MAX ((u64)~0ULL)

#define BIT(n) (1UL << (n))
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#endif
#define DIV_ROUND_UP(n, d) (((n) + (d) - 1) / (d))
#ifndef __printf
#define __printf(...) __attribute((format(printf, __VA_ARGS__)))
#endif
#define likely(x) __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)
#define container_of(p, type, member) \
	((type *)((char *)(p) - offsetof(type, member)))

#define min(x, y) \
	({ typeof(x) _min_x = (x); typeof(y) _min_y = (y); \
	   _min_x < _min_y ? _min_x : _min_y; })
#define max(x, y) \
	({ typeof(x) _max_x = (x); typeof(y) _max_y = (y); \
	   _max_x > _max_y ? _max_x : _max_y; })
#define min_t(type, x, y) min((type)(x), (type)(y))
#define max_t(type, x, y) max((type)(x), (type)(y))
#define swap(x, y) \
	do { typeof(x) _swap = (x); (x) = (y); (y) = _swap; } while (0)

#define sort(base, n, size, compare, ...) qsort(base, n, size, compare)
#define pr_warn(...) fprintf(stderr, __VA_ARGS__)

#define DEFINE_MUTEX(name) pthread_mutex_t name = PTHREAD_MUTEX_INITIALIZER
#define mutex_lock pthread_mutex_lock
#define mutex_unlock pthread_mutex_unlock

/* A shared object stays loaded until the tool exits. */
struct module;
#define THIS_MODULE NULL
#define PL_KERNEL_ONLY(...)
#define EXPORT_SYMBOL_GPL PL_KERNEL_ONLY
#define MODULE_DESCRIPTION PL_KERNEL_ONLY
#define MODULE_LICENSE PL_KERNEL_ONLY

static inline bool try_module_get(struct module *module)
{
	return true;
}

static inline void module_put(struct module *module)
{
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

/* The program supplies it; a large array gets huge pages. */
void *pl_calloc(size_t n, size_t size);

static inline void pl_free(void *memory)
{
	free(memory);
}

#endif /* __KERNEL__ */

/*
 * pl_grow - lengthen an array from pl_calloc(), zeroing the new elements
 * @array: address of the pointer to the array
 *
 * Returns 0, or -ENOMEM with the array as it was. May sleep.
 */
int pl_grow(void *array, size_t old_len, size_t new_len, size_t size);

/* The length to grow to for @len elements: small steps keep memory tight. */
static inline u32 pl_with_slack(u64 len, u32 limit)
{
	return min_t(u64, len + len / 8 + 8, limit);
}

#endif /* _PAGELAB_PORT_H */
