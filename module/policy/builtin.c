// SPDX-License-Identifier: GPL-2.0
/* The built-in policies, in the order in which they are listed to users. */
#include <pagelab/type.h>

#define PL_BUILTINS(X)	\
	X(lru)		\
	X(fifo)		\
	X(fwf)		\
	X(clock)	\
	X(random)	\
	X(mark)

#define PL_DECLARE(id) extern const struct pl_policy_type pl_##id##_policy;
#define PL_ADDRESS(id) &pl_##id##_policy,

PL_BUILTINS(PL_DECLARE)

const struct pl_policy_type *const pl_builtin_policies[] = {
	PL_BUILTINS(PL_ADDRESS)
	NULL
};
