// SPDX-License-Identifier: GPL-2.0
/*
 * churn AREA SEED: resizes the area, between one page and many, and switches
 * its policy, until SIGTERM. Prints a line for each change. It fails if a change
 * is refused, or if the area ever keeps more pages than its capacity.
 */
#include <pagelab/type.h>
#include <signal.h>
#include <unistd.h>

#include "area.h"

static sig_atomic_t stopping;

static void stop(int signal)
{
	__atomic_store_n(&stopping, 1, __ATOMIC_RELAXED);
}

/* One that can run at every capacity. */
static const char *pick_policy(struct pl_rng *rng)
{
	const struct pl_policy_type *type;
	u32 n = 0;

	while (pl_builtin_policies[n])
		n++;
	do {
		type = pl_builtin_policies[pl_random_below(rng, n)];
	} while (type->max_capacity);
	return type->name;
}

static void change(const struct pl_test_area *area, struct pl_rng *rng)
{
	static const u32 capacities[] = { 1, 3, 17, 64, 300, 5000, 5000, 100000 };
	u32 capacity = capacities[pl_random_below(rng, ARRAY_SIZE(capacities))];
	const char *policy = pick_policy(rng);

	errno = -pl_test_area_set(area, "policy", "%s", policy);
	pl_test_require(!errno, "switching the policy");

	/* A workload may have pages pinned; the capacity is set all the same. */
	errno = -pl_test_area_set(area, "capacity_pages", "%u", capacity);
	pl_test_require(!errno || errno == EBUSY, "resizing");
	errno = ERANGE;
	pl_test_require(pl_test_area_get(area, "resident_pages") <= capacity,
			"resident pages");
	dprintf(STDOUT_FILENO, "%s %u\n", policy, capacity);
}

int main(int argc, char **argv)
{
	struct pl_test_area area;
	struct pl_rng rng;

	if (argc != 3) {
		fputs("usage: churn AREA SEED\n", stderr);
		return 2;
	}
	snprintf(area.name, sizeof(area.name), "%s", argv[1]);
	rng.state = strtoull(argv[2], NULL, 0);
	signal(SIGTERM, stop);
	while (!__atomic_load_n(&stopping, __ATOMIC_RELAXED)) {
		change(&area, &rng);
		usleep(pl_random_below(&rng, 40000));
	}
	return 0;
}
