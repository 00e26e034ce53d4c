// SPDX-License-Identifier: GPL-2.0
#include "area.h"
#include "model.h"

#define NR_TEXTBOOK ARRAY_SIZE(pl_test_textbook)

const char *const pl_test_textbook[] = { "lru", "fifo", "fwf", "clock" };

int pl_test_textbook_index(const char *policy)
{
	int i = NR_TEXTBOOK;

	while (i-- && strcmp(pl_test_textbook[i], policy))
		;
	return i;
}

static void configure(struct pl_test_model *model, struct pl_config config)
{
	struct pl_error error;

	pl_test_require(!pl_engine_configure(&model->engine, &config, &error),
			error.text);
}

void pl_test_model_init(struct pl_test_model *model,
			const struct pl_config *config, u64 seed, bool sets)
{
	size_t i;

	*model = (struct pl_test_model){
		.engine.seed = seed,
		.sets = sets,
		.textbook = pl_test_textbook_index(config->policy) >= 0,
	};
	configure(model, *config);
	pl_naive_init(&model->active, model->textbook ? config->policy : "lru",
		      config->capacity);
	for (i = 0; i < NR_TEXTBOOK; i++)
		pl_naive_init(&model->shadows[i], pl_test_textbook[i],
			      config->capacity);
}

void pl_test_model_destroy(struct pl_test_model *model)
{
	size_t i;

	pl_engine_destroy(&model->engine);
	pl_naive_destroy(&model->active);
	for (i = 0; i < NR_TEXTBOOK; i++)
		pl_naive_destroy(&model->shadows[i]);
}

/* The active policy's reference and then the shadows', or NULL after them. */
static struct pl_naive *naive(struct pl_test_model *model, size_t i)
{
	return !i ? &model->active :
	       i <= NR_TEXTBOOK ? &model->shadows[i - 1] : NULL;
}

static void request_naive(struct pl_naive *cache, u32 page, u32 count, bool sets)
{
	unsigned long long set[PL_TEST_MAX_SET];
	u32 i, len;

	for (; count; page += len, count -= len) {
		len = sets ? min_t(u32, count, cache->capacity) : 1;
		for (i = 0; i < len; i++)
			set[i] = page + i;
		if (sets)
			pl_naive_request_set(cache, set, len);
		else
			pl_naive_request(cache, page);
	}
}

void pl_test_model_request(struct pl_test_model *model, u32 page, u32 count)
{
	u32 i, pages[PL_TEST_MAX_SET];

	for (i = 0; i < count; i++)
		pages[i] = page + i;
	pl_test_require(!pl_engine_reserve(&model->engine, PL_TEST_MAX_PAGES, count),
			"pl_engine_reserve");
	if (model->sets)
		pl_engine_serve_set(&model->engine, pages, count);
	else
		pl_engine_serve(&model->engine, pages, count);
	for (i = 0; naive(model, i); i++)
		request_naive(naive(model, i), page, count, model->sets);
}

void pl_test_model_drop(struct pl_test_model *model, u32 page, u32 count)
{
	size_t i;

	for (; count--; page++) {
		pl_engine_drop(&model->engine, page);
		for (i = 0; naive(model, i); i++)
			pl_naive_drop(naive(model, i), page);
	}
}

void pl_test_model_resize(struct pl_test_model *model, u32 capacity)
{
	size_t i;

	configure(model, (struct pl_config){ .capacity = capacity });
	for (i = 0; naive(model, i); i++)
		pl_naive_resize(naive(model, i), capacity);
}

void pl_test_model_switch(struct pl_test_model *model, const char *policy)
{
	configure(model, (struct pl_config){ .policy = policy });
	model->textbook &= pl_test_textbook_index(policy) >= 0;
	if (model->textbook)
		pl_naive_switch(&model->active, policy);
}

static int compare_use(const void *left, const void *right)
{
	const struct pl_naive_frame *a = left, *b = right;

	return (a->used > b->used) - (a->used < b->used);
}

/* The shadow begins anew with the active policy's pages, oldest first. */
static void rejoin(struct pl_naive *shadow, const char *policy,
		   const struct pl_naive *active)
{
	struct pl_naive_frame frames[active->resident + 1];
	size_t i;

	memcpy(frames, active->frames, active->resident * sizeof(*frames));
	qsort(frames, active->resident, sizeof(*frames), compare_use);
	pl_naive_destroy(shadow);
	pl_naive_init(shadow, policy, active->capacity);
	for (i = 0; i < active->resident; i++)
		pl_naive_request(shadow, frames[i].page);
	shadow->faults = 0;
}

void pl_test_model_restart(struct pl_test_model *model)
{
	struct pl_error error;
	size_t i;

	pl_test_require(!pl_engine_restart(&model->engine, &error), error.text);
	if (!model->textbook)
		return;
	pl_naive_switch(&model->active,
			pl_engine_active(&model->engine)->spec.text);
	for (i = 0; i < NR_TEXTBOOK; i++)
		rejoin(&model->shadows[i], pl_test_textbook[i], &model->active);
}
