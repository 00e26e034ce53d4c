/* SPDX-License-Identifier: GPL-2.0 */
/* What this machine says about itself. Anyone may ask; nothing is changed. */
#ifndef _PL_DOCTOR_SYSTEM_H
#define _PL_DOCTOR_SYSTEM_H

#include <sys/utsname.h>

#include <pagelab/port.h>

/**
 * struct pl_system - the facts on which a diagnosis rests
 * @uts: has the running kernel's release
 * @major: of that release
 * @minor: likewise
 * @loaded: the module is in the kernel
 * @loaded_version: its release, or "" if it does not say
 * @installed: modprobe would find it for the running kernel
 * @installed_elsewhere: it would find it for some kernel
 * @has_headers: a module can be built for the running kernel
 * @has_dkms_source: this release's source is where DKMS looks
 * @needs_signature: the kernel loads only modules signed by a key it trusts
 * @modules_disabled: it loads none at all
 * @is_admin: we have CAP_SYS_ADMIN
 * @in_user_namespace: where that capability means nothing to the module
 * @has_cgroup2: it is mounted
 * @has_memory_controller: on cgroup2, rather than on a v1 hierarchy or nowhere
 * @cgroup2: where it is mounted
 */
struct pl_system {
	struct utsname uts;
	unsigned int major;
	unsigned int minor;
	bool loaded;
	char loaded_version[32];
	bool installed;
	bool installed_elsewhere;
	bool has_headers;
	bool has_dkms_source;
	bool needs_signature;
	bool modules_disabled;
	bool is_admin;
	bool in_user_namespace;
	bool has_cgroup2;
	bool has_memory_controller;
	char cgroup2[256];
};

void pl_system_inspect(struct pl_system *system);

#endif /* _PL_DOCTOR_SYSTEM_H */
