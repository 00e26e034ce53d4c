// SPDX-License-Identifier: GPL-2.0
/* Advice for scripts. Keys are kept forever. */
#include "advice/advice.h"
#include "trace/cli.h"

#define DECIMALS 6

static struct json_object *add_sizing(const struct pl_advice *advice,
				      struct json_object *object,
				      const struct pl_sizing *sizing)
{
	pl_json_u64(object, "capacity", sizing->capacity);
	pl_json_real(object, "miss_ratio", sizing->miss_ratio, DECIMALS);
	pl_json_u64(object, "memory_max", pl_memory_max(advice, sizing));
	return object;
}

static void add_outcome(const struct pl_advice *advice, struct json_object *root)
{
	static const char *const outcomes[] = {
		[PL_ADVICE_OK] = "ok",
		[PL_ADVICE_TOO_SHORT] = "too_short",
		[PL_ADVICE_UNREACHABLE] = "unreachable",
	};

	pl_json_string(root, "status", outcomes[advice->outcome]);
	if (advice->goal.targeted)
		pl_json_real(root, "target", advice->goal.miss_ratio, 12);
	if (advice->outcome == PL_ADVICE_OK) {
		add_sizing(advice, root, &advice->advised);
		return;
	}
	pl_json_string(root, "reason", advice->reason.text);
	pl_json_null(root, "capacity");
	pl_json_null(root, "miss_ratio");
	pl_json_null(root, "memory_max");
}

void pl_advice_json(const struct pl_advice *advice, FILE *out)
{
	struct json_object *root = pl_json_object(NULL, NULL), *part;
	size_t i;

	pl_trace_json(advice->trace, root);
	add_outcome(advice, root);
	pl_json_bool(root, "readahead", advice->readahead);

	part = pl_json_object(root, "allowance");
	pl_json_u64(part, "anon", advice->allowance.anon);
	pl_json_u64(part, "kernel", advice->allowance.kernel);
	pl_json_u64(part, "mapped", advice->allowance.mapped);
	pl_json_u64(part, "slack", advice->allowance.slack);

	add_sizing(advice, pl_json_object(root, "knee"), &advice->knee);
	if (advice->cheapest.capacity)
		pl_json_real(add_sizing(advice, pl_json_object(root, "cheapest"),
					&advice->cheapest),
			     "cost", advice->cost, 9);
	part = pl_json_array(root, "curve");
	for (i = 0; i < advice->nr_points; i++)
		add_sizing(advice, pl_json_object(part, NULL), &advice->curve[i]);
	pl_json_print(root, out);
}
