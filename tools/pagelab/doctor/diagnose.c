// SPDX-License-Identifier: GPL-2.0
#include <linux/pagelab.h>

#include <pagelab/version.h>

#include "doctor/diagnose.h"

#define ABSENT "the pagelab module is not loaded"

static const char use_a_guest[] =
	"boot Linux 6.1 or 6.12, or use the guest that tools/vm/run boots";
static const char install_headers[] =
	"run \"sudo apt install linux-headers-$(uname -r)\", or your distribution's equivalent";
static const char enrol_key[] =
	"if \"sudo modprobe pagelab\" says that the key was rejected, run \"sudo mokutil --import /var/lib/dkms/mok.pub\", reboot, and confirm";

struct pl_diagnosis pl_diagnosis(enum pl_health health, const char *advice,
				 const char *fact, ...)
{
	struct pl_diagnosis diagnosis = { .health = health };
	va_list args;

	va_start(args, fact);
	vsnprintf(diagnosis.fact, sizeof(diagnosis.fact), fact, args);
	va_end(args);
	snprintf(diagnosis.advice, sizeof(diagnosis.advice), "%s", advice ?: "");
	return diagnosis;
}

/* As in module/compat.h. */
static bool is_supported(const struct pl_system *system)
{
	return system->major == 6 && (system->minor == 1 || system->minor == 12);
}

struct pl_diagnosis pl_diagnose_kernel(const struct pl_system *system)
{
	const char *release = system->uts.release;

	if (is_supported(system))
		return pl_diagnosis(PL_HEALTH_OK, NULL, "Linux %s", release);
	return pl_diagnosis(PL_HEALTH_FAIL, use_a_guest,
			    "Linux %s is not supported, except for studying traces",
			    release);
}

struct pl_diagnosis pl_diagnose_headers(const struct pl_system *system)
{
	if (system->has_headers)
		return pl_diagnosis(PL_HEALTH_OK, NULL,
				    "modules can be built for this kernel");
	return pl_diagnosis(PL_HEALTH_WARN, install_headers,
			    "this kernel's headers are missing, so no module can be built for it");
}

struct pl_diagnosis pl_diagnose_signing(const struct pl_system *system)
{
	if (!system->needs_signature)
		return pl_diagnosis(PL_HEALTH_OK, NULL,
				    "the kernel asks for no signature");
	if (system->loaded)
		return pl_diagnosis(PL_HEALTH_OK, NULL,
				    "the kernel asks for signatures, and took the module");
	return pl_diagnosis(PL_HEALTH_WARN, enrol_key,
			    "the kernel loads only modules signed by a key that it trusts (Secure Boot)");
}

struct pl_diagnosis pl_diagnose_privilege(const struct pl_system *system)
{
	if (system->in_user_namespace)
		return pl_diagnosis(PL_HEALTH_WARN,
				    "mount, change and record areas from outside the container",
				    "in a user namespace even root can only look at areas");
	if (!system->is_admin)
		return pl_diagnosis(PL_HEALTH_WARN,
				    "use sudo to mount, change or record; traces can be studied without it",
				    "you do not have CAP_SYS_ADMIN");
	return pl_diagnosis(PL_HEALTH_OK, NULL, "you have CAP_SYS_ADMIN");
}

struct pl_diagnosis pl_diagnose_cgroups(const struct pl_system *system)
{
	static const char advice[] =
		"to watch a cgroup, boot with systemd.unified_cgroup_hierarchy=1 and without cgroup_disable=memory; areas work regardless";

	if (!system->has_cgroup2)
		return pl_diagnosis(PL_HEALTH_WARN, advice, "cgroup v2 is not mounted");
	if (!system->has_memory_controller)
		return pl_diagnosis(PL_HEALTH_WARN, advice,
				    "the memory controller is on cgroup v1, or off");
	return pl_diagnosis(PL_HEALTH_OK, NULL,
			    "v2 on %s, with the memory controller", system->cgroup2);
}

struct pl_diagnosis pl_diagnose_version(const struct pl_system *system)
{
	const char *version = system->loaded_version;

	if (!strcmp(version, PAGELAB_VERSION))
		return pl_diagnosis(PL_HEALTH_OK, NULL, "%s is loaded, interface %u",
				    version, PAGELAB_ABI_VERSION);
	return pl_diagnosis(PL_HEALTH_WARN,
			    "install both from one release, unmount every area, and run \"sudo rmmod pagelab\"",
			    "the loaded module is release %s and this tool is %s",
			    *version ? version : "unknown", PAGELAB_VERSION);
}

static struct pl_diagnosis diagnose_uninstalled(const struct pl_system *system)
{
	const char *release = system->uts.release;

	if (!system->has_dkms_source && !system->installed_elsewhere)
		return pl_diagnosis(PL_HEALTH_FAIL,
				    "install pagelab-dkms, or try pagelab in a guest with tools/vm/run",
				    ABSENT ", nor installed");
	if (!system->has_headers)
		return pl_diagnosis(PL_HEALTH_FAIL, install_headers,
				    ABSENT ", and cannot be built without the headers of Linux %s",
				    release);
	if (!system->has_dkms_source)
		return pl_diagnosis(PL_HEALTH_FAIL,
				    "install pagelab-dkms " PAGELAB_VERSION ", which builds it for each kernel",
				    ABSENT ", and is installed for other kernels than %s",
				    release);
	return pl_diagnosis(PL_HEALTH_FAIL,
			    "run \"sudo dkms install pagelab/" PAGELAB_VERSION "\"",
			    ABSENT ", nor built for Linux %s", release);
}

struct pl_diagnosis pl_diagnose_absence(const struct pl_system *system)
{
	if (system->loaded)
		return pl_diagnosis(PL_HEALTH_FAIL,
				    "run the command outside the container",
				    "the pagelab module is loaded, but does not answer in this network namespace");
	if (!is_supported(system))
		return pl_diagnosis(PL_HEALTH_FAIL, use_a_guest,
				    ABSENT ", and does not build for Linux %s",
				    system->uts.release);
	if (system->modules_disabled)
		return pl_diagnosis(PL_HEALTH_FAIL,
				    "name pagelab in /etc/modules and reboot",
				    ABSENT ", and kernel.modules_disabled forbids loading it");
	if (!system->installed)
		return diagnose_uninstalled(system);
	if (system->needs_signature)
		return pl_diagnosis(PL_HEALTH_FAIL, enrol_key,
				    ABSENT ", and this kernel wants it signed (Secure Boot)");
	/* A mount loads it, so this alone is no failure. */
	return pl_diagnosis(PL_HEALTH_WARN,
			    "run \"sudo modprobe pagelab\"; if that fails, dmesg says why",
			    ABSENT);
}

int pl_explain_absent_module(struct pl_error *error)
{
	struct pl_diagnosis diagnosis;
	struct pl_system system;

	pl_system_inspect(&system);
	diagnosis = pl_diagnose_absence(&system);
	return pl_fail(error, -ENOENT, "%s; %s (see pagelab doctor)",
		       diagnosis.fact, diagnosis.advice);
}
