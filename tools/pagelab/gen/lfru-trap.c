// SPDX-License-Identifier: GPL-2.0
#include "gen/construct.h"

/*
 * Peserico, Theorem 3. Pages 3 to k are made frequent. A shrink by one page in
 * the middle of a palindrome then turns lfru into lfu, which has one frame left
 * for pages 1 and 2 and faults on each request as they alternate.
 */
int pl_gen_lfru_trap(struct pl_script *script, const struct pl_plan *plan,
		     struct pl_error *error)
{
	u32 page, k = plan->capacity;

	pl_script_resize(script, k);
	pl_script_run(script, 1, 2, 1);
	for (page = 3; page <= k; page++)
		pl_script_run(script, page, page, plan->rounds);
	pl_script_run(script, 1, k, 1);
	if (!plan->steady)
		pl_script_resize(script, k - 1);
	pl_script_run(script, k, 1, 1);
	pl_script_run(script, 2, 1, plan->rounds - 1);
	return 0;
}
