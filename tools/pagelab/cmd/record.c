// SPDX-License-Identifier: GPL-2.0
/* pagelab record: the events of an area or a cgroup, into a file. */
#include <sys/stat.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "live/control.h"
#include "live/session.h"
#include "util/json.h"
#include "util/text.h"

static const struct pl_usage usage = {
	.synopsis = "(AREA | --cgroup PATH) -o FILE [OPTION]... [-- COMMAND...]",
	.about = "Record the requests in an area, or those that a cgroup makes of the kernel's own page cache, for pagelab compare and the other commands that read traces. The recording ends with COMMAND, after --duration, or on Ctrl-C. The exit status is COMMAND's, unless that is 0 and the recording failed. Needs CAP_SYS_ADMIN.",
	.max_args = 1,
	.takes_command = true,
};

struct record {
	const char *area_name;
	const char *cgroup;
	const char *path;
	const char *user;
	double sample;
	bool sampled;
	bool timed;
	bool lossy;
	bool json;
	struct pl_area area;
	struct pl_session session;
};

static bool to_stdout(const struct record *record)
{
	return !strcmp(record->path, "-");
}

static int check_usage(const struct record *record)
{
	if (!record->area_name == !record->cgroup)
		return pl_bad_usage("name either an AREA or a --cgroup");
	if (!record->path)
		return pl_bad_usage("name the recording with -o FILE");
	if (record->sampled && !record->cgroup)
		return pl_bad_usage("--sample goes with --cgroup; an area is recorded whole");
	if (record->timed && !record->session.duration_ns)
		return pl_bad_usage("--duration: give a time above 0");
	if (to_stdout(record) && record->json)
		return pl_bad_usage("-o - and --json both need stdout");
	if (to_stdout(record) && isatty(STDOUT_FILENO))
		return pl_bad_usage("a recording is not for a terminal; redirect stdout");
	return PL_EXIT_OK;
}

static bool lies_on(const struct pl_area *area, const char *path)
{
	struct stat status;

	return !stat(path, &status) && status.st_dev == area->device;
}

/*
 * A recorder that needs the area in order to empty the ring would wait for
 * itself; with --lossy it would still record its own writes.
 */
static int check_independent(const struct record *record, struct pl_error *error)
{
	const struct pl_area *area = &record->area;
	struct stat output;

	if (!fstat(record->session.recording.fd, &output) &&
	    output.st_dev == area->device)
		return pl_fail(error, -EDEADLK,
			       "%s is on the area %s, so writing it would have to be recorded too; put it elsewhere",
			       record->session.recording.name, area->name);
	if (lies_on(area, "/proc/self/exe"))
		return pl_fail(error, -EDEADLK,
			       "this program is on the area %s, so running it would have to be recorded too; copy it elsewhere",
			       area->name);
	return 0;
}

static int open_source(struct record *record, struct pl_error *error)
{
	struct pl_session *session = &record->session;
	struct pl_control *control;
	int ret;

	if (record->cgroup)
		return pl_cgroup_source(&session->source, record->cgroup,
					record->sample, error);

	ret = pl_control_open(&control, error) ?:
	      pl_control_find(control, record->area_name, &record->area, error);
	pl_control_close(control);
	if (ret)
		return ret;
	session->child.area = record->area.name;
	session->source = pl_area_source(record->area.name, record->lossy);
	return 0;
}

static int prepare(struct record *record, struct pl_error *error)
{
	struct pl_session *session = &record->session;
	int ret;

	session->child.quiet_stdout = record->json || to_stdout(record);
	ret = pl_user_find(&session->child.user, record->user, error) ?:
	      open_source(record, error) ?:
	      pl_recording_open(&session->recording, record->path,
				&session->child.user, error);
	if (!ret && !record->cgroup)
		ret = check_independent(record, error);
	return ret ?: pl_signals_catch(&session->signals, error);
}

static void summarize(const struct record *record)
{
	const struct pl_stream_totals *totals = &record->session.totals;
	struct json_object *root;

	if (totals->lost)
		pl_warn("%llu event%s did not fit in the ring, so the recording has gaps; try a larger --ring-size",
			totals->lost, pl_plural(totals->lost));
	if (!record->json) {
		pl_inform("recorded %llu request%s to %s", totals->requests,
			  pl_plural(totals->requests),
			  record->session.recording.name);
		return;
	}
	root = pl_json_object(NULL, NULL);
	pl_json_string(root, "output", record->path);
	pl_json_u64(root, "requests", totals->requests);
	if (!record->cgroup)
		pl_json_u64(root, "faults", totals->faults);
	pl_json_u64(root, "lost_events", totals->lost);
	pl_json_print(root, stdout);
}

static int record_source(struct record *record)
{
	struct pl_session *session = &record->session;
	struct pl_error error;
	bool whole = false;

	if (prepare(record, &error))
		pl_report(&error);
	else
		whole = pl_session_run(session);
	if (whole)
		summarize(record);

	pl_session_destroy(session);
	return session->child.status ?: whole ? PL_EXIT_OK : PL_EXIT_FAILURE;
}

static int run_record(int argc, char **argv)
{
	struct record record = { .sample = 1 };
	const struct pl_option options[] = {
		PL_OPT_OUTPUT(&record.path,
			      "write the recording to FILE, or for - to stdout"),
		PL_OPT_DURATION("duration", &record.session.duration_ns,
				"stop recording after T, such as 30s or 5m",
				.given = &record.timed),
		PL_OPT_STRING("cgroup", "PATH", &record.cgroup,
			      "watch this cgroup and those below it, and start COMMAND in it"),
		PL_OPT_SHARE("sample", "RATE", &record.sample,
			     "with --cgroup, keep only this share of the pages, such as 0.01",
			     .given = &record.sampled),
		PL_OPT_FLAG("lossy", &record.lossy,
			    "when the ring is full, lose events and count them rather than make the workload wait; a cgroup never waits"),
		PL_OPT_RING_SIZE(&record.session.ring_bytes),
		PL_OPT_USER(&record.user),
		PL_OPT_FLAG("json", &record.json,
			    "print a summary as JSON; COMMAND's output goes to stderr"),
		{}
	};
	struct pl_args args = pl_parse_options(argc, argv, &usage, options);

	record.area_name = args.count ? args.words[0] : NULL;
	record.session.child.argv = args.command;
	return check_usage(&record) ?: record_source(&record);
}

const struct pl_command pl_record_command = {
	.name = "record",
	.summary = "record an area or a cgroup to a file",
	.run = run_record,
};
