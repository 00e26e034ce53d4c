/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Det-Step-LRU (Reineke and Salinger, "On the Smoothness of Paging
 * Algorithms", Proposition 1), on which step-lru and smoothed-lru are built.
 *
 * The k - i youngest pages are resident. So are i of the next 2i, the band;
 * the other i are ghosts. The paper starts from dummy pages and a uniformly
 * drawn set D of the ages in the band that are resident. Here the dummies are
 * whatever the band lacks of i resident pages and i ghosts, and D is drawn
 * bit by bit as they leave. A drop or a resize thus just leaves dummies.
 */
#ifndef _PL_POLICY_STEP_H
#define _PL_POLICY_STEP_H

#include <pagelab/list.h>

enum { STEP_YOUNG, STEP_BAND };
enum { STEP_I };

#define STEP_PARAM {							\
	.name = "i",							\
	.help = "ages from k - i to k + i - 1 may hit; at most k - 1 is used", \
	.initial = 1,							\
	.max = PL_MAX_CAPACITY,						\
}

struct step {
	struct pl_list lists[2];
	u32 ghosts; /* in the band */
	u32 i; /* below the capacity */
};

static inline u32 step_param(const struct pl_cache *cache)
{
	return min(pl_param(cache, STEP_I), cache->capacity - 1);
}

/* Young pages beyond k - i enter the band, and stay resident. */
static inline void step_age(struct pl_cache *cache)
{
	struct step *step = cache->state;
	struct pl_list *young = &step->lists[STEP_YOUNG];

	while (young->len > cache->capacity - step->i)
		pl_tagged_move(cache, young->oldest, STEP_BAND);
}

static inline void step_set_i(struct pl_cache *cache, u32 i)
{
	struct step *step = cache->state;

	step->i = i;
	step_age(cache);
}

static inline void step_remove(struct pl_cache *cache, u32 slot)
{
	struct step *step = cache->state;

	step->ghosts -= !pl_resident(cache, slot);
	pl_tagged_remove(cache, slot);
}

static inline void step_insert(struct pl_cache *cache, u32 slot)
{
	cache->slots[slot].tag = STEP_YOUNG;
	pl_tagged_insert(cache, slot);
	step_age(cache);
}

static inline void step_hit(struct pl_cache *cache, u32 slot)
{
	pl_tagged_remove(cache, slot);
	step_insert(cache, slot);
}

/* The page of age k + i - 1 leaves the band. Returns whether it had a frame. */
static inline bool step_retire(struct pl_cache *cache)
{
	struct step *step = cache->state;
	struct pl_list *band = &step->lists[STEP_BAND];
	u32 slot = band->oldest;
	bool resident;

	if (band->len < 2 * step->i)
		return pl_random_below(&cache->rng, 2 * step->i - band->len) +
		       band->len - step->ghosts < step->i;
	if (slot == PL_NONE || pl_protected(cache, slot))
		return false;
	resident = pl_resident(cache, slot);
	step_remove(cache, slot);
	if (resident)
		pl_evict(cache, slot);
	else
		pl_forget(cache, slot);
	return resident;
}

/* Unless the band gives up a frame, the page of age k - i - 1 does. */
static inline void step_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	struct step *step = cache->state;
	struct pl_list *young = &step->lists[STEP_YOUNG];
	u32 victim = young->oldest;

	if (ghost)
		step_remove(cache, slot);
	if (young->len < cache->capacity - step->i ||
	    (!ghost && step_retire(cache)) || pl_protected(cache, victim))
		return;
	if (step->ghosts < step->i) {
		pl_tagged_move(cache, victim, STEP_BAND);
		pl_keep_ghost(cache, victim);
		step->ghosts++;
	} else {
		pl_tagged_remove(cache, victim);
	}
	pl_evict(cache, victim);
}

/* Only a resize or a set gets here. The oldest page goes, with older ghosts. */
static inline u32 step_evict(struct pl_cache *cache)
{
	struct step *step = cache->state;
	u32 slot;

	while ((slot = pl_list_pop(cache, &step->lists[STEP_BAND]))) {
		if (pl_resident(cache, slot))
			return slot;
		step->ghosts--;
		pl_forget(cache, slot);
	}
	return pl_list_pop(cache, &step->lists[STEP_YOUNG]);
}

static inline void step_describe(const struct pl_cache *cache,
				 struct pl_view *view)
{
	const struct step *step = cache->state;

	pl_list_describe(cache, &step->lists[STEP_BAND], "band", view);
	pl_list_describe(cache, &step->lists[STEP_YOUNG], "young", view);
	view->value(view, "i", step->i);
}

#endif /* _PL_POLICY_STEP_H */
