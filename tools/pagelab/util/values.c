// SPDX-License-Identifier: GPL-2.0
/* The values that options take. */
#include <math.h>
#include <pagelab/spec.h>

#include "util/memory.h"
#include "util/options.h"

int pl_parse_u64(const char *text, u64 low, u64 high, u64 *value,
		 struct pl_error *error)
{
	char *end;
	u64 number;

	errno = 0;
	number = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	if (!isdigit((u8)*text) || *end || errno || number < low || number > high)
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a whole number from %llu to %llu",
			       text, low, high);
	*value = number;
	return 0;
}

/* Returns NAN unless @text starts with a number that has no sign. */
static double leading_real(const char *text, const char **rest)
{
	char *end;
	double number = strtod(text, &end);

	*rest = end;
	return end > text && (isdigit((u8)*text) || *text == '.') ? number : NAN;
}

int pl_parse_real(const char *text, double *value, struct pl_error *error)
{
	const char *rest;
	double number = leading_real(text, &rest);

	if (*rest == '/') {
		number /= leading_real(rest + 1, &rest);
	} else if (*rest == '%') {
		number /= 100;
		rest++;
	}
	if (*rest || !isfinite(number))
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a number such as 0.25, 25%% or 1/4",
			       text);
	*value = number;
	return 0;
}

int pl_parse_duration(const char *text, u64 *ns, struct pl_error *error)
{
	static const struct {
		const char *suffix;
		double ns;
	} units[] = {
		{ "", 1e9 }, { "us", 1e3 }, { "ms", 1e6 }, { "s", 1e9 },
		{ "m", 60e9 }, { "min", 60e9 }, { "h", 3600e9 },
		{ "d", 86400e9 },
	};
	const char *rest;
	double number = leading_real(text, &rest);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(units); i++) {
		if (!strcasecmp(rest, units[i].suffix) &&
		    number * units[i].ns < 0x1p63) {
			*ns = llround(number * units[i].ns);
			return 0;
		}
	}
	return pl_fail(error, -EINVAL,
		       "\"%.40s\" is not a time such as 200ms, 10s, 5m or 2h",
		       text);
}

int pl_set_flag(const struct pl_option *option, const char *text,
		struct pl_error *error)
{
	*(bool *)option->value = true;
	return 0;
}

int pl_set_string(const struct pl_option *option, const char *text,
		  struct pl_error *error)
{
	*(const char **)option->value = text;
	return 0;
}

int pl_set_list(const struct pl_option *option, const char *text,
		struct pl_error *error)
{
	char **list = option->value, *old = *list;

	*list = old ? pl_format("%s,%s", old, text) : pl_strdup(text);
	free(old);
	return 0;
}

int pl_set_u32(const struct pl_option *option, const char *text,
	       struct pl_error *error)
{
	u64 value = 0;
	int ret = pl_parse_u64(text, option->min, option->max, &value, error);

	if (!ret)
		*(u32 *)option->value = value;
	return ret;
}

int pl_set_u64(const struct pl_option *option, const char *text,
	       struct pl_error *error)
{
	return pl_parse_u64(text, option->min, option->max, option->value,
			    error);
}

int pl_set_real(const struct pl_option *option, const char *text,
		struct pl_error *error)
{
	return pl_parse_real(text, option->value, error);
}

int pl_set_share(const struct pl_option *option, const char *text,
		 struct pl_error *error)
{
	double *share = option->value;

	if (pl_parse_real(text, share, error) || !*share || *share > 1)
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a number above 0 and up to 1, such as 0.01, 1%% or 1/8",
			       text);
	return 0;
}

int pl_set_duration(const struct pl_option *option, const char *text,
		    struct pl_error *error)
{
	return pl_parse_duration(text, option->value, error);
}

int pl_set_bytes(const struct pl_option *option, const char *text,
		 struct pl_error *error)
{
	if (pl_parse_size(text, 1, 1, option->value, error))
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a number of bytes from 1 to 1G",
			       text);
	return 0;
}
