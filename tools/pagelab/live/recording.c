// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "live/recording.h"
#include "trace/plt.h"
#include "util/memory.h"
#include "util/message.h"

static struct pl_recording_file *recording_of(struct pl_sink *sink)
{
	return container_of(sink, struct pl_recording_file, sink);
}

static int cannot_write(const struct pl_recording_file *recording,
			struct pl_error *error)
{
	return pl_fail(error, -errno, "cannot write %s: %m", recording->name);
}

static int write_event(struct pl_sink *sink, const struct pagelab_event *event,
		       const char *text, struct pl_error *error)
{
	struct pl_recording_file *recording = recording_of(sink);

	if (unlikely(!recording->writer)) {
		if (recording->replace && ftruncate(recording->fd, 0))
			return cannot_write(recording, error);
		recording->writer = pl_plt_create(recording->file,
						  recording->name);
		recording->created = false;
	}
	return pl_plt_write(recording->writer, event, text, error);
}

static int end_block(struct pl_sink *sink, struct pl_error *error)
{
	struct pl_recording_file *recording = recording_of(sink);

	return recording->writer ? pl_plt_flush(recording->writer, error) : 0;
}

static int open_temporary(void)
{
	int fd = open(getenv("TMPDIR") ?: "/var/tmp",
		      O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);

	return fd >= 0 ? fd : memfd_create("recording", MFD_CLOEXEC);
}

static int open_named(struct pl_recording_file *recording,
		      const struct pl_user *owner)
{
	int flags = O_WRONLY | O_CREAT | O_NOCTTY | O_CLOEXEC;
	int fd = open(recording->name, flags | O_EXCL, 0666);
	struct stat status;

	if (fd >= 0) {
		recording->created = true;
		if (owner->other && fchown(fd, owner->uid, owner->gid))
			pl_warn("cannot hand %s to user %u: %m",
				recording->name, owner->uid);
		return fd;
	}
	if (errno != EEXIST)
		return -1;
	fd = open(recording->name, flags, 0666);
	recording->replace = fd >= 0 && !fstat(fd, &status) &&
			     S_ISREG(status.st_mode);
	return fd;
}

int pl_recording_open(struct pl_recording_file *recording, const char *path,
		      const struct pl_user *owner, struct pl_error *error)
{
	*recording = (struct pl_recording_file){
		.sink = { .event = write_event, .flush = end_block },
		.name = path,
	};
	if (!path) {
		recording->name = "a temporary recording (see TMPDIR)";
		recording->fd = open_temporary();
	} else if (!strcmp(path, "-")) {
		recording->name = "stdout";
		recording->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
	} else {
		recording->fd = open_named(recording, owner);
	}
	if (recording->fd < 0)
		return cannot_write(recording, error);
	recording->file = pl_must(fdopen(recording->fd, "w"));
	return 0;
}

int pl_recording_finish(struct pl_recording_file *recording,
			struct pl_error *error)
{
	struct pl_plt_writer *writer = recording->writer;
	int ret;

	if (!writer)
		return pl_fail(error, -ENODATA, "the kernel sent no event");
	recording->writer = NULL;
	ret = pl_plt_finish(writer, error);
	if (!ret && fdatasync(recording->fd) && errno != EINVAL)
		ret = cannot_write(recording, error);
	return ret;
}

void pl_recording_close(struct pl_recording_file *recording)
{
	if (recording->writer)
		pl_plt_abandon(recording->writer);
	if (recording->file)
		fclose(recording->file);
	if (recording->created)
		unlink(recording->name);
	memset(recording, 0, sizeof(*recording));
}
