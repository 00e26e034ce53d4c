// SPDX-License-Identifier: GPL-2.0
/* pagelab run: a command in an area of its own, and then the comparison. */
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/comparison.h"
#include "cmd/commands.h"
#include "live/control.h"
#include "live/mount.h"
#include "live/session.h"
#include "plugin/plugin.h"
#include "util/clock.h"
#include "util/memory.h"

#define GRACE_NS PL_NSEC_PER_SEC
#define MAX_WORDS 8

static const struct pl_usage usage = {
	.synopsis = "--capacity SIZE --dir DIR [OPTION]... -- COMMAND...",
	.about = "Run COMMAND with the files in DIR cached by an area, which only COMMAND sees, and then compare each policy's faults with OPT's. The exit status is COMMAND's, unless that is 0 and something else failed. Needs CAP_SYS_ADMIN; under sudo, COMMAND runs as the invoking user.",
	.more = "Example:\n"
		"  sudo pagelab run --capacity 64M --dir db -- sqlite3 db/shop.db <queries.sql\n",
	.takes_command = true,
};

/* A list of strings that ends with NULL and owns them. */
struct words {
	char *words[MAX_WORDS + 1];
	int count;
};

struct run {
	const char *capacity;
	const char *dir;
	const char *policy;
	char *shadows;
	const char *name;
	const char *path;
	const char *user;
	u64 seed;
	u32 window;
	bool sets;
	bool json;

	char default_name[PAGELAB_NAME_LEN];
	char canonical_dir[PATH_MAX];
	char cwd[PATH_MAX];
	struct pl_session session;
};

#define add_word(list, ...) \
	((list)->words[(list)->count++] = pl_format(__VA_ARGS__))

static void free_words(struct words *list)
{
	while (list->count)
		free(list->words[--list->count]);
}

static int check_usage(const struct run *run)
{
	u32 pages, page_size = getpagesize();
	struct pl_error error;

	if (!run->capacity)
		return pl_bad_usage("give the area's size with --capacity, such as 64M");
	if (pl_parse_size(run->capacity, page_size, page_size, &pages, &error))
		return pl_bad_usage("--capacity: %s", error.text);
	if (!run->dir)
		return pl_bad_usage("name the directory to cache with --dir");
	if (!run->session.child.argv)
		return pl_bad_usage("name a command after --");
	if (run->path && !strcmp(run->path, "-"))
		return pl_bad_usage("-o: stdout is for the comparison; name a file");
	return PL_EXIT_OK;
}

static bool is_below(const char *path, const char *dir)
{
	size_t len = strlen(dir);

	return !strncmp(path, dir, len) && (!path[len] || path[len] == '/');
}

static int find_directories(struct run *run, struct pl_error *error)
{
	struct stat status;

	if (!realpath(run->dir, run->canonical_dir) ||
	    stat(run->canonical_dir, &status))
		return pl_fail(error, -errno, "--dir %s: %m", run->dir);
	if (!S_ISDIR(status.st_mode))
		return pl_fail(error, -ENOTDIR,
			       "--dir %s is not a directory; name the one that holds it",
			       run->dir);
	if (!strcmp(run->canonical_dir, "/"))
		return pl_fail(error, -EINVAL,
			       "an area cannot cover /; name the directory that holds the data");

	/* A working directory is not looked up again when it is covered. */
	if (getcwd(run->cwd, sizeof(run->cwd)) &&
	    is_below(run->cwd, run->canonical_dir))
		run->session.child.directory = run->cwd;
	return 0;
}

/* This comes before the mount, so a file inside DIR bypasses the area. */
static int open_recording(struct run *run, struct pl_error *error)
{
	struct pl_session *session = &run->session;
	struct stat status;

	if (run->path && !stat(run->path, &status) && !S_ISREG(status.st_mode))
		return pl_fail(error, -EINVAL,
			       "-o %s is not a regular file, which the comparison needs to read back",
			       run->path);
	return pl_recording_open(&session->recording, run->path,
				 &session->child.user, error);
}

static int prepare(struct run *run, struct pl_error *error)
{
	struct pl_session *session = &run->session;
	struct pl_control *control = NULL;
	int ret;

	snprintf(run->default_name, sizeof(run->default_name), "run-%d",
		 getpid());
	session->child.area = run->name ?: run->default_name;
	session->child.quiet_stdout = run->json;
	session->grace_ns = GRACE_NS;
	session->source = pl_area_source(session->child.area, false);

	ret = find_directories(run, error) ?:
	      pl_user_find(&session->child.user, run->user, error) ?:
	      pl_control_load(&control, error) ?:
	      open_recording(run, error) ?:
	      pl_signals_catch(&session->signals, error);
	pl_control_close(control);
	return ret;
}

static int mount_area(const struct run *run, struct pl_error *error)
{
	struct words options = {};
	int ret;

	add_word(&options, "name=%s", run->session.child.area);
	add_word(&options, "capacity=%s", run->capacity);
	add_word(&options, "policy=%s", run->policy);
	add_word(&options, "seed=%llu", run->seed);
	if (run->shadows)
		add_word(&options, "shadows=%s", run->shadows);
	if (run->window)
		add_word(&options, "window=%u", run->window);
	if (run->sets)
		add_word(&options, "sets");
	ret = pl_mount_private(run->canonical_dir,
			       (const char *const *)options.words, error);
	free_words(&options);
	return ret;
}

/* Unmounting writes dirty pages too, but has no way to say that it failed. */
static int write_back(const struct run *run)
{
	int dir = open(run->canonical_dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int status = PL_EXIT_OK;

	if (dir < 0 || syncfs(dir))
		status = pl_complain("cannot write what %s left in %s: %m",
				     run->session.child.argv[0], run->dir);
	if (dir >= 0)
		close(dir);
	return status;
}

/*
 * A process that still uses the area must go on seeing it by path as well. The
 * area then ends with the mount namespace, when the last of them has exited.
 */
static void unmount_area(const struct run *run)
{
	const struct pl_session *session = &run->session;

	if (!umount2(run->canonical_dir, session->leftovers ? 0 : MNT_DETACH))
		return;
	if (errno == EBUSY)
		pl_warn("%s left processes running; they are no longer recorded, and the area %s lasts until they exit",
			session->child.argv[0], session->child.area);
	else
		pl_warn("cannot unmount the area %s: %m", session->child.area);
}

static int compare(const struct run *run)
{
	const struct pl_comparison_options defaults = {};
	struct pl_comparison comparison;
	struct pl_trace *trace;
	struct pl_error error;
	char path[32];
	int ret;

	snprintf(path, sizeof(path), "/proc/self/fd/%d",
		 run->session.recording.fd);
	if (pl_trace_open(&trace, path, NULL, &error))
		return pl_report(&error);
	free(trace->name);
	trace->name = pl_strdup(run->path ?: run->session.child.area);
	ret = pl_compare(&comparison, trace, &defaults, &error);
	if (!ret)
		(run->json ? pl_comparison_json : pl_comparison_print)(&comparison,
								       stdout);
	pl_comparison_destroy(&comparison);
	pl_trace_close(trace);
	return ret ? pl_report(&error) : PL_EXIT_OK;
}

static int experiment(struct run *run)
{
	struct pl_session *session = &run->session;
	struct pl_error error;
	int ret, status;
	bool whole;

	if (prepare(run, &error))
		return pl_report(&error);
	ret = mount_area(run, &error);
	if (pl_control_bad_value(ret))
		return pl_bad_usage("%s", error.text);
	if (ret)
		return pl_report(&error);

	whole = pl_session_run(session);
	status = write_back(run);
	unmount_area(run);
	pl_signals_release(&session->signals);
	if (!whole)
		return PL_EXIT_FAILURE;

	if (!session->totals.requests && !session->child.status)
		pl_warn("%s requested no page of a file in %s; files that are open already, as by a redirection, bypass the area",
			session->child.argv[0], run->dir);
	if (!session->totals.requests && !run->json)
		return status;
	return compare(run) ? PL_EXIT_FAILURE : status;
}

static int run_run(int argc, char **argv)
{
	struct run run = { .policy = "lru", .seed = PL_DEFAULT_SEED };
	const struct pl_option options[] = {
		PL_OPT_STRING("capacity", "SIZE", &run.capacity,
			      "pages, or bytes with K, M, G or T"),
		PL_OPT_STRING("dir", "DIR", &run.dir,
			      "the directory whose files the area caches"),
		PL_OPT_STRING("policy", "POLICY", &run.policy,
			      "the active policy (default: lru)"),
		PL_OPT_LIST("shadows", &run.shadows,
			    "policies that count their faults alongside"),
		PL_OPT_OUTPUT(&run.path, "keep the recording in FILE"),
		PL_OPT_STRING("name", "NAME", &run.name,
			      "the area's name, which COMMAND finds in PAGELAB_AREA (default: run-PID)"),
		PL_OPT_SEED(&run.seed,
			    "seed of the randomized policies (default: 1)"),
		PL_OPT_U32("window", "PAGES", &run.window, 1, PAGELAB_MAX_WINDOW,
			   "how many pages stay mapped, so that hits on them are unseen (default: 8)"),
		PL_OPT_FLAG("sets", &run.sets,
			    "serve the pages of one system call as a set"),
		PL_OPT_RING_SIZE(&run.session.ring_bytes),
		PL_OPT_USER(&run.user),
		PL_OPT_PLUGIN,
		PL_OPT_FLAG("json", &run.json,
			    "print the comparison as JSON; COMMAND's output goes to stderr"),
		{}
	};
	struct pl_session *session = &run.session;
	int status;

	session->child.argv = pl_parse_options(argc, argv, &usage, options).command;
	status = check_usage(&run) ?: experiment(&run);

	pl_session_destroy(session);
	free(run.shadows);
	return session->child.status ?: status;
}

const struct pl_command pl_run_command = {
	.name = "run",
	.summary = "run a command in an area and compare policies with OPT",
	.run = run_run,
};
