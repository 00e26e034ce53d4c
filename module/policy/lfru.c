// SPDX-License-Identifier: GPL-2.0
/*
 * LFRU (Peserico, "Paging with Dynamic Memory Capacity"). It starts as LRU. If
 * the latest requests form a palindrome with more faults in its second half,
 * it turns into LFU; one with more faults in its first half turns it back.
 * LRU makes no palindrome of the first kind unless the capacity falls.
 *
 * The paper's pseudo-code switches from the next request on. Here the switch
 * governs the current request's eviction too, as its Theorem 3 needs.
 */
#include <pagelab/tally.h>

enum { LFRU_WINDOW };

#define LFRU_MAX_WINDOW 4096 /* a power of two */

struct lfru_request {
	u32 slot; /* PL_NONE once the page is dropped */
	u32 faults; /* before this request; it may wrap */
};

/*
 * A slot's uses are its requests in the window. While it has any, an evicted
 * page stays as a ghost, so that it is recognized.
 */
struct lfru {
	struct pl_tally tally;
	struct pl_list queue;
	bool by_count;
	u32 now; /* requests so far; it may wrap */
	u32 faults;
	u32 nr_palindromes;
	u16 palindromes[LFRU_MAX_WINDOW + 1]; /* lengths of those ending now */
	struct lfru_request history[LFRU_MAX_WINDOW];
};

struct lfru_node {
	struct pl_tally_node tally;
	struct pl_link link;
};

#define LFRU_CHAIN(cache) PL_NODE_CHAIN(cache, struct lfru_node, link)

/* The first of the last @n requests. */
static struct lfru_request *lfru_back(struct lfru *lfru, u32 n)
{
	return &lfru->history[(lfru->now - n) % LFRU_MAX_WINDOW];
}

static void lfru_record(struct pl_cache *cache, u32 slot, bool fault)
{
	struct lfru *lfru = cache->state;
	u32 expired = lfru_back(lfru, pl_param(cache, LFRU_WINDOW))->slot;

	cache->slots[slot].uses++;
	if (expired != PL_NONE && !--cache->slots[expired].uses)
		pl_forget(cache, expired);
	*lfru_back(lfru, 0) = (struct lfru_request){ slot, lfru->faults };
	lfru->now++;
	lfru->faults += fault;
}

/* Whether the palindrome of the last @len requests calls for a switch. */
static bool lfru_objects(struct lfru *lfru, u32 len)
{
	u32 first = lfru_back(lfru, len - len / 2)->faults -
		    lfru_back(lfru, len)->faults;
	u32 second = lfru->faults - lfru_back(lfru, len / 2)->faults;

	return lfru->by_count ? first > second : first < second;
}

/*
 * A palindrome that ends with this request encloses one that ended with the
 * last, be that a single request or none.
 */
static void lfru_request(struct pl_cache *cache, u32 slot, bool fault)
{
	struct lfru *lfru = cache->state;
	u32 i, n = lfru->nr_palindromes;
	bool flip = false;

	lfru_record(cache, slot, fault);
	lfru->palindromes[n++] = 1;
	lfru->palindromes[n++] = 0;
	lfru->nr_palindromes = 0;
	for (i = 0; i < n; i++) {
		u32 len = lfru->palindromes[i] + 2;

		if (len > pl_param(cache, LFRU_WINDOW) ||
		    lfru_back(lfru, len)->slot != slot)
			continue;
		lfru->palindromes[lfru->nr_palindromes++] = len;
		flip |= lfru_objects(lfru, len);
	}
	lfru->by_count ^= flip;
}

static void lfru_hit(struct pl_cache *cache, u32 slot)
{
	struct lfru *lfru = cache->state;

	lfru_request(cache, slot, false);
	pl_tally_raise(cache, &lfru->tally, slot);
	pl_chain_remove(LFRU_CHAIN(cache), &lfru->queue, slot);
	pl_chain_push(LFRU_CHAIN(cache), &lfru->queue, slot);
}

static void lfru_miss(struct pl_cache *cache, u32 slot, bool ghost)
{
	lfru_request(cache, slot, true);
}

static void lfru_unlink(struct pl_cache *cache, u32 slot)
{
	struct lfru *lfru = cache->state;

	pl_tally_remove(cache, &lfru->tally, slot);
	pl_chain_remove(LFRU_CHAIN(cache), &lfru->queue, slot);
}

static u32 lfru_evict(struct pl_cache *cache)
{
	struct lfru *lfru = cache->state;
	u32 slot = lfru->by_count ?
		pl_tally_victim(cache, &lfru->tally) :
		pl_chain_victim(cache, LFRU_CHAIN(cache), &lfru->queue);

	lfru_unlink(cache, slot);
	if (cache->slots[slot].uses)
		pl_keep_ghost(cache, slot);
	return slot;
}

static void lfru_insert(struct pl_cache *cache, u32 slot)
{
	struct lfru *lfru = cache->state;

	pl_tally_add(cache, &lfru->tally, slot);
	pl_chain_push(LFRU_CHAIN(cache), &lfru->queue, slot);
}

static void lfru_remove(struct pl_cache *cache, u32 slot)
{
	struct lfru *lfru = cache->state;
	u32 back;

	if (pl_resident(cache, slot))
		lfru_unlink(cache, slot);
	for (back = 1; cache->slots[slot].uses; back++) {
		if (lfru_back(lfru, back)->slot == slot) {
			lfru_back(lfru, back)->slot = PL_NONE;
			cache->slots[slot].uses--;
		}
	}
}

static void lfru_describe(const struct pl_cache *cache, struct pl_view *view)
{
	const struct lfru *lfru = cache->state;
	u32 slot;

	if (lfru->by_count) {
		pl_tally_describe(cache, &lfru->tally, view);
		return;
	}
	view->group(view, "by recency");
	pl_chain_for_each(slot, LFRU_CHAIN(cache), &lfru->queue)
		view->page(view, slot, 0);
}

PL_POLICY(lfru,
	  .name = "lfru",
	  .description = "LRU that turns into LFU and back on palindromes",
	  .competitive = "k at constant capacity; else not competitive",
	  .smoothness = "(1, d(k + 1)) at constant capacity",
	  .params[LFRU_WINDOW] = {
		.name = "window",
		.help = "requests in the longest palindrome that counts",
		.initial = 256,
		.min = 2,
		.max = LFRU_MAX_WINDOW,
	  },
	  .state_size = sizeof(struct lfru),
	  .node_size = sizeof(struct lfru_node),
	  .hit = lfru_hit,
	  .miss = lfru_miss,
	  .evict = lfru_evict,
	  .insert = lfru_insert,
	  .remove = lfru_remove,
	  .describe = lfru_describe);
