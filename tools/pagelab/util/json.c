// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "util/json.h"
#include "util/memory.h"
#include "util/text.h"

static struct json_object *add(struct json_object *parent, const char *key,
			       struct json_object *value)
{
	if (parent && (key ? json_object_object_add(parent, key, value) :
			     json_object_array_add(parent, value)))
		pl_out_of_memory();
	return value;
}

struct json_object *pl_json_object(struct json_object *parent, const char *key)
{
	return add(parent, key, pl_must(json_object_new_object()));
}

struct json_object *pl_json_array(struct json_object *parent, const char *key)
{
	return add(parent, key, pl_must(json_object_new_array()));
}

void pl_json_null(struct json_object *parent, const char *key)
{
	add(parent, key, NULL);
}

void pl_json_bool(struct json_object *parent, const char *key, bool value)
{
	add(parent, key, pl_must(json_object_new_boolean(value)));
}

void pl_json_u64(struct json_object *parent, const char *key, u64 value)
{
	add(parent, key, pl_must(json_object_new_uint64(value)));
}

void pl_json_s64(struct json_object *parent, const char *key, s64 value)
{
	add(parent, key, pl_must(json_object_new_int64(value)));
}

void pl_json_real(struct json_object *parent, const char *key, double value,
		  int decimals)
{
	char *text, *end;

	if (!isfinite(value)) {
		pl_json_null(parent, key);
		return;
	}
	text = pl_format("%.*f", decimals, value);
	if (decimals) {
		for (end = text + strlen(text); end[-1] == '0'; end--)
			;
		end[end[-1] == '.' ? -1 : 0] = '\0';
	}
	add(parent, key, pl_must(json_object_new_double_s(value, text)));
	free(text);
}

void pl_json_string(struct json_object *parent, const char *key,
		    const char *text)
{
	char *valid;

	if (!text) {
		pl_json_null(parent, key);
		return;
	}
	valid = pl_valid_utf8(text);
	add(parent, key, pl_must(json_object_new_string(valid)));
	free(valid);
}

void pl_json_print(struct json_object *root, FILE *out)
{
	const char *text = json_object_to_json_string_ext(root,
		JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
		JSON_C_TO_STRING_NOSLASHESCAPE);

	if (!text)
		pl_out_of_memory();
	fprintf(out, "%s\n", text);
	json_object_put(root);
}
