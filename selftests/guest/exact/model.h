/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What an area should count. A model hears of each request from the test that
 * makes it, and never sees the kernel's events.
 */
#ifndef _PL_EXACT_MODEL_H
#define _PL_EXACT_MODEL_H

#include <pagelab/engine.h>

#include "naive.h"

#define PL_TEST_MAX_PAGES 128 /* page numbers are below this */
#define PL_TEST_MAX_SET 8

extern const char *const pl_test_textbook[4];

/* The position of @policy in pl_test_textbook, or -1. */
int pl_test_textbook_index(const char *policy);

/**
 * struct pl_test_model - an area, twice over
 * @engine: the engine in user space, which has every policy
 * @sets: requests are sets
 * @textbook: only textbook policies have been active, so the rest holds
 * @active: a naive reference for the active policies
 * @shadows: likewise for each of pl_test_textbook, counting from the restart
 */
struct pl_test_model {
	struct pl_engine engine;
	bool sets;
	bool textbook;
	struct pl_naive active;
	struct pl_naive shadows[ARRAY_SIZE(pl_test_textbook)];
};

void pl_test_model_init(struct pl_test_model *model,
			const struct pl_config *config, u64 seed, bool sets);
void pl_test_model_destroy(struct pl_test_model *model);

/* One system call's pages, at most PL_TEST_MAX_SET. */
void pl_test_model_request(struct pl_test_model *model, u32 page, u32 count);
void pl_test_model_drop(struct pl_test_model *model, u32 page, u32 count);
void pl_test_model_resize(struct pl_test_model *model, u32 capacity);
void pl_test_model_switch(struct pl_test_model *model, const char *policy);

/* A recording begins. */
void pl_test_model_restart(struct pl_test_model *model);

#endif /* _PL_EXACT_MODEL_H */
