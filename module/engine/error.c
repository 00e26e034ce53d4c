// SPDX-License-Identifier: GPL-2.0
#include <pagelab/error.h>

int pl_fail(struct pl_error *error, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
	return code;
}
