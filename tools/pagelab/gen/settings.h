/* SPDX-License-Identifier: GPL-2.0 */
/* The "name:key=value:key=value" spelling of workloads and capacity patterns. */
#ifndef _PL_GEN_SETTINGS_H
#define _PL_GEN_SETTINGS_H

#include <pagelab/error.h>

/**
 * struct pl_setting - a key, and where its value goes
 * @key: NULL ends a table
 * @whole: for a whole number
 * @real: for any number
 * @min: the least value allowed
 * @max: the greatest, at most 2^53
 */
struct pl_setting {
	const char *key;
	u64 *whole;
	double *real;
	double min;
	double max;
};

/* Reads "key=value:key=value" from @text, which may be NULL and is cut up. */
int pl_settings_parse(const struct pl_setting *table, const char *owner,
		      char *text, struct pl_error *error);

#endif /* _PL_GEN_SETTINGS_H */
