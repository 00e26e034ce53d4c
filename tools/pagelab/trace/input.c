// SPDX-License-Identifier: GPL-2.0
/*
 * Files are read, not mapped. A copy into a buffer that stays in the CPU's cache
 * costs about the same everywhere, while in some virtual machines the first
 * touch of each mapped page costs several times as much.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "trace/input-unpack.h"
#include "trace/input.h"
#include "util/memory.h"

/* The window is @buffer[@start..@end). @filter refills it from @below. */
struct pl_input {
	char *name;
	struct pl_filter *filter;
	struct pl_input *below;
	u8 *buffer;
	size_t start, end, size;
	u64 offset;
	bool ended;
};

/* The lowest filter: @fd, or @memory if that is negative. */
struct source {
	struct pl_filter filter;
	const char *name;
	int fd;
	const u8 *memory;
	u64 done, total;
};

static bool has_shrunk(const struct source *source)
{
	struct stat status;

	return source->done < source->total && !fstat(source->fd, &status) &&
	       (u64)status.st_size < source->total;
}

static ssize_t source_read(struct pl_filter *filter, struct pl_input *below,
			   u8 *to, size_t room, struct pl_error *error)
{
	struct source *source = container_of(filter, struct source, filter);
	ssize_t len;

	if (source->fd < 0) {
		len = min_t(u64, room, source->total - source->done);
		if (len)
			memcpy(to, source->memory + source->done, len);
	} else {
		len = TEMP_FAILURE_RETRY(read(source->fd, to, room));
		if (len < 0)
			return pl_fail(error, -errno, "%s: cannot read: %m",
				       source->name);
		if (!len && has_shrunk(source))
			return pl_fail(error, -EIO,
				       "%s: the file was cut short while it was being read",
				       source->name);
	}
	source->done += len;
	return len;
}

static void source_release(struct pl_filter *filter)
{
	struct source *source = container_of(filter, struct source, filter);

	if (source->fd >= 0)
		close(source->fd);
	free(source);
}

/* Takes over @from's file descriptor, on failure too. */
static int open_source(struct pl_input **result, const struct source *from,
		       struct pl_error *error)
{
	struct pl_input *input = pl_alloc(1, sizeof(*input));
	struct source *source = pl_alloc(1, sizeof(*source));
	char *name = pl_strdup(from->name);
	int err;

	*source = *from;
	source->filter = (struct pl_filter){ source_read, source_release };
	source->name = name;
	input->name = name;
	input->filter = &source->filter;

	err = pl_input_unpack(input, error);
	if (err) {
		pl_input_close(input);
		return err;
	}
	*result = input;
	return 0;
}

int pl_input_open(struct pl_input **input, const char *path,
		  struct pl_error *error)
{
	struct source source = { .name = path };
	struct stat status;

	if (strcmp(path, "-")) {
		source.fd = open(path, O_RDONLY | O_CLOEXEC);
	} else {
		source.name = "stdin";
		source.fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	}
	if (source.fd < 0)
		return pl_fail(error, -errno, "%s: cannot open: %m", source.name);
	if (!fstat(source.fd, &status) && S_ISREG(status.st_mode)) {
		source.total = status.st_size;
		posix_fadvise(source.fd, 0, 0, POSIX_FADV_SEQUENTIAL);
	}
	return open_source(input, &source, error);
}

int pl_input_open_memory(struct pl_input **input, const char *name,
			 const void *data, size_t len, struct pl_error *error)
{
	const struct source source = {
		.name = name, .fd = -1, .memory = data, .total = len,
	};

	return open_source(input, &source, error);
}

void pl_input_close(struct pl_input *input)
{
	struct pl_input *below;

	if (input)
		free(input->name);
	for (; input; input = below) {
		below = input->below;
		input->filter->release(input->filter);
		free(input->buffer);
		free(input);
	}
}

void pl_input_stack(struct pl_input *input, struct pl_filter *filter)
{
	struct pl_input *below = pl_alloc(1, sizeof(*below));

	*below = *input;
	*input = (struct pl_input){
		.name = below->name, .filter = filter, .below = below,
	};
}

/* Moves the window to the front of a buffer that has room to reach @want. */
static void make_room(struct pl_input *input, size_t want)
{
	if (input->size < want + PL_FILTER_ROOM) {
		input->size = want + 3 * PL_FILTER_ROOM;
		input->buffer = pl_realloc(input->buffer, input->size + PL_INPUT_PAD, 1);
	}
	input->end -= input->start;
	memmove(input->buffer, input->buffer + input->start, input->end);
	input->start = 0;
}

static int refill(struct pl_input *input, size_t want, struct pl_error *error)
{
	ssize_t len = 0;

	make_room(input, want);
	while (input->end < want && !input->ended) {
		len = input->filter->read(input->filter, input->below,
					  input->buffer + input->end,
					  input->size - input->end, error);
		if (len < 0)
			break;
		input->end += len;
		input->ended = !len;
	}
	memset(input->buffer + input->end, 0, PL_INPUT_PAD);
	return len < 0 ? len : 0;
}

ssize_t pl_input_peek(struct pl_input *input, size_t want, const u8 **data,
		      struct pl_error *error)
{
	int err;

	want = max_t(size_t, want, 1);
	if (input->end - input->start < want && !input->ended) {
		err = refill(input, want, error);
		if (err)
			return err;
	}
	*data = input->buffer + input->start;
	return input->end - input->start;
}

void pl_input_consume(struct pl_input *input, size_t len)
{
	input->start += len;
	input->offset += len;
}

const char *pl_input_name(const struct pl_input *input)
{
	return input->name;
}

u64 pl_input_offset(const struct pl_input *input)
{
	return input->offset;
}

double pl_input_progress(const struct pl_input *input)
{
	const struct source *source;

	while (input->below)
		input = input->below;
	source = container_of(input->filter, struct source, filter);
	if (!source->total)
		return -1;
	return min((double)source->done / source->total, 1.0);
}
