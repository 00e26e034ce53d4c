/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine: an active cache, which decides what is resident, and shadows,
 * which get the same events and only count. An area runs one, and the tool
 * runs another on the area's recording to arrive at the same counts.
 *
 * A policy that joins starts from the active cache's pages, preloaded in the
 * order of their last use, and from the engine's seed.
 *
 * The caller serializes all calls on one engine.
 */
#ifndef _PAGELAB_ENGINE_H
#define _PAGELAB_ENGINE_H

#include <pagelab/serve.h>

#define PL_MAX_SHADOWS 32
#define PL_MAX_CACHES (1 + PL_MAX_SHADOWS)

/**
 * struct pl_config - a change of settings; 0 or NULL leaves one as it is
 * @capacity: in pages
 * @policy: the active policy
 * @shadows: a list for pl_spec_next(); "" or "none" for no shadows
 */
struct pl_config {
	u32 capacity;
	const char *policy;
	const char *shadows;
};

/**
 * struct pl_member - a policy's place in the engine
 * @cache: its cache, whose counts begin at the last pl_engine_restart()
 * @earlier: its counts before that
 */
struct pl_member {
	struct pl_cache *cache;
	struct pl_counts earlier;
};

/**
 * struct pl_engine - zeroed, with @seed and any observers set, it is ready for
 *	a first pl_engine_configure(), which needs a capacity and a policy
 * @seed: of every cache's generator
 * @active_observer: for the active cache, or NULL
 * @shadow_observer: for each shadow, or NULL
 * @nr_members: 1 + the number of shadows
 * @members: the active policy, then the shadows
 * @retired: counts of the policies that were active before
 * @clock: requests and preloaded pages so far
 * @last_use: by page, @clock at its last use
 * @nr_pages: length of @last_use
 */
struct pl_engine {
	u64 seed;
	struct pl_observer *active_observer;
	struct pl_observer *shadow_observer;
	unsigned int nr_members;
	struct pl_member members[PL_MAX_CACHES];
	struct pl_counts retired;
	u64 clock;
	u64 *last_use;
	u32 nr_pages;
};

static inline struct pl_cache *pl_engine_active(const struct pl_engine *engine)
{
	return engine->members[0].cache;
}

/*
 * Applies all of @config or, on an error, nothing. The policies that were
 * there shrink by their own rules before new ones join. A policy that stays
 * in its role keeps its state and its counts. May sleep.
 */
int pl_engine_configure(struct pl_engine *engine,
			const struct pl_config *config, struct pl_error *error);

/*
 * Makes every policy join anew, so that from here on the counts follow from
 * the settings, the seed and pl_engine_resident(). May sleep.
 */
int pl_engine_restart(struct pl_engine *engine, struct pl_error *error);
void pl_engine_destroy(struct pl_engine *engine);

/*
 * Returns the active cache's pages, least recently used first, for pl_free();
 * or NULL if there is no memory. May sleep.
 */
u32 *pl_engine_resident(const struct pl_engine *engine);

#define pl_for_each_member(member, engine)			\
	for (member = (engine)->members;			\
	     member < (engine)->members + (engine)->nr_members; member++)

/* These two are for the functions below. */
int pl_engine_grow(struct pl_engine *engine, u32 pages);

static inline void pl_engine_stamp(struct pl_engine *engine, const u32 *pages,
				   size_t n)
{
	while (n--)
		engine->last_use[*pages++] = ++engine->clock;
}

/* Like their pl_cache_*() namesakes, on every member. */
static inline int pl_engine_reserve(struct pl_engine *engine, u32 pages,
				    u32 requests)
{
	struct pl_member *member;

	if (unlikely(pages > engine->nr_pages) && pl_engine_grow(engine, pages))
		return -ENOMEM;
	pl_for_each_member(member, engine)
		if (pl_cache_reserve(member->cache, pages, requests))
			return -ENOMEM;
	return 0;
}

static inline void pl_engine_serve(struct pl_engine *engine, const u32 *pages,
				   size_t n)
{
	struct pl_member *member;

	pl_engine_stamp(engine, pages, n);
	pl_for_each_member(member, engine)
		__pl_cache_serve(member->cache, pages, n);
}

void pl_engine_serve_set(struct pl_engine *engine, const u32 *pages, size_t n);
void pl_engine_preload(struct pl_engine *engine, const u32 *pages, size_t n);
void pl_engine_drop(struct pl_engine *engine, u32 page);

/* Counts of one member since it took its role. */
struct pl_counts pl_member_counts(const struct pl_member *member);

/* Counts of all the policies that were ever active. */
struct pl_counts pl_engine_counts(const struct pl_engine *engine);

#endif /* _PAGELAB_ENGINE_H */
