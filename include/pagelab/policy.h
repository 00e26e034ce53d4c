/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a policy may call. The operations that it supplies are described at
 * struct pl_policy_type; module/policy/fifo.c is the shortest example.
 */
#ifndef _PAGELAB_POLICY_H
#define _PAGELAB_POLICY_H

#include <pagelab/serve.h>

/* The value of the policy's @index-th parameter. */
static inline u32 pl_param(const struct pl_cache *cache, unsigned int index)
{
	return cache->spec.params[index];
}

/* The node of @slot. Nodes move between requests: link them by slot. */
#define pl_node(cache, type, slot) (&((type *)(cache)->nodes)[slot])

static inline bool pl_resident(const struct pl_cache *cache, u32 slot)
{
	return cache->slots[slot].status & PL_SLOT_RESIDENT;
}

/*
 * True for a page of the set being served, which must not be evicted. Whenever
 * the engine asks for a victim, at least one resident page is unprotected.
 */
static inline bool pl_protected(const struct pl_cache *cache, u32 slot)
{
	return cache->slots[slot].status & PL_SLOT_PROTECTED;
}

/*
 * Evicts a page beyond those that the engine asks for, from ->hit(), ->miss()
 * or ->evict(). The policy has let go of @slot, which is neither protected nor
 * the page being requested.
 */
static inline void pl_evict(struct pl_cache *cache, u32 slot)
{
	pl_slot_evict(cache, slot);
}

/*
 * Called before evicting @slot: it stays the page's slot, as a ghost, until
 * the page is requested or dropped or the policy calls pl_forget().
 */
static inline void pl_keep_ghost(struct pl_cache *cache, u32 slot)
{
	if (likely(slot < cache->fresh_slot && pl_resident(cache, slot)))
		cache->slots[slot].status |= PL_SLOT_GHOST;
}

/* Gives up a ghost, or takes back pl_keep_ghost(). Else it does nothing. */
static inline void pl_forget(struct pl_cache *cache, u32 slot)
{
	if (unlikely(slot >= cache->fresh_slot))
		cache->broken = "forgot a page that it never had";
	else if (cache->slots[slot].status == PL_SLOT_GHOST)
		pl_slot_release(cache, slot);
	else
		cache->slots[slot].status &= ~PL_SLOT_GHOST;
}

/* Defines pl_ID_policy from the initializers of a struct pl_policy_type. */
#define PL_POLICY(id, ...)						\
	extern const struct pl_policy_type pl_##id##_policy;		\
	static __attribute__((flatten)) size_t				\
	pl_##id##_serve(struct pl_cache *cache, const u32 *pages, size_t n) \
	{								\
		return pl_serve_pages(cache, &pl_##id##_policy, pages, n); \
	}								\
	const struct pl_policy_type pl_##id##_policy = {		\
		.abi = PL_POLICY_ABI,					\
		.owner = THIS_MODULE,					\
		.serve = pl_##id##_serve,				\
		__VA_ARGS__						\
	}

/*
 * Makes a plug-in of the policy that PL_POLICY(id, ...) defined: a kernel
 * module, or in user space a shared object that exports pl_plugin.
 */
#ifdef __KERNEL__
#define PL_PLUGIN(id)							\
	static int __init pl_plugin_init(void)				\
	{								\
		return pl_policy_register(&pl_##id##_policy);		\
	}								\
	static void __exit pl_plugin_exit(void)				\
	{								\
		pl_policy_unregister(&pl_##id##_policy);		\
	}								\
	module_init(pl_plugin_init);					\
	module_exit(pl_plugin_exit)
#else
#define PL_PLUGIN(id)							\
	extern const struct pl_policy_type *const pl_plugin;		\
	const struct pl_policy_type *const pl_plugin = &pl_##id##_policy
#endif

#endif /* _PAGELAB_POLICY_H */
