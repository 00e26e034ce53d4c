/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_TEST_PORTABLE_H
#define _PL_TEST_PORTABLE_H

#include <pagelab/port.h>

u32 portable_scan_range(const void *text, u8 low, u8 high);

#endif /* _PL_TEST_PORTABLE_H */
