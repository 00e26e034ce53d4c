// SPDX-License-Identifier: GPL-2.0
/* Parsing "name:key=value:key=value". */
#include <pagelab/type.h>

#define SEPARATORS ",+ \t\r\n"

/* How much of a user's text an error repeats. */
static int quoted(size_t len)
{
	return min_t(size_t, len, 40);
}

static size_t span_until(const char *text, size_t len, char stop)
{
	const char *found = memchr(text, stop, len);

	return found ? (size_t)(found - text) : len;
}

static int find_param(const struct pl_policy_type *type, const char *key,
		      size_t len)
{
	int i;

	for (i = 0; i < PL_MAX_PARAMS; i++) {
		const char *name = type->params[i].name;

		if (name && strlen(name) == len && !strncasecmp(name, key, len))
			return i;
	}
	return -1;
}

static bool parse_value(const char *text, size_t len,
			const struct pl_param *param, u32 *value)
{
	u64 sum = 0;
	size_t i;

	for (i = 0; i < len; i++) {
		if (text[i] < '0' || text[i] > '9')
			return false;
		sum = sum * 10 + (text[i] - '0');
		if (sum > param->max)
			return false;
	}
	*value = sum;
	return len && sum >= param->min;
}

/* Parses one "key=value", and notes the parameter in the mask @given. */
static int parse_param(struct pl_spec *spec, const char *text, size_t len,
		       unsigned int *given, struct pl_error *error)
{
	const struct pl_policy_type *type = spec->type;
	size_t key_len = span_until(text, len, '=');
	int i = find_param(type, text, key_len);
	const struct pl_param *param;

	if (i < 0)
		return pl_fail(error, -EINVAL,
			       "policy %s has no parameter \"%.*s\"; see pagelab policies",
			       type->name, quoted(key_len), text);
	param = &type->params[i];
	if (*given & BIT(i))
		return pl_fail(error, -EINVAL, "policy %s: %s is given twice",
			       type->name, param->name);
	if (key_len == len ||
	    !parse_value(text + key_len + 1, len - key_len - 1, param,
			 &spec->params[i]))
		return pl_fail(error, -EINVAL,
			       "policy %s: \"%.*s\" is not %s=N with N from %u to %u",
			       type->name, quoted(len), text, param->name,
			       param->min, param->max);
	*given |= BIT(i);
	return 0;
}

static int spell(struct pl_spec *spec, unsigned int given,
		 struct pl_error *error)
{
	size_t len = snprintf(spec->text, PL_SPEC_LEN, "%s", spec->type->name);
	int i;

	for (i = 0; i < PL_MAX_PARAMS && len < PL_SPEC_LEN; i++)
		if (given & BIT(i))
			len += snprintf(spec->text + len, PL_SPEC_LEN - len,
					":%s=%u", spec->type->params[i].name,
					spec->params[i]);
	if (len >= PL_SPEC_LEN)
		return pl_fail(error, -EINVAL,
			       "policy %s with its parameters is longer than %d characters",
			       spec->type->name, PL_SPEC_LEN - 1);
	return 0;
}

int pl_spec_parse(struct pl_spec *spec, const char *text, size_t len,
		  struct pl_error *error)
{
	size_t at = span_until(text, len, ':');
	unsigned int given = 0;
	int i, ret = 0;

	spec->type = pl_policy_get(text, at);
	if (!spec->type && at == 3 && !strncasecmp(text, "opt", 3))
		return pl_fail(error, -EINVAL,
			       "opt must know the future; record a run and use pagelab compare");
	if (!spec->type)
		return pl_fail(error, -EINVAL,
			       "unknown policy \"%.*s\"; see pagelab policies",
			       quoted(at), text);

	for (i = 0; i < PL_MAX_PARAMS; i++)
		spec->params[i] = spec->type->params[i].initial;
	while (at++ < len && !ret) {
		size_t param_len = span_until(text + at, len - at, ':');

		ret = parse_param(spec, text + at, param_len, &given, error);
		at += param_len;
	}
	if (!ret)
		ret = spell(spec, given, error);
	if (ret)
		pl_spec_put(spec);
	return ret;
}

void pl_spec_put(struct pl_spec *spec)
{
	if (spec->type)
		pl_policy_put(spec->type);
	spec->type = NULL;
}

bool pl_spec_equal(const struct pl_spec *a, const struct pl_spec *b)
{
	return a->type == b->type &&
	       !memcmp(a->params, b->params, sizeof(a->params));
}

int pl_spec_allows(const struct pl_spec *spec, u32 capacity,
		   struct pl_error *error)
{
	u32 limit = spec->type->max_capacity ?: PL_MAX_CAPACITY;

	if (capacity && capacity <= limit)
		return 0;
	return pl_fail(error, -ERANGE,
		       "policy %s runs at 1 to %u pages, not at %u",
		       spec->type->name, limit, capacity);
}

const char *pl_spec_next(const char **list, size_t *len)
{
	const char *item = *list + strspn(*list, SEPARATORS);

	*len = strcspn(item, SEPARATORS);
	*list = item + *len;
	return *len ? item : NULL;
}
