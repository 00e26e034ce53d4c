// SPDX-License-Identifier: GPL-2.0
/* A real kernel warning, to prove that one fails the run. */
#include <linux/module.h>

static int __init vm_warn_init(void)
{
	WARN(1, "this warning is deliberate\n");
	return 0;
}
module_init(vm_warn_init);

MODULE_DESCRIPTION("Warn when loaded");
MODULE_LICENSE("GPL");
