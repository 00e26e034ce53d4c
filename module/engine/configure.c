// SPDX-License-Identifier: GPL-2.0
/*
 * Changing an engine's capacity and members. All that can fail is done on a
 * plan first; the engine changes only once the plan is complete.
 */
#include <pagelab/engine.h>

/**
 * struct plan - the engine as it will be
 * @capacity: in pages
 * @nr_members: as in the engine
 * @members: likewise; a cache that is not the engine's yet is the plan's own
 * @resident: from pl_engine_resident(), if any policy joins a running engine
 * @nr_resident: length of @resident
 */
struct plan {
	u32 capacity;
	unsigned int nr_members;
	struct pl_member members[PL_MAX_CACHES];
	u32 *resident;
	u32 nr_resident;
};

static bool has_cache(const struct pl_member *members, unsigned int n,
		      const struct pl_cache *cache)
{
	while (n--)
		if (members[n].cache == cache)
			return true;
	return false;
}

static const struct pl_member *find_member(const struct pl_member *members,
					   unsigned int from, unsigned int to,
					   const struct pl_spec *spec)
{
	for (; from < to; from++)
		if (pl_spec_equal(&members[from].cache->spec, spec))
			return &members[from];
	return NULL;
}

static int plan_new(struct plan *plan, const struct pl_engine *engine,
		    const char *policy, struct pl_error *error)
{
	const struct pl_cache *active = pl_engine_active(engine);
	struct pl_cache *cache;
	int ret;

	ret = pl_cache_create(&cache, policy, plan->capacity, engine->seed,
			      error);
	if (ret)
		return ret;
	plan->members[plan->nr_members++].cache = cache;
	if (!active)
		return 0;

	if (!plan->resident) {
		plan->resident = pl_engine_resident(engine);
		plan->nr_resident = active->resident;
	}
	if (!plan->resident ||
	    pl_cache_reserve(cache, engine->nr_pages,
			     min(active->resident, plan->capacity)))
		return pl_fail(error, -ENOMEM, "out of memory");
	return 0;
}

static int plan_kept(struct plan *plan, const struct pl_member *member,
		     struct pl_error *error)
{
	plan->members[plan->nr_members++] = *member;
	return pl_spec_allows(&member->cache->spec, plan->capacity, error);
}

/* Adds the active policy if the plan is empty, else a shadow. */
static int plan_named(struct plan *plan, const struct pl_engine *engine,
		      const char *text, size_t len, struct pl_error *error)
{
	bool shadow = plan->nr_members;
	const struct pl_member *old;
	struct pl_spec spec;
	int ret;

	if (plan->nr_members == PL_MAX_CACHES)
		return pl_fail(error, -E2BIG, "there can be at most %d shadows",
			       PL_MAX_SHADOWS);
	ret = pl_spec_parse(&spec, text, len, error);
	if (ret)
		return ret;

	old = find_member(engine->members, shadow,
			  shadow ? engine->nr_members : !!engine->nr_members,
			  &spec);
	if (find_member(plan->members, 1, plan->nr_members, &spec))
		ret = pl_fail(error, -EINVAL, "shadow %s is listed twice",
			      spec.text);
	else if (old)
		ret = plan_kept(plan, old, error);
	else
		ret = plan_new(plan, engine, spec.text, error);
	pl_spec_put(&spec);
	return ret;
}

static int plan_active(struct plan *plan, const struct pl_engine *engine,
		       const char *policy, struct pl_error *error)
{
	const char *name;
	size_t len, more;

	if (!policy && engine->nr_members)
		return plan_kept(plan, &engine->members[0], error);
	name = policy ? pl_spec_next(&policy, &len) : NULL;
	if (!name || pl_spec_next(&policy, &more))
		return pl_fail(error, -EINVAL,
			       "name exactly one active policy; others can be shadows");
	return plan_named(plan, engine, name, len, error);
}

static int plan_shadows(struct plan *plan, const struct pl_engine *engine,
			const char *shadows, struct pl_error *error)
{
	const char *name;
	unsigned int i;
	int ret = 0;
	size_t len;

	if (!shadows) {
		for (i = 1; i < engine->nr_members && !ret; i++)
			ret = plan_kept(plan, &engine->members[i], error);
		return ret;
	}
	while (!ret && (name = pl_spec_next(&shadows, &len)))
		if (len != 4 || strncasecmp(name, "none", len))
			ret = plan_named(plan, engine, name, len, error);
	return ret;
}

static void resize_members(struct pl_engine *engine, struct plan *plan)
{
	struct pl_cache *active = pl_engine_active(engine);
	unsigned int i;
	u32 n = 0;

	for (i = 0; i < engine->nr_members; i++) {
		struct pl_cache *cache = engine->members[i].cache;

		if (has_cache(plan->members, plan->nr_members, cache) ||
		    (cache == active && plan->capacity < cache->capacity))
			pl_cache_resize(cache, plan->capacity);
	}

	for (i = 0; i < plan->nr_resident; i++)
		if (pl_cache_holds(active, plan->resident[i]))
			plan->resident[n++] = plan->resident[i];
	plan->nr_resident = n;
}

/* New members take their pages before old ones let go, so none is forgotten. */
static void commit(struct pl_engine *engine, struct plan *plan)
{
	unsigned int i;

	resize_members(engine, plan);
	for (i = 0; i < plan->nr_members; i++) {
		struct pl_cache *cache = plan->members[i].cache;

		if (has_cache(engine->members, engine->nr_members, cache))
			continue;
		cache->observer = i ? engine->shadow_observer :
				      engine->active_observer;
		pl_cache_preload(cache, plan->resident, plan->nr_resident);
	}

	for (i = 0; i < PL_MAX_CACHES; i++)
		swap(engine->members[i], plan->members[i]);
	swap(engine->nr_members, plan->nr_members);
}

/* Frees the caches that are not the engine's: new ones, or after commit() old. */
static void free_plan(struct plan *plan, const struct pl_engine *engine)
{
	unsigned int i;

	for (i = 0; i < plan->nr_members; i++)
		if (!has_cache(engine->members, engine->nr_members,
			       plan->members[i].cache))
			pl_cache_destroy(plan->members[i].cache);
	pl_free(plan->resident);
	pl_free(plan);
}

/* Keeps the counts of an active policy that commit() replaced. */
static void retire(struct pl_engine *engine, const struct plan *plan)
{
	const struct pl_member *old = &plan->members[0];

	if (old->cache && old->cache != pl_engine_active(engine))
		engine->retired = pl_counts_add(engine->retired,
						pl_member_counts(old));
}

int pl_engine_configure(struct pl_engine *engine,
			const struct pl_config *config, struct pl_error *error)
{
	struct plan *plan = pl_calloc(1, sizeof(*plan));
	int ret;

	if (!plan)
		return pl_fail(error, -ENOMEM, "out of memory");
	plan->capacity = config->capacity;
	if (!plan->capacity && engine->nr_members)
		plan->capacity = pl_engine_active(engine)->capacity;

	ret = plan_active(plan, engine, config->policy, error);
	if (!ret)
		ret = plan_shadows(plan, engine, config->shadows, error);
	if (!ret) {
		commit(engine, plan);
		retire(engine, plan);
	}
	free_plan(plan, engine);
	return ret;
}

int pl_engine_restart(struct pl_engine *engine, struct pl_error *error)
{
	struct plan *plan = pl_calloc(1, sizeof(*plan));
	unsigned int i;
	int ret = 0;

	if (!plan)
		return pl_fail(error, -ENOMEM, "out of memory");
	plan->capacity = pl_engine_active(engine)->capacity;
	for (i = 0; i < engine->nr_members && !ret; i++) {
		const struct pl_member *member = &engine->members[i];

		plan->members[i].earlier = pl_member_counts(member);
		ret = plan_new(plan, engine, member->cache->spec.text, error);
	}
	if (!ret)
		commit(engine, plan);
	free_plan(plan, engine);
	return ret;
}
