// SPDX-License-Identifier: GPL-2.0
#include <pagelab/type.h>

#include "util/lists.h"
#include "util/memory.h"
#include "util/options.h"

#define MAX_CAPACITIES 4096
#define DIGITS "0123456789"

static void add_policy(struct pl_policy_list *list, const char *name, size_t len)
{
	list->names = pl_realloc(list->names, list->len + 1,
				 sizeof(*list->names));
	list->names[list->len++] = pl_must(strndup(name, len));
}

static void add_all_policies(struct pl_policy_list *list)
{
	const struct pl_policy_type *type;
	unsigned int cursor = 0;

	list->all = true;
	while ((type = pl_policy_get_next(&cursor))) {
		add_policy(list, type->name, strlen(type->name));
		pl_policy_put(type);
	}
}

int pl_policy_list_parse(struct pl_policy_list *list, const char *text,
			 struct pl_error *error)
{
	const char *name;
	size_t len;

	name = pl_spec_next(&text, &len);
	if (!name)
		return pl_fail(error, -EINVAL,
			       "no policy is named; see pagelab policies");
	for (; name; name = pl_spec_next(&text, &len)) {
		struct pl_spec spec = {};

		if (len == 3 && !strncasecmp(name, "all", len)) {
			add_all_policies(list);
			continue;
		}
		if ((len != 3 || strncasecmp(name, "opt", len)) &&
		    pl_spec_parse(&spec, name, len, error))
			return -EINVAL;
		pl_spec_put(&spec);
		add_policy(list, name, len);
	}
	return 0;
}

void pl_policy_list_free(struct pl_policy_list *list)
{
	while (list->len)
		free(list->names[--list->len]);
	free(list->names);
	list->names = NULL;
}

bool pl_is_randomized(const char *policy)
{
	const struct pl_policy_type *type =
		pl_policy_get(policy, strcspn(policy, ":"));
	bool randomized = type && type->randomized;

	if (type)
		pl_policy_put(type);
	return randomized;
}

int pl_policy_allows(const char *policy, u32 capacity, struct pl_error *error)
{
	struct pl_spec spec;
	int ret;

	if (pl_is_opt(policy))
		return 0;
	ret = pl_spec_parse(&spec, policy, strlen(policy), error);
	if (ret)
		return ret;
	ret = pl_spec_allows(&spec, capacity, error);
	pl_spec_put(&spec);
	return ret;
}

static int parse_share(const char *text, u32 distinct, u32 *pages,
		       struct pl_error *error)
{
	double share;

	if (pl_parse_real(text, &share, error) || !share ||
	    share * distinct > PL_MAX_CAPACITY)
		return pl_fail(error, -EINVAL,
			       "\"%.40s\" is not a share of the pages, such as 10%% or 0.5%%",
			       text);
	/* 29% of 100 is a hair below 29 in binary. */
	*pages = max_t(u32, share * distinct + 1e-6, 1);
	return 0;
}

int pl_capacity_parse(const char *text, u32 page_size, u32 distinct,
		      u32 *pages, struct pl_error *error)
{
	u32 size = page_size ?: 4096;
	int ret;

	if (pl_capacity_is_share(text))
		return parse_share(text, distinct, pages, error);
	ret = pl_parse_size(text, size, size, pages, error);

	/* Out of range at this page size, but perhaps not at the trace's. */
	if (ret && !page_size && strpbrk(text, "kK") &&
	    !pl_parse_size(text, 1, 1, pages, &(struct pl_error){}))
		return 0;
	return ret;
}

static int add_capacities(struct pl_capacity_list *list, u32 first, u32 last,
			  struct pl_error *error)
{
	if (first > last)
		return pl_fail(error, -EINVAL,
			       "the sizes %u-%u run backwards; put the smaller first",
			       first, last);
	if (list->len + (last - first) >= MAX_CAPACITIES)
		return pl_fail(error, -EINVAL,
			       "there are more than %d sizes; pagelab mrc draws whole curves",
			       MAX_CAPACITIES);
	list->pages = pl_realloc(list->pages, list->len + (last - first) + 1,
				 sizeof(*list->pages));
	while (first <= last)
		list->pages[list->len++] = first++;
	return 0;
}

/* Only whole numbers of pages make a range. */
static char *range_dash(char *text)
{
	char *dash = text + strspn(text, DIGITS);

	if (dash == text || *dash != '-' || dash[1 + strspn(dash + 1, DIGITS)])
		return NULL;
	return dash;
}

int pl_capacity_list_parse(struct pl_capacity_list *list, const char *text,
			   u32 page_size, u32 distinct, struct pl_error *error)
{
	char *copy = pl_strdup(text), *rest = copy, *item;
	int ret = 0;

	while (!ret && (item = strsep(&rest, ","))) {
		u32 first = 0, last = 0;
		char *dash;

		item += strspn(item, " ");
		dash = range_dash(item);
		if (dash)
			*dash = '\0';
		ret = pl_capacity_parse(item, page_size, distinct, &first, error) ?:
		      pl_capacity_parse(dash ? dash + 1 : item, page_size,
					distinct, &last, error) ?:
		      add_capacities(list, first, last, error);
	}
	free(copy);
	return ret;
}

void pl_capacity_list_free(struct pl_capacity_list *list)
{
	free(list->pages);
	*list = (struct pl_capacity_list){};
}
