/* SPDX-License-Identifier: GPL-2.0 */
/* Policies and sizes as users spell them. */
#ifndef _PAGELAB_SPEC_H
#define _PAGELAB_SPEC_H

#include <pagelab/error.h>

#define PL_MAX_PARAMS 4
#define PL_SPEC_LEN 64 /* with the NUL */

struct pl_policy_type;

/**
 * struct pl_spec - a policy with its parameters
 * @type: the policy, whose module is held until pl_spec_put()
 * @params: values in the order of the type's parameters
 * @text: the name and the parameters that were given, in lower case
 */
struct pl_spec {
	const struct pl_policy_type *type;
	u32 params[PL_MAX_PARAMS];
	char text[PL_SPEC_LEN];
};

/* Parses "name" or "name:key=value:key=value" from @len bytes of @text. */
int pl_spec_parse(struct pl_spec *spec, const char *text, size_t len,
		  struct pl_error *error);
void pl_spec_put(struct pl_spec *spec);
bool pl_spec_equal(const struct pl_spec *a, const struct pl_spec *b);

/* Returns 0 if the policy can run at @capacity pages. */
int pl_spec_allows(const struct pl_spec *spec, u32 capacity,
		   struct pl_error *error);

/*
 * Steps through a list of policies, which commas, plus signs or white space
 * separate. Returns the next one and sets @len, or returns NULL at the end.
 */
const char *pl_spec_next(const char **list, size_t *len);

/*
 * pl_parse_size - parse a capacity into @pages, rounding down
 * @unit: bytes that a bare number counts in: @page_size or 1
 *
 * K, M, G and T, in any case and also as KB or KiB, are powers of 1024 bytes
 * and may follow a decimal fraction.
 */
int pl_parse_size(const char *text, u32 unit, u32 page_size, u32 *pages,
		  struct pl_error *error);

#endif /* _PAGELAB_SPEC_H */
