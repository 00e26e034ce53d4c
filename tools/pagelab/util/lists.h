/* SPDX-License-Identifier: GPL-2.0 */
/* The lists that --policy and --capacity take. Errors are bad usage. */
#ifndef _PL_UTIL_LISTS_H
#define _PL_UTIL_LISTS_H

#include <pagelab/error.h>

/* Zeroed, a list is empty; parsing appends. */
struct pl_policy_list {
	char **names; /* as they were spelled */
	size_t len;
	bool all; /* "all" was among them */
};

/* Takes the registered policies, "opt", and "all" for every registered one. */
int pl_policy_list_parse(struct pl_policy_list *list, const char *text,
			 struct pl_error *error);
void pl_policy_list_free(struct pl_policy_list *list);

static inline bool pl_is_opt(const char *policy)
{
	return !strcasecmp(policy, "opt");
}

/* Whether the seed matters to @policy, which is one of a list. */
bool pl_is_randomized(const char *policy);

/* Returns 0, or why @policy, which is one of a list, cannot have @capacity. */
int pl_policy_allows(const char *policy, u32 capacity, struct pl_error *error);

struct pl_capacity_list {
	u32 *pages;
	size_t len;
};

/* Whether @text has a share such as 10%, which needs the whole trace read. */
static inline bool pl_capacity_is_share(const char *text)
{
	return strchr(text, '%');
}

/*
 * Parses "100", "64M", or "10%" of @distinct pages, which is rounded down but
 * at least 1. To check the spelling before a trace is read, pass 0 for both
 * @page_size and @distinct.
 */
int pl_capacity_parse(const char *text, u32 page_size, u32 distinct,
		      u32 *pages, struct pl_error *error);

/* The same with commas between, and "1-8" for every size from 1 to 8. */
int pl_capacity_list_parse(struct pl_capacity_list *list, const char *text,
			   u32 page_size, u32 distinct, struct pl_error *error);
void pl_capacity_list_free(struct pl_capacity_list *list);

#endif /* _PL_UTIL_LISTS_H */
