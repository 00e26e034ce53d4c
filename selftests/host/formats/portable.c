// SPDX-License-Identifier: GPL-2.0
/* The scanner as machines without SSE2 compile it. */
#define PL_SCAN_PORTABLE
#include "portable.h"
#include "trace/scan.h"

u32 portable_scan_range(const void *text, u8 low, u8 high)
{
	return pl_scan_range(text, low, high);
}

bool portable_scan_decimal(const void *text, size_t len, u64 *value)
{
	return pl_scan_decimal(text, len, value);
}
