// SPDX-License-Identifier: GPL-2.0
/*
 * Smoothed-LRU: the chance that a page is resident falls linearly from age
 * k - i - 1 to age k + i. That is Step-LRU with a parameter drawn once, 0 with
 * weight 1 and each of 1 to i with weight 2 (Reineke and Salinger, Lemma 4).
 */
#include "step.h"

struct smoothed {
	struct step step;
	u32 draw; /* a fraction of 2^32, so that it outlasts a change of i */
};

static void smoothed_resize(struct pl_cache *cache, u32 old_capacity)
{
	struct smoothed *smoothed = cache->state;
	u32 ticket = (2ULL * step_param(cache) + 1) * smoothed->draw >> 32;

	step_set_i(cache, (ticket + 1) / 2);
}

static int smoothed_init(struct pl_cache *cache)
{
	struct smoothed *smoothed = cache->state;

	smoothed->draw = pl_random(&cache->rng) >> 32;
	smoothed_resize(cache, 0);
	return 0;
}

PL_POLICY(smoothed_lru,
	  .name = "smoothed-lru",
	  .description = "LRU whose hit probability fades over 2i ages",
	  .competitive = "(k - i)/(k - i - h + 1) if OPT has h <= k - i pages",
	  .smoothness = "(1, d((k + i)/(2i + 1) + 1))",
	  .randomized = true,
	  .params[STEP_I] = STEP_PARAM,
	  .state_size = sizeof(struct smoothed),
	  .init = smoothed_init,
	  .hit = step_hit,
	  .miss = step_miss,
	  .evict = step_evict,
	  .insert = step_insert,
	  .remove = step_remove,
	  .resize = smoothed_resize,
	  .describe = step_describe);
