// SPDX-License-Identifier: GPL-2.0
/* Makes declarations, and then a table, of the list in builtin.h. */
#include <pagelab/type.h>

#define PL_BUILTIN(id) pl_##id##_policy
extern const struct pl_policy_type
#include "builtin.h"
	pl_lru_policy;

#undef PL_BUILTIN
#define PL_BUILTIN(id) (&pl_##id##_policy)
const struct pl_policy_type *const pl_builtin_policies[] = {
#include "builtin.h"
	NULL
};
