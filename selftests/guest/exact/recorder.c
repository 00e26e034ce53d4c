// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <json.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "recorder.h"

#define RECORDING "recording.plt"
#define RESULT "result.json"

static void await(pid_t pid, const char *what)
{
	int status;

	pl_test_require(waitpid(pid, &status, 0) == pid && !status, what);
}

pid_t pl_test_record(const struct pl_test_area *area)
{
	struct stat file;
	pid_t pid;

	unlink(RECORDING);
	pid = fork();
	if (!pid) {
		dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
		execlp("pagelab", "pagelab", "record", area->name, "-o",
		       RECORDING, "--json", NULL);
		abort();
	}
	while (stat(RECORDING, &file) || !file.st_size) {
		pl_test_require(!waitpid(pid, NULL, WNOHANG), "pagelab record");
		usleep(5000);
	}
	return pid;
}

static struct json_object *run_compare(const char *policies)
{
	pid_t pid = fork();

	if (!pid) {
		dup2(pl_test_open(".", RESULT, O_WRONLY | O_CREAT | O_TRUNC),
		     STDOUT_FILENO);
		execlp("pagelab", "pagelab", "compare", RECORDING, "--policy",
		       policies, "--json", NULL);
		abort();
	}
	await(pid, "pagelab compare");
	return json_object_from_file(RESULT);
}

static u64 number(struct json_object *root, const char *pointer)
{
	struct json_object *value;

	pl_test_require(!json_pointer_get(root, pointer, &value) &&
			json_object_is_type(value, json_type_int), pointer);
	return json_object_get_uint64(value);
}

static u64 faults_of(struct json_object *root, const char *policy, size_t len)
{
	struct json_object *row, *rows = json_object_object_get(root, "results");
	size_t i;

	for (i = 0; (row = json_object_array_get_idx(rows, i)); i++) {
		const char *name =
			json_object_get_string(json_object_object_get(row, "policy"));

		if (strlen(name) == len && !strncmp(name, policy, len))
			break;
	}
	return number(row, "/faults");
}

struct pl_test_replay pl_test_replay(pid_t recorder, const char *policies)
{
	struct pl_test_replay replay = {};
	struct json_object *root;
	const char *policy;
	size_t len, i = 0;

	kill(recorder, SIGINT);
	await(recorder, "pagelab record");
	root = run_compare(policies);
	replay.requests = number(root, "/requests");
	replay.kernel_faults = number(root, "/live/faults");
	replay.replayed_faults = number(root, "/live/replayed_faults");
	replay.opt_faults = number(root, "/results/0/opt_faults");
	while ((policy = pl_spec_next(&policies, &len)))
		replay.faults[i++] = faults_of(root, policy, len);
	json_object_put(root);
	return replay;
}
