// SPDX-License-Identifier: GPL-2.0
/* Each trouble gets the advice that mends it, and not another's. */
#include "doctor/diagnose.h"

#include <pagelab/version.h>

#include "kselftest_harness.h"

#define SYSTEM(...) (&(struct pl_system){ .major = 6, .minor = 12, __VA_ARGS__ })
#define KERNEL(a, b) (&(struct pl_system){ .major = a, .minor = b })

static bool advises(struct pl_diagnosis diagnosis, enum pl_health health,
		    const char *text)
{
	ksft_print_msg("%s -> %s\n", diagnosis.fact, diagnosis.advice);
	return diagnosis.health == health && strstr(diagnosis.advice, text);
}

TEST(kernel_versions)
{
	EXPECT_EQ(PL_HEALTH_FAIL, pl_diagnose_kernel(KERNEL(5, 15)).health);
	EXPECT_EQ(PL_HEALTH_FAIL, pl_diagnose_kernel(KERNEL(6, 0)).health);
	EXPECT_EQ(PL_HEALTH_OK, pl_diagnose_kernel(KERNEL(6, 1)).health);
	EXPECT_EQ(PL_HEALTH_OK, pl_diagnose_kernel(KERNEL(6, 12)).health);
	EXPECT_EQ(PL_HEALTH_FAIL, pl_diagnose_kernel(KERNEL(6, 10)).health);
	EXPECT_EQ(PL_HEALTH_FAIL, pl_diagnose_kernel(KERNEL(7, 1)).health);
}

TEST(absent_module)
{
	const struct {
		const struct pl_system *system;
		const char *advice;
	} cases[] = {
		{ SYSTEM(), "install pagelab-dkms" },
		{ SYSTEM(.has_dkms_source = true), "linux-headers" },
		{ SYSTEM(.installed_elsewhere = true), "linux-headers" },
		{ SYSTEM(.has_dkms_source = true, .has_headers = true), "dkms install" },
		{ SYSTEM(.installed_elsewhere = true, .has_headers = true), "each kernel" },
		{ SYSTEM(.installed = true, .needs_signature = true), "mokutil" },
		{ SYSTEM(.installed = true, .modules_disabled = true), "/etc/modules" },
		{ SYSTEM(.loaded = true), "outside the container" },
		{ KERNEL(5, 10), "6.1 or 6.12" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_TRUE(advises(pl_diagnose_absence(cases[i].system),
				    PL_HEALTH_FAIL, cases[i].advice));
	EXPECT_TRUE(advises(pl_diagnose_absence(SYSTEM(.installed = true)),
			    PL_HEALTH_WARN, "modprobe pagelab"));
}

TEST(module_of_another_release)
{
	EXPECT_TRUE(advises(pl_diagnose_version(SYSTEM(.loaded_version = "0.0.1")),
			    PL_HEALTH_WARN, "one release"));
	EXPECT_EQ(PL_HEALTH_OK,
		  pl_diagnose_version(SYSTEM(.loaded_version = PAGELAB_VERSION)).health);
}

TEST(cgroup_v1)
{
	EXPECT_TRUE(advises(pl_diagnose_cgroups(SYSTEM(.has_cgroup2 = true)),
			    PL_HEALTH_WARN, "unified_cgroup_hierarchy"));
}

TEST_HARNESS_MAIN
