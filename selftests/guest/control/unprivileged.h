/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_CONTROL_UNPRIVILEGED_H
#define _PL_CONTROL_UNPRIVILEGED_H

#include <stdbool.h>

/* Turns CAP_SYS_ADMIN on or off, and leaves root with all else. */
void pl_test_set_admin(bool on);

#endif /* _PL_CONTROL_UNPRIVILEGED_H */
