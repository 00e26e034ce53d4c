/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_CONTROL_NETLINK_H
#define _PL_CONTROL_NETLINK_H

#include <linux/pagelab.h>

struct pl_area;

int pl_netlink_init(void);
void pl_netlink_exit(void);

/* Multicasts a snapshot of @area. */
void pl_netlink_notify(struct pl_area *area, enum pagelab_cmd command);

#endif /* _PL_CONTROL_NETLINK_H */
