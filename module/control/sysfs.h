/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_CONTROL_SYSFS_H
#define _PL_CONTROL_SYSFS_H

struct pl_area;

int pl_sysfs_init(void);
void pl_sysfs_exit(void);

int pl_sysfs_add(struct pl_area *area);
void pl_sysfs_remove(struct pl_area *area);

/* Makes policies/ match the engine. The caller holds area->control.lock. */
int pl_sysfs_update(struct pl_area *area);

#endif /* _PL_CONTROL_SYSFS_H */
