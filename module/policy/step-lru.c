// SPDX-License-Identifier: GPL-2.0
/*
 * Step-LRU: a page of an age below k - i is resident, and one of an age below
 * k + i is with probability 1/2.
 */
#include "step.h"

static void step_lru_resize(struct pl_cache *cache, u32 old_capacity)
{
	step_set_i(cache, step_param(cache));
}

static int step_lru_init(struct pl_cache *cache)
{
	step_lru_resize(cache, 0);
	return 0;
}

PL_POLICY(step_lru,
	  .name = "step-lru",
	  .description = "LRU that keeps half of the pages aged k - i to k + i - 1",
	  .competitive = "(k - i)/(k - i - h + 1) if OPT has h <= k - i pages",
	  .smoothness = "(1, d(k + 1))",
	  .randomized = true,
	  .params[STEP_I] = STEP_PARAM,
	  .state_size = sizeof(struct step),
	  .init = step_lru_init,
	  .hit = step_hit,
	  .miss = step_miss,
	  .evict = step_evict,
	  .insert = step_insert,
	  .remove = step_remove,
	  .resize = step_lru_resize,
	  .describe = step_describe);
