/* SPDX-License-Identifier: GPL-2.0 */
/* From the facts about a machine to what its user should do. */
#ifndef _PL_DOCTOR_DIAGNOSE_H
#define _PL_DOCTOR_DIAGNOSE_H

#include <pagelab/error.h>

#include "doctor/system.h"

enum pl_health {
	PL_HEALTH_OK,
	PL_HEALTH_SKIP,	/* another diagnosis stands in the way of this one */
	PL_HEALTH_WARN,	/* something will not work, or may not */
	PL_HEALTH_FAIL,	/* nothing that needs the module will work */
};

struct pl_diagnosis {
	enum pl_health health;
	char fact[PL_ERROR_LEN];
	char advice[256]; /* "" if there is nothing to do */
};

/* The @advice is taken as it is, and may be NULL. */
__printf(3, 4)
struct pl_diagnosis pl_diagnosis(enum pl_health health, const char *advice,
				 const char *fact, ...);

struct pl_diagnosis pl_diagnose_kernel(const struct pl_system *system);
struct pl_diagnosis pl_diagnose_headers(const struct pl_system *system);
struct pl_diagnosis pl_diagnose_signing(const struct pl_system *system);
struct pl_diagnosis pl_diagnose_privilege(const struct pl_system *system);
struct pl_diagnosis pl_diagnose_cgroups(const struct pl_system *system);

/* For a module that answers, and for one that does not. */
struct pl_diagnosis pl_diagnose_version(const struct pl_system *system);
struct pl_diagnosis pl_diagnose_absence(const struct pl_system *system);

/*
 * For any command that finds no module: puts the cause and the way out in
 * @error, in the words of pagelab doctor, and returns -ENOENT.
 */
int pl_explain_absent_module(struct pl_error *error);

#endif /* _PL_DOCTOR_DIAGNOSE_H */
