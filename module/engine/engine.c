// SPDX-License-Identifier: GPL-2.0
/* Passing events to every member of an engine. */
#include <pagelab/engine.h>

int pl_engine_grow(struct pl_engine *engine, u32 pages)
{
	u32 len = pl_with_slack(pages, U32_MAX);

	if (pl_grow(&engine->last_use, engine->nr_pages, len,
		    sizeof(*engine->last_use)))
		return -ENOMEM;
	engine->nr_pages = len;
	return 0;
}

void pl_engine_serve_set(struct pl_engine *engine, const u32 *pages, size_t n)
{
	struct pl_member *member;

	pl_engine_stamp(engine, pages, n);
	pl_for_each_member(member, engine)
		pl_cache_serve_set(member->cache, pages, n);
}

void pl_engine_preload(struct pl_engine *engine, const u32 *pages, size_t n)
{
	struct pl_member *member;

	pl_engine_stamp(engine, pages, n);
	pl_for_each_member(member, engine)
		pl_cache_preload(member->cache, pages, n);
}

void pl_engine_drop(struct pl_engine *engine, u32 page)
{
	struct pl_member *member;

	pl_for_each_member(member, engine)
		pl_cache_drop(member->cache, page);
}

void pl_engine_destroy(struct pl_engine *engine)
{
	struct pl_member *member;

	pl_for_each_member(member, engine)
		pl_cache_destroy(member->cache);
	engine->nr_members = 0;
	pl_free(engine->last_use);
	engine->last_use = NULL;
	engine->nr_pages = 0;
}

struct pl_counts pl_member_counts(const struct pl_member *member)
{
	return pl_counts_add(member->earlier, member->cache->counts);
}

struct pl_counts pl_engine_counts(const struct pl_engine *engine)
{
	return pl_counts_add(engine->retired,
			     pl_member_counts(engine->members));
}

struct use {
	u64 time;
	u32 page;
};

static int compare_uses(const void *left, const void *right)
{
	const struct use *a = left, *b = right;

	return (a->time > b->time) - (a->time < b->time);
}

static void sort_resident(const struct pl_engine *engine, struct use *uses,
			  u32 *pages)
{
	const struct pl_cache *active = pl_engine_active(engine);
	u32 slot, i, n = 0;

	for (slot = PL_NONE + 1; slot < active->fresh_slot; slot++) {
		u32 page = active->slots[slot].page;

		if (active->slots[slot].status & PL_SLOT_RESIDENT)
			uses[n++] = (struct use){ engine->last_use[page], page };
	}
	sort(uses, n, sizeof(*uses), compare_uses, NULL);
	for (i = 0; i < n; i++)
		pages[i] = uses[i].page;
}

u32 *pl_engine_resident(const struct pl_engine *engine)
{
	u32 n = pl_engine_active(engine)->resident;
	struct use *uses = pl_calloc(n, sizeof(*uses));
	u32 *pages = uses ? pl_calloc(n, sizeof(*pages)) : NULL;

	if (pages)
		sort_resident(engine, uses, pages);
	pl_free(uses);
	return pages;
}
