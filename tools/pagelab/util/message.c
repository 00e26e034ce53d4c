// SPDX-License-Identifier: GPL-2.0
#include <sys/stat.h>
#include <unistd.h>

#include "util/clock.h"
#include "util/message.h"
#include "util/text.h"

#define QUIET_NS (500 * PL_NSEC_PER_MSEC)
#define REDRAW_NS (100 * PL_NSEC_PER_MSEC)

static const char *command_name;

/*
 * Under the lock of stderr, which unlike a mutex is free again after a fork().
 * ThreadSanitizer does not see that lock, hence atomic.
 */
static _Atomic u64 next_redraw_ns;
static _Atomic bool progress_shown;

void pl_set_command_name(const char *name)
{
	command_name = name;
}

static void wipe_progress(void)
{
	if (progress_shown)
		fputs("\r\033[K", stderr);
	progress_shown = false;
}

/* Allocates nothing, because it also reports that memory ran out. */
__printf(2, 0)
static void say(const char *prefix, const char *format, va_list args)
{
	char text[2 * PL_ERROR_LEN];

	vsnprintf(text, sizeof(text), format, args);
	flockfile(stderr);
	wipe_progress();
	fprintf(stderr, "pagelab: %s", prefix);
	pl_put_safe(text, stderr);
	fputc('\n', stderr);
	funlockfile(stderr);
}

int pl_complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say("", format, args);
	va_end(args);
	return PL_EXIT_FAILURE;
}

int pl_bad_usage(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say("", format, args);
	va_end(args);
	if (command_name)
		fprintf(stderr, "See pagelab %s --help.\n", command_name);
	return PL_EXIT_USAGE;
}

void pl_inform(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say("", format, args);
	va_end(args);
}

void pl_warn(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say("warning: ", format, args);
	va_end(args);
}

void pl_die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say("", format, args);
	va_end(args);
	exit(PL_EXIT_FAILURE);
}

bool pl_shares_stderr(FILE *out)
{
	struct stat a, b;

	return !fstat(fileno(out), &a) && !fstat(STDERR_FILENO, &b) &&
	       a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static void draw_progress(const char *what, u64 done, u64 total)
{
	if (total)
		fprintf(stderr, "\r%s: %.0f%%\033[K", what,
			100.0 * min(done, total) / total);
	else
		fprintf(stderr, "\r%s: %llu\033[K", what, done);
	progress_shown = true;
}

void pl_progress(const char *what, u64 done, u64 total)
{
	u64 now = pl_now_ns();

	flockfile(stderr);
	if (!next_redraw_ns)
		next_redraw_ns = now + QUIET_NS;
	if (now >= next_redraw_ns) {
		next_redraw_ns = now + REDRAW_NS;
		if (isatty(STDERR_FILENO))
			draw_progress(what, done, total);
	}
	funlockfile(stderr);
}

void pl_progress_disable(void)
{
	flockfile(stderr);
	next_redraw_ns = U64_MAX;
	funlockfile(stderr);
}

void pl_progress_end(void)
{
	flockfile(stderr);
	wipe_progress();
	funlockfile(stderr);
}
