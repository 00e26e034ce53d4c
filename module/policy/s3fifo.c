// SPDX-License-Identifier: GPL-2.0
/*
 * S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi, 2023). A new page enters a small
 * queue. At its end it moves to the main queue if it was hit twice, and else
 * becomes a ghost, whose next request admits it to the main queue. There each
 * hit, up to three, buys another round.
 */
#include <pagelab/ghost.h>

enum { S3_SMALL, S3_MAIN, S3_GHOST }; /* tags */
enum { S3_SMALL_PERCENT, S3_GHOST_PERCENT, S3_PROMOTE };

#define S3_MAX_USES 3

struct s3fifo {
	struct pl_list lists[3];
	u32 max_main;
	u32 max_ghosts;
};

static void s3fifo_resize(struct pl_cache *cache, u32 old_capacity)
{
	struct s3fifo *s3 = cache->state;

	s3->max_main = cache->capacity -
		       pl_percent(cache, pl_param(cache, S3_SMALL_PERCENT));
	s3->max_ghosts = pl_percent(cache, pl_param(cache, S3_GHOST_PERCENT));
	pl_ghost_trim(cache, &s3->lists[S3_GHOST], s3->max_ghosts);
}

static int s3fifo_init(struct pl_cache *cache)
{
	s3fifo_resize(cache, 0);
	return 0;
}

static void s3fifo_hit(struct pl_cache *cache, u32 slot)
{
	cache->slots[slot].uses += cache->slots[slot].uses < S3_MAX_USES;
}

static void s3fifo_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	if (!ghost)
		return;
	pl_tagged_remove(cache, slot);
	cache->slots[slot].tag = S3_MAIN;
}

/* Each of these returns PL_NONE if its queue has no victim. */
static u32 s3fifo_evict_small(struct pl_cache *cache)
{
	struct s3fifo *s3 = cache->state;
	u32 slot;

	while ((slot = pl_list_pop(cache, &s3->lists[S3_SMALL]))) {
		u32 uses = cache->slots[slot].uses;

		cache->slots[slot].uses = 0;
		if (uses < pl_param(cache, S3_PROMOTE)) {
			pl_ghost_add(cache, slot, S3_GHOST);
			pl_ghost_trim(cache, &s3->lists[S3_GHOST],
				      s3->max_ghosts);
			break;
		}
		cache->slots[slot].tag = S3_MAIN;
		pl_list_push(cache, &s3->lists[S3_MAIN], slot);
	}
	return slot;
}

static u32 s3fifo_evict_main(struct pl_cache *cache)
{
	struct s3fifo *s3 = cache->state;
	u32 slot;

	while ((slot = pl_list_pop(cache, &s3->lists[S3_MAIN])) &&
	       cache->slots[slot].uses) {
		cache->slots[slot].uses--;
		pl_list_push(cache, &s3->lists[S3_MAIN], slot);
	}
	return slot;
}

static u32 s3fifo_evict(struct pl_cache *cache)
{
	struct s3fifo *s3 = cache->state;
	u32 slot = PL_NONE;

	if (s3->lists[S3_MAIN].len > s3->max_main)
		slot = s3fifo_evict_main(cache);
	return slot ?: s3fifo_evict_small(cache) ?: s3fifo_evict_main(cache);
}

static void s3fifo_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct s3fifo *s3 = cache->state;

	pl_list_describe(cache, &s3->lists[S3_SMALL], "small", view);
	pl_list_describe(cache, &s3->lists[S3_MAIN], "main", view);
	pl_list_describe(cache, &s3->lists[S3_GHOST], "ghosts", view);
}

PL_POLICY(s3fifo,
	  .name = "s3fifo",
	  .description = "three FIFO queues; a small one filters out one-time pages",
	  .params[S3_SMALL_PERCENT] = {
		.name = "small",
		.help = "the small queue, in percent of the capacity",
		.initial = 10,
		.max = 100,
	  },
	  .params[S3_GHOST_PERCENT] = {
		.name = "ghost",
		.help = "ghosts, in percent of the capacity",
		.initial = 90,
		.max = 100,
	  },
	  .params[S3_PROMOTE] = {
		.name = "promote",
		.help = "hits that take a page from the small to the main queue",
		.initial = 2,
		.min = 1,
		.max = S3_MAX_USES,
	  },
	  .state_size = sizeof(struct s3fifo),
	  .init = s3fifo_init,
	  .hit = s3fifo_hit,
	  .miss = s3fifo_miss,
	  .evict = s3fifo_evict,
	  .insert = pl_tagged_insert,
	  .remove = pl_tagged_remove,
	  .resize = s3fifo_resize,
	  .describe = s3fifo_describe);
