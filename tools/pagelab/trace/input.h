/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bytes of a trace, from a file, a pipe or memory, with compression undone.
 * Readers look at a window with pl_input_peek() and then consume part of it, so
 * detection needs no seeking and memory does not grow with the input.
 */
#ifndef _PL_TRACE_INPUT_H
#define _PL_TRACE_INPUT_H

#include <pagelab/error.h>
#include <sys/types.h>

/* Zero bytes that follow every window, so that scanners may load wide words. */
#define PL_INPUT_PAD 128

struct pl_input;

/* Opens @path, or standard input for "-". */
int pl_input_open(struct pl_input **input, const char *path,
		  struct pl_error *error);

/* @data must outlive the input. @name stands for it in messages. */
int pl_input_open_memory(struct pl_input **input, const char *name,
			 const void *data, size_t len, struct pl_error *error);
void pl_input_close(struct pl_input *input);

/*
 * pl_input_peek - look at what comes next
 *
 * Returns how many bytes are at @data, or a negative errno. There are at least
 * @want unless the input ends sooner. They stay valid until the next peek.
 */
ssize_t pl_input_peek(struct pl_input *input, size_t want, const u8 **data,
		      struct pl_error *error);
void pl_input_consume(struct pl_input *input, size_t len);

const char *pl_input_name(const struct pl_input *input);

/* Bytes consumed so far, counted after decompression. */
u64 pl_input_offset(const struct pl_input *input);

/* The share of the file that has been read, or -1 if its size is unknown. */
double pl_input_progress(const struct pl_input *input);

/**
 * struct pl_filter - a stage that turns the bytes below it into others
 * @read: writes up to @room bytes, which is at least PL_FILTER_ROOM, and
 *	returns how many, 0 at the end, or a negative errno
 * @release: frees the filter
 */
struct pl_filter {
	ssize_t (*read)(struct pl_filter *filter, struct pl_input *below,
			u8 *to, size_t room, struct pl_error *error);
	void (*release)(struct pl_filter *filter);
};

#define PL_FILTER_ROOM (64 << 10)

/* Passes the rest of @input through @filter, which it then owns. */
void pl_input_stack(struct pl_input *input, struct pl_filter *filter);

#endif /* _PL_TRACE_INPUT_H */
