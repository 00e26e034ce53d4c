/* SPDX-License-Identifier: GPL-2.0 */
/*
 * JSON results, on json-c. Each adder puts a value into the object @parent
 * under @key or, if @key is NULL, at the end of the array @parent.
 */
#ifndef _PL_UTIL_JSON_H
#define _PL_UTIL_JSON_H

#include <json.h>
#include <pagelab/port.h>

/* With a NULL @parent these start a document. */
struct json_object *pl_json_object(struct json_object *parent, const char *key);
struct json_object *pl_json_array(struct json_object *parent, const char *key);

void pl_json_null(struct json_object *parent, const char *key);
void pl_json_bool(struct json_object *parent, const char *key, bool value);
void pl_json_u64(struct json_object *parent, const char *key, u64 value);
void pl_json_s64(struct json_object *parent, const char *key, s64 value);

/* Rounded, without trailing zeros; null unless finite. */
void pl_json_real(struct json_object *parent, const char *key, double value,
		  int decimals);

/* Bytes that are not UTF-8 become U+FFFD, and NULL becomes null. */
void pl_json_string(struct json_object *parent, const char *key,
		    const char *text);

/* Prints the document and frees it. */
void pl_json_print(struct json_object *root, FILE *out);

#endif /* _PL_UTIL_JSON_H */
