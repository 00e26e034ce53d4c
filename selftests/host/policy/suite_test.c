// SPDX-License-Identifier: GPL-2.0
/* What must hold for every policy, whatever its rule. */
#include <kselftest_harness.h>
#include <pagelab/engine.h>

#include "drive.h"

/* Every built-in policy is tested with its defaults, and these besides. */
static const char *const variants[] = {
	"clock:insert=0", "random:eager=1", "lfru:window=2", "lfru:window=4096",
	"step-lru:i=0", "step-lru:i=5", "step-lru:i=1000000", "smoothed-lru:i=7",
	"s3fifo:small=0:ghost=0:promote=1", "s3fifo:small=100:ghost=100:promote=3",
	"2q:in=0:out=0", "2q:in=100:out=100", "lirs:hir=30", "lirs:hir=100",
};

static const char *policy_at(size_t i)
{
	size_t builtins = 0;

	while (pl_builtin_policies[builtins])
		builtins++;
	if (i < builtins)
		return pl_builtin_policies[i]->name;
	return i - builtins < ARRAY_SIZE(variants) ? variants[i - builtins] : NULL;
}

#define for_each_policy(policy) \
	for (size_t _i = 0; (policy = policy_at(_i)); _i++)

static const u32 capacities[] = { 1, 2, 3, 8, 50, 300, 900 };

#define MAX_SET 12
#define MAX_PAGES 8192

struct event {
	enum { REQUEST, SET, DROP, RESIZE } type;
	u32 n; /* pages, or the capacity */
	u32 pages[MAX_SET];
};

static struct event next_event(struct pl_rng *rng, u32 page, u32 capacity,
			       u32 nr_pages)
{
	struct event event = { REQUEST, 1, { page } };
	u32 i, dice = pl_random_below(rng, 100 + 4 * capacity);

	if (dice < 2) {
		event.type = RESIZE;
		event.n = pl_random_below(rng, 4) ?
			1 + pl_random_below(rng, capacity) : 1;
	} else if (dice < 6) {
		event.type = RESIZE;
		event.n = capacity;
	} else if (dice % 16 == 0) {
		event.type = DROP;
	} else if (dice % 16 == 1) {
		event.type = SET;
		event.n = 1 + pl_random_below(rng, min_t(u32, nr_pages, MAX_SET));
		for (i = 0; i < event.n; i++)
			event.pages[i] = (page + i) % nr_pages;
	}
	return event;
}

static void apply(struct pl_cache *cache, const struct event *event)
{
	if (event->type == RESIZE)
		pl_cache_resize(cache, event->n);
	else if (event->type == DROP)
		pl_cache_drop(cache, event->pages[0]);
	else if (event->type == SET)
		pl_cache_serve_set(cache, event->pages, event->n);
	else
		pl_cache_serve(cache, event->pages, 1);
}

/* A one-to-one renaming of the pages below MAX_PAGES. */
static struct event renamed(struct event event)
{
	u32 i;

	for (i = 0; i < MAX_SET; i++)
		event.pages[i] = (event.pages[i] * 2654435761U + 77) % MAX_PAGES;
	return event;
}

struct census {
	struct pl_view view;
	const struct pl_cache *cache;
	u32 resident;
	u32 strays;
};

static void census_group(struct pl_view *view, const char *name)
{
}

static void census_value(struct pl_view *view, const char *name, u64 value)
{
}

static void census_page(struct pl_view *view, u32 slot, u32 uses)
{
	struct census *census = container_of(view, struct census, view);
	u8 status = census->cache->slots[slot].status;

	census->resident += status == PL_SLOT_RESIDENT;
	census->strays += status != PL_SLOT_RESIDENT && status != PL_SLOT_GHOST;
}

/* Returns what is wrong with @cache after @event, or NULL. */
static const char *inspect(const struct pl_cache *cache,
			   const struct event *event)
{
	struct census census = {
		.view = { census_group, census_page, census_value },
		.cache = cache,
	};
	u32 i;

	if (cache->deposed.type)
		return "it misbehaved";
	if (cache->resident > cache->capacity)
		return "it holds too many pages";
	if (event->type <= SET && event->n <= cache->capacity)
		for (i = 0; i < event->n; i++)
			if (!pl_cache_holds(cache, event->pages[i]))
				return "a requested page is not resident";
	if (event->type != RESIZE)
		return NULL;
	cache->spec.type->describe(cache, &census.view);
	if (census.strays || census.resident != cache->resident)
		return "it describes other pages than it has";
	return NULL;
}

/*
 * The twin gets the same events under other names, and reserves memory request
 * by request as the kernel does. Neither may change a decision.
 */
static const char *run_twins(const char *policy, u32 capacity, u64 seed)
{
	u32 nr_pages = capacity * (2 + seed % 3 * 2) + 1, warm = seed % 2 * capacity;
	struct sequence sequence = mixture(seed, 3000 + 20 * capacity, nr_pages);
	struct pl_cache *cache = new_cache(policy, capacity, nr_pages, seed);
	struct pl_cache *twin = new_cache(policy, capacity, 0, seed);
	struct pl_rng rng = { ~seed };
	const char *wrong = NULL;
	size_t i;

	for (i = 0; i < sequence.len && !wrong; i++) {
		struct event event = next_event(&rng, sequence.pages[i], capacity,
						nr_pages), other;

		if (i < warm)
			event = (struct event){ REQUEST, 1, { i } };
		other = renamed(event);
		if (pl_cache_reserve(twin, MAX_PAGES, MAX_SET))
			return "out of memory";
		if (i < warm) {
			pl_cache_preload(cache, event.pages, 1);
			pl_cache_preload(twin, other.pages, 1);
		} else {
			apply(cache, &event);
			apply(twin, &other);
		}
		wrong = inspect(cache, &event);
		if (memcmp(&cache->counts, &twin->counts, sizeof(twin->counts)))
			wrong = "names or reservations changed a count";
	}

	for (i = 0; i < nr_pages; i++)
		pl_cache_drop(cache, i);
	if (!wrong && (cache->used_slots || cache->deposed.type))
		wrong = "it did not let go of dropped pages";
	pl_cache_destroy(twin);
	pl_cache_destroy(cache);
	pl_free(sequence.pages);
	return wrong;
}

TEST(survives_sets_drops_and_resizes_under_any_names)
{
	const char *policy, *wrong;

	for_each_policy(policy) {
		for (u32 run = 0; run < 6 * ARRAY_SIZE(capacities); run++) {
			u32 capacity = capacities[run / 6];

			wrong = run_twins(policy, capacity, run);
			ASSERT_EQ(NULL, wrong)
				TH_LOG("%s at %u, seed %u: %s", policy, capacity,
				       run, wrong);
		}
	}
}

TEST(none_beats_opt)
{
	const char *policy;

	for (u32 run = 0; run < 4 * ARRAY_SIZE(capacities); run++) {
		u32 k = capacities[run / 4];
		struct sequence sequence = mixture(run, 4000, k + 1 + run % 4 * k);
		u64 opt = faults("opt", k, &sequence, 0);

		for_each_policy(policy) {
			ASSERT_GE(faults(policy, k, &sequence, run), opt)
				TH_LOG("%s at %u, seed %u", policy, k, run);
		}
	}
}

TEST(only_the_seed_of_a_randomized_policy_matters)
{
	struct sequence sequence = mixture(1, 20000, 400);

	for (size_t i = 0; pl_builtin_policies[i]; i++) {
		const struct pl_policy_type *type = pl_builtin_policies[i];
		struct sample sample = sample_faults(type->name, 20, &sequence, 8);

		if (!type->randomized) {
			EXPECT_EQ(0, sample_error(&sample) > 1e-3)
				TH_LOG("%s", type->name);
		}
		EXPECT_EQ(faults(type->name, 20, &sequence, 5),
			  faults(type->name, 20, &sequence, 5));
	}
}

/*
 * However many pages go by, a policy remembers about 2k of them or a window's
 * worth.
 */
TEST(ghosts_are_bounded)
{
	struct sequence sequence = mixture(3, 60000, 20000);
	const u32 k = 200;

	for (size_t i = 0; pl_builtin_policies[i]; i++) {
		const char *policy = pl_builtin_policies[i]->name;
		struct pl_cache *cache = new_cache(policy, k, 20000, 1);

		pl_cache_serve(cache, sequence.pages, sequence.len);
		EXPECT_LE(cache->fresh_slot, 3 * k + 64)
			TH_LOG("%s", policy);
		pl_cache_destroy(cache);
	}
}

static void run_engine(struct __test_metadata *_metadata, const char *policy,
		       const struct sequence *sequence)
{
	struct pl_config config = { 40, policy, "fifo" };
	struct pl_engine engine = { .seed = 9 };
	struct pl_error error;
	u32 resident;

	ASSERT_EQ(0, pl_engine_configure(&engine, &config, &error));
	ASSERT_EQ(0, pl_engine_reserve(&engine, 200, 200));
	pl_engine_serve(&engine, sequence->pages, sequence->len);
	EXPECT_EQ(faults(policy, 40, sequence, 9), pl_engine_counts(&engine).faults);

	resident = pl_engine_active(&engine)->resident;
	config = (struct pl_config){ .policy = "clock:insert=1", .shadows = policy };
	ASSERT_EQ(0, pl_engine_configure(&engine, &config, &error));
	EXPECT_EQ(resident, engine.members[1].cache->resident);

	config = (struct pl_config){ .policy = policy };
	ASSERT_EQ(0, pl_engine_configure(&engine, &config, &error));
	ASSERT_EQ(0, pl_engine_restart(&engine, &error));
	ASSERT_EQ(0, pl_engine_reserve(&engine, 200, 200));
	pl_engine_serve(&engine, sequence->pages, sequence->len);
	EXPECT_EQ(NULL, pl_engine_active(&engine)->deposed.type);
	EXPECT_EQ(engine.members[0].cache->counts.faults,
		  engine.members[1].cache->counts.faults);
	pl_engine_destroy(&engine);
}

TEST(counts_alike_as_active_policy_and_as_shadow_across_switches)
{
	struct sequence sequence = mixture(4, 5000, 200);
	const char *policy;

	for_each_policy(policy) {
		run_engine(_metadata, policy, &sequence);
		ASSERT_TRUE(__test_passed(_metadata))
			TH_LOG("%s", policy);
	}
}

TEST_HARNESS_MAIN
