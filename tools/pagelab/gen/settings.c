// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "gen/settings.h"
#include "util/options.h"

static int parse_value(const struct pl_setting *setting, const char *owner,
		       const char *text, struct pl_error *error)
{
	double value;

	if (pl_parse_real(text, &value, error) || value < setting->min ||
	    value > setting->max || (setting->whole && value != floor(value)))
		return pl_fail(error, -EINVAL,
			       "%s: %s \"%.40s\" is not a %snumber from %.16g to %.16g",
			       owner, setting->key, text,
			       setting->whole ? "whole " : "", setting->min,
			       setting->max);
	if (setting->whole)
		*setting->whole = value;
	else
		*setting->real = value;
	return 0;
}

int pl_settings_parse(const struct pl_setting *table, const char *owner,
		      char *text, struct pl_error *error)
{
	int ret = 0;

	while (text && !ret) {
		char *value = strsep(&text, ":");
		const char *key = strsep(&value, "=");
		const struct pl_setting *setting = table;

		while (setting->key && strcasecmp(setting->key, key))
			setting++;
		if (!setting->key)
			return pl_fail(error, -EINVAL,
				       "%s has no setting \"%.40s\"",
				       owner, key);
		ret = parse_value(setting, owner, value ?: "", error);
	}
	return ret;
}
