// SPDX-License-Identifier: GPL-2.0
#include "gen/resize.h"
#include "gen/settings.h"
#include "gen/workload.h"
#include "util/memory.h"

static u32 down(const struct pl_resizer *resizer, u32 capacity)
{
	return capacity - min(resizer->by, capacity - resizer->low);
}

static u32 step_next(struct pl_resizer *resizer, u32 capacity)
{
	return capacity == resizer->high ? resizer->low : resizer->high;
}

static u32 sawtooth_next(struct pl_resizer *resizer, u32 capacity)
{
	return capacity == resizer->low ? resizer->high :
					  down(resizer, capacity);
}

static u32 walk_next(struct pl_resizer *resizer, u32 capacity)
{
	if (pl_random_below(&resizer->rng, 2))
		return down(resizer, capacity);
	return min(capacity + resizer->by, resizer->high);
}

static int parse_pattern(struct pl_resizer *resizer, char *text,
			 struct pl_error *error)
{
	const struct pl_setting settings[] = {
		{ "by", &resizer->by, NULL, 1, resizer->high },
		{ "low", &resizer->low, NULL, 1, resizer->high },
		{ "every", &resizer->every, NULL, 1, PL_GEN_MAX_REQUESTS },
		{}
	};
	const char *name = strsep(&text, ":");

	if (!strcasecmp(name, "step"))
		resizer->next = step_next;
	else if (!strcasecmp(name, "sawtooth"))
		resizer->next = sawtooth_next;
	else if (!strcasecmp(name, "walk"))
		resizer->next = walk_next;
	else
		return pl_fail(error, -EINVAL,
			       "unknown capacity pattern \"%.40s\"; give step, sawtooth or walk",
			       name);

	/* A step goes all the way, so it takes no stride. */
	return pl_settings_parse(settings + (resizer->next == step_next), name,
				 text, error);
}

int pl_resizer_parse(struct pl_resizer *resizer, const char *text, u32 high,
		     u64 seed, struct pl_error *error)
{
	char *copy = pl_strdup(text);
	int ret;

	*resizer = (struct pl_resizer){
		.low = DIV_ROUND_UP(high, 2),
		.high = high,
		.by = 1,
		.every = 100,
		.rng.state = ~seed, /* not the workload's stream */
	};
	ret = parse_pattern(resizer, copy, error);
	free(copy);
	return ret;
}
