// SPDX-License-Identifier: GPL-2.0
/*
 * For every policy, the kernel's count is the replayed count, and also that of
 * a model which was told of the requests directly.
 */
#include "live/control.h"
#include "recorder.h"
#include "trial.h"

#include <kselftest_harness.h>

#define CAPACITY 16
#define STEPS 60

#define GET(...) pl_test_area_get(&trial->area, __VA_ARGS__)

FIXTURE(exact) {
	struct pl_trial trial;
	char policies[PL_MAX_SHADOWS][PL_SPEC_LEN];
	size_t count;
};

FIXTURE_VARIANT(exact) {
	bool read_only;
	bool sets;
};

FIXTURE_VARIANT_ADD(exact, reads) { .read_only = true };
FIXTURE_VARIANT_ADD(exact, writes_and_drops) {};
FIXTURE_VARIANT_ADD(exact, sets) { .sets = true };

FIXTURE_SETUP(exact)
{
	self->count = pl_trial_policies(self->policies);
	ASSERT_LE(ARRAY_SIZE(pl_test_textbook), self->count);
	pl_trial_init(&self->trial, variant->read_only);
}

FIXTURE_TEARDOWN(exact)
{
	pl_test_area_destroy(&self->trial.area);
}

/* The kernel agrees with the model, and holds no more than it may. */
static void check_area(struct __test_metadata *_metadata, struct pl_trial *trial)
{
	const struct pl_test_model *model = &trial->model;
	struct pl_counts counts = pl_engine_counts(&model->engine);
	u32 resident = pl_engine_active(&model->engine)->resident;

	ASSERT_EQ(counts.requests, GET("stats/requests"));
	ASSERT_EQ(counts.faults, GET("stats/faults"));
	ASSERT_EQ(counts.evictions, GET("stats/evictions"));
	ASSERT_EQ(resident, GET("resident_pages"));
	ASSERT_GE(GET("capacity_pages"), resident);
	ASSERT_EQ(resident, pl_trial_cached_pages(trial->area.mountpoint));
	if (model->textbook)
		ASSERT_EQ(model->active.faults, counts.faults);
	if (!trial->read_only)
		return;
	ASSERT_EQ(counts.faults, GET("stats/lower_reads"));
	ASSERT_EQ(0, GET("stats/refaults") + GET("stats/lower_writes"));
	ASSERT_EQ(0, pl_trial_cached_pages(trial->area.lower));
}

/* Work at several sizes, and under @other for a while. */
static void exercise(struct __test_metadata *_metadata, struct pl_trial *trial,
		     const char *policy, const char *other)
{
	pl_trial_work(trial, STEPS);
	pl_trial_resize(trial, 5);
	check_area(_metadata, trial);
	pl_trial_work(trial, STEPS / 2);
	pl_trial_resize(trial, 1);
	pl_trial_work(trial, STEPS / 6);
	pl_trial_resize(trial, 2 * CAPACITY);
	pl_trial_work(trial, STEPS);
	pl_trial_switch(trial, other);
	pl_trial_work(trial, STEPS / 2);
	pl_trial_switch(trial, policy);
	pl_trial_resize(trial, CAPACITY);
	pl_trial_work(trial, STEPS);
	check_area(_metadata, trial);
}

/* A textbook policy gives way to another, so that the naive model can follow. */
static const char *other_than(const char *policy)
{
	return pl_test_textbook[(pl_test_textbook_index(policy) + 1) %
				ARRAY_SIZE(pl_test_textbook)];
}

static void try_active(struct __test_metadata *_metadata, struct pl_trial *trial,
		       const char *policy)
{
	struct pl_test_replay replay;
	u64 requests, faults;
	pid_t recorder;

	pl_trial_work(trial, STEPS);
	check_area(_metadata, trial);
	requests = GET("stats/requests");
	faults = GET("stats/faults");

	recorder = pl_test_record(&trial->area);
	pl_test_model_restart(&trial->model);
	exercise(_metadata, trial, policy, other_than(policy));
	replay = pl_test_replay(recorder, policy);

	faults = GET("stats/faults") - faults;
	ASSERT_EQ(GET("stats/requests") - requests, replay.requests);
	ASSERT_EQ(faults, replay.kernel_faults);
	ASSERT_EQ(faults, replay.replayed_faults);
	ASSERT_LE(replay.opt_faults, faults);
	ASSERT_EQ(pl_test_textbook_index(policy) >= 0, trial->model.textbook);
}

TEST_F(exact, as_the_active_policy)
{
	struct pl_trial *trial = &self->trial;
	size_t i;

	for (i = 0; i < self->count; i++) {
		struct pl_config config = { CAPACITY, self->policies[i], NULL };

		TH_LOG("%s", config.policy);
		pl_trial_begin(trial, &config, 100 + i, variant->sets);
		try_active(_metadata, trial, config.policy);
		pl_trial_end(trial);
	}
}

/* Of a policy that has both roles, sysfs shows only the active one. */
static struct pl_area snapshot(const struct pl_trial *trial)
{
	struct pl_control *control;
	struct pl_error error;
	struct pl_area area;

	pl_test_require(!pl_control_open(&control, &error) &&
			!pl_control_get(control, trial->area.name, &area, &error),
			error.text);
	pl_control_close(control);
	return area;
}

TEST_F(exact, as_a_shadow)
{
	struct pl_trial *trial = &self->trial;
	char list[PL_MAX_SHADOWS * PL_SPEC_LEN] = "";
	struct pl_area before, after;
	struct pl_test_replay replay;
	size_t i, len = 0;
	pid_t recorder;

	for (i = 0; i < self->count; i++)
		len += sprintf(list + len, "%s%s", i ? "," : "",
			       self->policies[i]);
	pl_trial_begin(trial, &(struct pl_config){ CAPACITY, "clock", list },
		       7, variant->sets);
	pl_trial_work(trial, STEPS);
	before = snapshot(trial);

	recorder = pl_test_record(&trial->area);
	pl_test_model_restart(&trial->model);
	for (i = 0; i < 3; i++)
		exercise(_metadata, trial, "clock", "fifo");
	replay = pl_test_replay(recorder, list);
	after = snapshot(trial);

	for (i = 0; i < self->count; i++) {
		u64 faults = after.members[i + 1].faults - before.members[i + 1].faults;
		const struct pl_member *member = &trial->model.engine.members[i + 1];
		int textbook = pl_test_textbook_index(self->policies[i]);

		TH_LOG("%s: %llu faults", self->policies[i], faults);
		EXPECT_EQ(member->cache->counts.faults, faults);
		EXPECT_EQ(replay.faults[i], faults);
		EXPECT_LE(replay.opt_faults, faults);
		if (textbook >= 0)
			EXPECT_EQ(trial->model.shadows[textbook].faults, faults);
	}
	pl_trial_end(trial);
}

TEST_HARNESS_MAIN
