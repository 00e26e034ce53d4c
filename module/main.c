// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>
#include <pagelab/version.h>

#include "control/netlink.h"
#include "control/sysfs.h"
#include "fs/super.h"
#include "trace/device.h"

static int __init pl_init(void)
{
	int ret;

	ret = pl_sysfs_init();
	if (ret)
		return ret;
	ret = pl_netlink_init();
	if (ret)
		goto exit_sysfs;
	ret = pl_device_init();
	if (ret)
		goto exit_netlink;
	ret = pl_fs_init();
	if (ret)
		goto exit_device;
	return 0;

exit_device:
	pl_device_exit();
exit_netlink:
	pl_netlink_exit();
exit_sysfs:
	pl_sysfs_exit();
	return ret;
}

static void __exit pl_exit(void)
{
	pl_fs_exit();
	pl_device_exit();
	pl_netlink_exit();
	pl_sysfs_exit();
}

module_init(pl_init);
module_exit(pl_exit);

MODULE_DESCRIPTION("A page cache with pluggable replacement policies");
MODULE_LICENSE("GPL");
MODULE_VERSION(PAGELAB_VERSION);
