/* SPDX-License-Identifier: GPL-2.0 */
/*
 * lru, fifo, fwf and clock as a textbook has them, in an array. They share no
 * code with the engine, which tests hold against them.
 */
#ifndef _PL_SELFTESTS_NAIVE_H
#define _PL_SELFTESTS_NAIVE_H

#include <stdbool.h>
#include <stddef.h>

struct pl_naive_frame {
	unsigned long long page;
	unsigned long long loaded;
	unsigned long long used;
	bool referenced;
	bool pinned;
};

struct pl_naive {
	enum { PL_NAIVE_LRU, PL_NAIVE_FIFO, PL_NAIVE_FWF, PL_NAIVE_CLOCK } rule;
	size_t capacity;
	size_t resident;
	struct pl_naive_frame *frames;
	unsigned long long now;
	unsigned long long requests;
	unsigned long long faults;
	unsigned long long evictions;
};

/* These abort on a policy that is none of the four. */
void pl_naive_init(struct pl_naive *cache, const char *policy, size_t capacity);

/* The new policy takes the resident pages as if loaded in order of last use. */
void pl_naive_switch(struct pl_naive *cache, const char *policy);
void pl_naive_destroy(struct pl_naive *cache);

/* Returns whether it faulted. */
bool pl_naive_request(struct pl_naive *cache, unsigned long long page);

/* At most the capacity in pages, none of which is a victim. */
void pl_naive_request_set(struct pl_naive *cache, const unsigned long long *pages,
			  size_t n);
void pl_naive_drop(struct pl_naive *cache, unsigned long long page);
void pl_naive_resize(struct pl_naive *cache, size_t capacity);
bool pl_naive_holds(const struct pl_naive *cache, unsigned long long page);

#endif /* _PL_SELFTESTS_NAIVE_H */
