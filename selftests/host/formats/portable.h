/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_TEST_PORTABLE_H
#define _PL_TEST_PORTABLE_H

#include <pagelab/port.h>

u32 portable_scan_range(const void *text, u8 low, u8 high);
bool portable_scan_decimal(const void *text, size_t len, u64 *value);

#endif /* _PL_TEST_PORTABLE_H */
