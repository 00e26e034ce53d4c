// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "play/layout.h"
#include "play/play.h"
#include "util/memory.h"
#include "util/message.h"

/* The most pages in a system call, unless they have to be served together. */
#define MAX_RUN 256U

struct player {
	struct pl_play *play;
	struct pl_control *control;
	const struct pl_area *area;
	const char *path;
	struct pl_error *error;
	int fd;
	bool scratch; /* the file is ours to write to */
	u32 *places;
	u32 capacity; /* the area's, now */
	char *buffer;
	size_t room;
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal)
{
	interrupted = 1;
}

/* A second signal is fatal. */
static void catch_signals(void)
{
	struct sigaction action = {
		.sa_handler = interrupt,
		.sa_flags = SA_RESETHAND | SA_RESTART,
	};

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}

static int fail(struct player *p, const char *action)
{
	return pl_fail(p->error, -errno, "%s: cannot %s: %m", p->path, action);
}

static off_t offset_of(const struct player *p, u32 page)
{
	return (off_t)p->places[page] * p->area->page_size;
}

static int open_scratch(struct player *p, off_t size)
{
	char *name = pl_format("%s/pagelab-play.XXXXXX", p->path);
	int ret = 0;

	p->scratch = true;
	p->fd = mkostemp(name, O_CLOEXEC);
	if (p->fd < 0 || unlink(name) || ftruncate(p->fd, size))
		ret = fail(p, "make a scratch file in it");
	free(name);
	return ret;
}

static int open_file(struct player *p)
{
	off_t size = (off_t)p->play->whole.nr_pages * p->area->page_size;
	struct stat file;

	if (stat(p->path, &file))
		return fail(p, "find it");
	if (S_ISDIR(file.st_mode))
		return open_scratch(p, size);
	if (!S_ISREG(file.st_mode) || file.st_size < size)
		return pl_fail(p->error, -EINVAL,
			       "%s is not a file of at least %lld bytes; name a longer one, or a directory",
			       p->path, (long long)size);
	if (p->play->trace->has & PL_HAS_DROPS)
		return pl_fail(p->error, -EINVAL,
			       "%s drops pages, which would destroy data in %s; name a directory instead",
			       p->play->trace->name, p->path);
	p->fd = open(p->path, O_RDONLY | O_CLOEXEC);
	return p->fd < 0 ? fail(p, "open it") : 0;
}

/* One system call for @n adjacent pages, starting with @page. */
static int transfer(struct player *p, u32 page, size_t n, bool write)
{
	size_t len = n * p->area->page_size;
	off_t offset = offset_of(p, page);

	if (len > p->room) {
		free(p->buffer);
		p->buffer = pl_alloc(len, 1);
		p->room = len;
	}
	while (len) {
		ssize_t done = write ? pwrite(p->fd, p->buffer, len, offset) :
				       pread(p->fd, p->buffer, len, offset);

		if (!done)
			errno = ENODATA;
		if (done <= 0)
			return fail(p, write ? "write" : "read");
		offset += done;
		len -= done;
	}
	return 0;
}

/*
 * Plays @n pages from @from: one request, or of a set above the capacity one
 * part. Each system call becomes a request of the span, for the replay's sake.
 */
static int play_pages(struct player *p, size_t from, size_t n)
{
	const u32 *pages = p->play->whole.pages + from;
	u8 *flags = p->play->whole.flags + from;
	bool write = p->scratch && *flags & PL_REF_WRITE;
	size_t at, run, calls = 0;
	int ret = 0;

	for (at = 0; at < n && !ret; at += run, calls++) {
		for (run = 1; at + run < n; run++)
			if (p->places[pages[at + run]] != p->places[pages[at]] + run)
				break;
		flags[at] &= ~PL_REF_JOINED;
		ret = transfer(p, pages[at], run, write);
	}
	p->play->split += p->area->sets && calls > 1;
	return ret;
}

static int play_requests(struct player *p, size_t at, size_t to)
{
	const struct pl_span *whole = &p->play->whole;
	u32 most = p->area->sets ? p->capacity : MAX_RUN;
	size_t n, end = at;
	int ret = 0;

	for (; at < to && !ret && !interrupted; at += n) {
		if (at == end)
			end = pl_request_end(whole, at);
		n = min_t(size_t, end - at, most);
		ret = play_pages(p, at, n);
		pl_progress("playing", at, whole->len);
	}
	return ret;
}

static int resize(struct player *p, u32 capacity, struct pl_error *error)
{
	struct pl_area_change change = { .config.capacity = capacity };
	int ret;

	if (capacity == p->capacity)
		return 0;
	ret = pl_control_set(p->control, p->area->name, &change, error);
	if (!ret || ret == -EBUSY)
		p->capacity = capacity;
	return ret;
}

static int play_mark(struct player *p, const struct pl_mark *mark)
{
	if (mark->type == PL_MARK_RESIZE && p->play->resizes)
		return resize(p, mark->capacity, p->error);
	if (mark->type == PL_MARK_DROP &&
	    fallocate(p->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
		      offset_of(p, mark->page), p->area->page_size))
		return fail(p, "punch the hole that drops a page");
	return 0;
}

static int play_all(struct player *p)
{
	struct pl_play *play = p->play;
	struct pl_walk walk = {};
	int ret = resize(p, play->capacity, p->error);
	size_t i;

	for (i = 0; i < play->trace->nr_warm && !ret && !interrupted; i++)
		ret = transfer(p, play->trace->warm[i], 1, false);
	ret = ret ?: pl_control_get(p->control, p->area->name, &play->before,
				    p->error);
	while (!ret && !interrupted && pl_span_walk(&play->whole, &walk))
		ret = walk.mark ? play_mark(p, walk.mark) :
				  play_requests(p, walk.from, walk.to);
	pl_progress_end();
	if (!ret && interrupted)
		return pl_fail(p->error, -EINTR, "interrupted");
	return ret ?: pl_control_get(p->control, p->area->name, &play->after,
				     p->error);
}

int pl_play(struct pl_play *play, struct pl_control *control,
	    const struct pl_area *area, const char *path, struct pl_error *error)
{
	struct player p = {
		.play = play,
		.control = control,
		.area = area,
		.path = path,
		.error = error,
		.fd = -1,
		.places = pl_lay_out(&play->whole),
		.capacity = area->capacity,
	};
	struct pl_error late;
	int ret;

	catch_signals();
	ret = open_file(&p) ?: play_all(&p);
	if (p.fd >= 0)
		close(p.fd);
	if (resize(&p, area->capacity, &late))
		pl_warn("cannot restore the capacity of %llu pages: %s",
			area->capacity, late.text);
	free(p.buffer);
	free(p.places);
	return ret;
}
