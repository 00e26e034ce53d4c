// SPDX-License-Identifier: GPL-2.0
#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "area.h"
#include "unprivileged.h"

void pl_test_set_admin(bool on)
{
	struct __user_cap_header_struct header = {
		.version = _LINUX_CAPABILITY_VERSION_3,
	};
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

	pl_test_require(!syscall(SYS_capget, &header, data), "capget");
	data[0].effective &= ~CAP_TO_MASK(CAP_SYS_ADMIN);
	data[0].effective |= on ? CAP_TO_MASK(CAP_SYS_ADMIN) : 0;
	pl_test_require(!syscall(SYS_capset, &header, data), "capset");
}
