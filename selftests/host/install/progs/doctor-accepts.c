// SPDX-License-Identifier: GPL-2.0
/* doctor-accepts MAJOR MINOR: succeeds if pagelab doctor takes such a kernel. */
#include "doctor/diagnose.h"

int main(int argc, char **argv)
{
	struct pl_system system = {};

	if (argc != 3)
		return 2;
	system.major = atoi(argv[1]);
	system.minor = atoi(argv[2]);
	return pl_diagnose_kernel(&system).health != PL_HEALTH_OK;
}
