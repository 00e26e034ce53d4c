/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_TRACE_DEVICE_H
#define _PL_TRACE_DEVICE_H

int pl_device_init(void);
void pl_device_exit(void);

#endif /* _PL_TRACE_DEVICE_H */
