/* SPDX-License-Identifier: GPL-2.0 */
/* Decoding the module's netlink messages. Each returns 0 or -EBADMSG. */
#ifndef _PL_LIVE_MESSAGE_H
#define _PL_LIVE_MESSAGE_H

#include <linux/netlink.h>

#include "live/control.h"

int pl_message_area(struct nlmsghdr *message, struct pl_area *area);
int pl_message_policy(struct nlmsghdr *message,
		      struct pl_kernel_policy *policy);

/* The extended acknowledgment's text in an NLMSG_ERROR, or NULL. */
const char *pl_message_reason(struct nlmsghdr *message);

#endif /* _PL_LIVE_MESSAGE_H */
