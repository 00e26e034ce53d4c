/* SPDX-License-Identifier: GPL-2.0 */
/* A policy type, and the registry of them. */
#ifndef _PAGELAB_TYPE_H
#define _PAGELAB_TYPE_H

#include <pagelab/cache.h>

/* Rises when a plug-in must be compiled again. */
#define PL_POLICY_ABI 1

#define PL_NAME_LEN 24 /* with the NUL */

/* An unsigned parameter, spelled name=value. */
struct pl_param {
	const char *name;
	const char *help;
	u32 initial;
	u32 min;
	u32 max;
};

/**
 * struct pl_view - receives a policy's state, to show it to a person
 * @group: starts a named group of pages
 * @page: adds a page, with a small number such as its reference bit, or 0
 * @value: shows a named number
 */
struct pl_view {
	void (*group)(struct pl_view *view, const char *name);
	void (*page)(struct pl_view *view, u32 slot, u32 uses);
	void (*value)(struct pl_view *view, const char *name, u64 value);
};

/**
 * struct pl_policy_type - a replacement policy
 *
 * A policy owns only an order on slots; the engine owns the pages. A miss
 * calls @miss, then @evict until there is room, then @insert. Only @init,
 * @reserve and @exit may sleep or allocate. No operation may use floating
 * point, or any state or chance from outside the cache.
 *
 * @name: required: lower-case letters, digits, '-' and '_'
 * @description: one line
 * @competitive: the known competitive ratio, in words, or NULL
 * @smoothness: the known smoothness bound, in words, or NULL
 * @randomized: the seed matters
 * @max_capacity: the largest capacity in pages that it can run at, or 0
 * @params: read with pl_param()
 * @state_size: bytes at cache->state
 * @node_size: further bytes a slot, for pl_node(). They are zeroed when
 *	allocated, but not when a slot is reused.
 * @init: optional. Returns 0 or a negative errno.
 * @reserve: optional. Slot numbers will soon reach up to @slots - 1;
 *	cache->nr_slots is the old bound. Returns 0 or -ENOMEM, and may be
 *	called again with the same old bound. It must change no decision.
 * @exit: optional. Frees what @init and @reserve allocated.
 * @hit: optional. A resident page was requested.
 * @miss: optional. A page that is not resident was requested. If it was a
 *	@ghost it keeps its slot, which is now no longer a ghost.
 * @evict: required. Returns a resident slot for which pl_protected() is
 *	false, having let go of it. Also called, with no miss, on a shrink.
 * @insert: required. The page is now resident. Also called with no miss, in
 *	order of last use, for pages taken over from another policy. It must
 *	not evict.
 * @remove: required. A resident page or a ghost was dropped: let go of it.
 * @resize: optional. cache->capacity changed; a shrink's evictions follow.
 * @describe: optional. Shows the state, next victim first where there is one.
 * @abi: set by PL_POLICY()
 * @owner: set by PL_POLICY()
 * @serve: set by PL_POLICY(): the request loop with the operations inlined
 */
struct pl_policy_type {
	u32 abi;
	const char *name;
	const char *description;
	const char *competitive;
	const char *smoothness;
	bool randomized;
	u32 max_capacity;
	struct pl_param params[PL_MAX_PARAMS];
	size_t state_size;
	size_t node_size;

	int (*init)(struct pl_cache *cache);
	int (*reserve)(struct pl_cache *cache, u32 slots);
	void (*exit)(struct pl_cache *cache);

	void (*hit)(struct pl_cache *cache, u32 slot);
	void (*miss)(struct pl_cache *cache, u32 slot, bool ghost);
	u32 (*evict)(struct pl_cache *cache);
	void (*insert)(struct pl_cache *cache, u32 slot);
	void (*remove)(struct pl_cache *cache, u32 slot);
	void (*resize)(struct pl_cache *cache, u32 old_capacity);
	void (*describe)(const struct pl_cache *cache, struct pl_view *view);

	struct module *owner;
	size_t (*serve)(struct pl_cache *cache, const u32 *pages, size_t n);
};

/* The built-in policies, ending in NULL. */
extern const struct pl_policy_type *const pl_builtin_policies[];

/* What stands in for a policy that misbehaves. */
extern const struct pl_policy_type pl_lru_policy;

/*
 * Adds a plug-in. Returns -EINVAL for a bad name, a missing operation or
 * another ABI, -EEXIST if the name is taken and -ENOSPC if there are too many.
 */
int pl_policy_register(const struct pl_policy_type *type);
void pl_policy_unregister(const struct pl_policy_type *type);

/* These hold the policy's module until pl_policy_put(), or return NULL. */
const struct pl_policy_type *pl_policy_get(const char *name, size_t len);
const struct pl_policy_type *pl_policy_get_next(unsigned int *cursor);

static inline void pl_policy_put(const struct pl_policy_type *type)
{
	module_put(type->owner);
}

#endif /* _PAGELAB_TYPE_H */
