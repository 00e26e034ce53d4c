// SPDX-License-Identifier: GPL-2.0
#include <glob.h>
#include <limits.h>
#include <linux/capability.h>
#include <mntent.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <pagelab/version.h>

#include "doctor/system.h"

/* A file that cannot be read mentions nothing. */
static bool mentions(const char *path, const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t room = 0;

	if (!file)
		return false;
	while (!found && getline(&line, &room, file) > 0)
		found = strstr(line, text);
	free(line);
	fclose(file);
	return found;
}

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* @release may be a wildcard. */
static bool is_installed_for(const char *release)
{
	char pattern[PATH_MAX];
	bool found = false;
	glob_t indexes;
	size_t i;

	snprintf(pattern, sizeof(pattern), "/lib/modules/%s/modules.dep", release);
	if (glob(pattern, 0, NULL, &indexes))
		return false;
	for (i = 0; !found && i < indexes.gl_pathc; i++)
		found = mentions(indexes.gl_pathv[i], "/pagelab.ko");
	globfree(&indexes);
	return found;
}

static void inspect_module(struct pl_system *system)
{
	FILE *version = fopen("/sys/module/pagelab/version", "re");
	char headers[PATH_MAX];

	if (version) {
		if (fscanf(version, "%31s", system->loaded_version) != 1)
			system->loaded_version[0] = '\0';
		fclose(version);
	}
	system->loaded = exists("/sys/module/pagelab");
	system->installed = is_installed_for(system->uts.release);
	system->installed_elsewhere = is_installed_for("*");

	snprintf(headers, sizeof(headers), "/lib/modules/%s/build/Makefile",
		 system->uts.release);
	system->has_headers = exists(headers);
	system->has_dkms_source =
		exists("/usr/src/pagelab-" PAGELAB_VERSION "/dkms.conf");
}

static void inspect_restrictions(struct pl_system *system)
{
	const char *lockdown = "/sys/kernel/security/lockdown";

	/* Secure Boot shows as a lockdown, with the mode in force in brackets. */
	system->needs_signature =
		mentions("/sys/module/module/parameters/sig_enforce", "Y") ||
		mentions(lockdown, "[integrity]") ||
		mentions(lockdown, "[confidentiality]");
	system->modules_disabled = mentions("/proc/sys/kernel/modules_disabled", "1");
}

static void inspect_privilege(struct pl_system *system)
{
	struct __user_cap_header_struct header = {
		.version = _LINUX_CAPABILITY_VERSION_3,
	};
	struct __user_cap_data_struct caps[_LINUX_CAPABILITY_U32S_3] = {};
	const char *map = "/proc/self/uid_map";

	system->is_admin = !syscall(SYS_capget, &header, caps) &&
			   (caps[CAP_TO_INDEX(CAP_SYS_ADMIN)].effective &
			    CAP_TO_MASK(CAP_SYS_ADMIN));
	/* The initial namespace maps every ID. */
	system->in_user_namespace = exists(map) && !mentions(map, " 4294967295");
}

static void inspect_cgroups(struct pl_system *system)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	char path[PATH_MAX];
	struct mntent *mount;

	if (!mounts)
		return;
	while (!system->has_memory_controller && (mount = getmntent(mounts))) {
		if (strcmp(mount->mnt_type, "cgroup2"))
			continue;
		system->has_cgroup2 = true;
		snprintf(system->cgroup2, sizeof(system->cgroup2), "%s",
			 mount->mnt_dir);
		snprintf(path, sizeof(path), "%s/cgroup.controllers", mount->mnt_dir);
		system->has_memory_controller = mentions(path, "memory");
	}
	endmntent(mounts);
}

void pl_system_inspect(struct pl_system *system)
{
	char *rest;

	memset(system, 0, sizeof(*system));
	uname(&system->uts);
	system->major = strtoul(system->uts.release, &rest, 10);
	if (*rest == '.')
		system->minor = strtoul(rest + 1, NULL, 10);

	inspect_module(system);
	inspect_restrictions(system);
	inspect_privilege(system);
	inspect_cgroups(system);
}
