/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A .plt file as a sink of events. It is written in place, block by block, so
 * that it can be read whatever becomes of the recorder.
 */
#ifndef _PL_LIVE_RECORDING_H
#define _PL_LIVE_RECORDING_H

#include "live/source.h"
#include "live/user.h"

/**
 * struct pl_recording_file - private but for @sink, @name and @fd
 * @sink: takes the events
 * @name: for messages
 * @fd: open until pl_recording_close()
 * @file: on @fd
 * @writer: from the first event on
 * @created: the file did not exist before
 * @replace: it is a regular file, whose contents go at the first event
 */
struct pl_recording_file {
	struct pl_sink sink;
	const char *name;
	int fd;
	FILE *file;
	struct pl_plt_writer *writer;
	bool created;
	bool replace;
};

/*
 * @path is a file, which if new will belong to @owner; "-" for stdout; or NULL
 * for a temporary file without a name.
 */
int pl_recording_open(struct pl_recording_file *recording, const char *path,
		      const struct pl_user *owner, struct pl_error *error);

/* Marks the recording as whole, and sees it to the disk. */
int pl_recording_finish(struct pl_recording_file *recording,
			struct pl_error *error);

/* If no event came, an old file is as it was and a new one is removed. */
void pl_recording_close(struct pl_recording_file *recording);

#endif /* _PL_LIVE_RECORDING_H */
