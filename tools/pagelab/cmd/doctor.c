// SPDX-License-Identifier: GPL-2.0
/* pagelab doctor: whether this machine can run pagelab, and what to do if not. */
#include <unistd.h>

#include <pagelab/version.h>

#include "cmd/commands.h"
#include "doctor/diagnose.h"
#include "live/control.h"
#include "live/source.h"
#include "util/json.h"
#include "util/options.h"
#include "util/text.h"

#define TEXT_COLUMN 18

static struct pl_diagnosis check_module(const struct pl_system *system)
{
	struct pl_control *control;
	struct pl_error error;
	int ret;

	ret = pl_control_open(&control, &error);
	pl_control_close(control);
	if (ret == -ENOENT)
		return pl_diagnose_absence(system);
	if (ret)
		return pl_diagnosis(PL_HEALTH_FAIL, NULL, "%s", error.text);
	if (access(PAGELAB_DEVICE, F_OK))
		return pl_diagnosis(PL_HEALTH_WARN,
				    "to record, mount devtmpfs or pass the device into the container",
				    "it is loaded, but " PAGELAB_DEVICE " is missing");
	return pl_diagnose_version(system);
}

static struct pl_diagnosis check_probes(const struct pl_system *system)
{
	struct pl_error error;

	if (!system->loaded || !system->is_admin || system->in_user_namespace ||
	    !system->has_memory_controller)
		return pl_diagnosis(PL_HEALTH_SKIP, NULL,
				    "trying them needs the module, root and cgroup v2");
	if (pl_watch_check(&error))
		return pl_diagnosis(PL_HEALTH_WARN,
				    "cgroups cannot be watched until that is mended; areas need no probes",
				    "%s", error.text);
	return pl_diagnosis(PL_HEALTH_OK, NULL, "those that watch a cgroup attach");
}

static const struct check {
	const char *name;
	struct pl_diagnosis (*run)(const struct pl_system *system);
} checks[] = {
	{ "kernel", pl_diagnose_kernel },
	{ "module", check_module },
	{ "headers", pl_diagnose_headers },
	{ "signing", pl_diagnose_signing },
	{ "permission", pl_diagnose_privilege },
	{ "cgroups", pl_diagnose_cgroups },
	{ "probes", check_probes },
};

static const char *const health_names[] = {
	[PL_HEALTH_OK] = "ok",
	[PL_HEALTH_SKIP] = "skip",
	[PL_HEALTH_WARN] = "warn",
	[PL_HEALTH_FAIL] = "fail",
};

static void print_text(const struct pl_diagnosis *diagnoses)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(checks); i++) {
		printf("%-6s%-*s", health_names[diagnoses[i].health],
		       TEXT_COLUMN - 6, checks[i].name);
		pl_put_wrapped(diagnoses[i].fact, TEXT_COLUMN, stdout);
		/* Not wrapped, so that a command in it can be pasted. */
		if (*diagnoses[i].advice)
			printf("%*s-> %s\n", TEXT_COLUMN, "", diagnoses[i].advice);
	}
}

static void print_json(const struct pl_diagnosis *diagnoses, bool usable)
{
	struct json_object *root = pl_json_object(NULL, NULL), *list;
	size_t i;

	pl_json_string(root, "version", PAGELAB_VERSION);
	pl_json_u64(root, "abi_version", PAGELAB_ABI_VERSION);
	pl_json_bool(root, "ok", usable);
	list = pl_json_array(root, "checks");
	for (i = 0; i < ARRAY_SIZE(checks); i++) {
		struct json_object *row = pl_json_object(list, NULL);

		pl_json_string(row, "name", checks[i].name);
		pl_json_string(row, "status", health_names[diagnoses[i].health]);
		pl_json_string(row, "detail", diagnoses[i].fact);
		pl_json_string(row, "advice",
			       *diagnoses[i].advice ? diagnoses[i].advice : NULL);
	}
	pl_json_print(root, stdout);
}

static int run_doctor(int argc, char **argv)
{
	static const struct pl_usage usage = {
		.synopsis = "[OPTION]...",
		.about = "Check that this machine can mount areas and watch cgroups, and say what to do where it cannot. The exit status is 1 if a check fails; a warning leaves it 0.",
	};
	struct pl_diagnosis diagnoses[ARRAY_SIZE(checks)];
	bool json = false, usable = true;
	const struct pl_option options[] = {
		PL_OPT_JSON(&json),
		{}
	};
	struct pl_system system;
	size_t i;

	pl_parse_options(argc, argv, &usage, options);
	pl_system_inspect(&system);
	for (i = 0; i < ARRAY_SIZE(checks); i++) {
		diagnoses[i] = checks[i].run(&system);
		usable &= diagnoses[i].health != PL_HEALTH_FAIL;
	}
	if (json)
		print_json(diagnoses, usable);
	else
		print_text(diagnoses);
	return usable ? PL_EXIT_OK : PL_EXIT_FAILURE;
}

const struct pl_command pl_doctor_command = {
	.name = "doctor",
	.summary = "check this machine, and say what to mend",
	.run = run_doctor,
};
