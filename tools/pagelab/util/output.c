// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/memory.h"
#include "util/message.h"
#include "util/output.h"

/* The outputs that have a temporary file. */
static struct pl_output *unfinished;

static void remove_unfinished(void)
{
	const struct pl_output *output;

	for (output = unfinished; output; output = output->next)
		unlink(output->temporary);
}

static void die_of_signal(int number)
{
	remove_unfinished();
	signal(number, SIG_DFL);
	raise(number);
}

static void arm_cleanup(void)
{
	static const int fatal[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM };
	struct sigaction old;
	static bool armed;
	size_t i;

	if (armed)
		return;
	armed = true;
	atexit(remove_unfinished);
	for (i = 0; i < ARRAY_SIZE(fatal); i++)
		if (!sigaction(fatal[i], NULL, &old) && old.sa_handler == SIG_DFL)
			signal(fatal[i], die_of_signal);
	/* A file over the size limit is then an error like a full disk. */
	signal(SIGXFSZ, SIG_IGN);
}

static mode_t default_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);
	return 0666 & ~mask;
}

/* @old is the file to replace, or NULL. Sets errno if it returns NULL. */
static FILE *open_temporary(struct pl_output *output, const struct stat *old)
{
	const char *base;
	int fd;

	if (old && access(output->name, W_OK))
		return NULL;
	output->target = realpath(output->name, NULL) ?: pl_strdup(output->name);
	base = basename(output->target);
	output->temporary = pl_format("%.*s.pagelab-XXXXXX",
				      (int)(base - output->target),
				      output->target);
	arm_cleanup();
	fd = mkostemp(output->temporary, O_CLOEXEC);
	if (fd < 0)
		return NULL;
	output->next = unfinished;
	unfinished = output;
	fchmod(fd, old ? old->st_mode & 0777 : default_mode());
	return pl_must(fdopen(fd, "w"));
}

static void release(struct pl_output *output)
{
	struct pl_output **link;

	for (link = &unfinished; *link; link = &(*link)->next) {
		if (*link == output) {
			*link = output->next;
			break;
		}
	}
	free(output->temporary);
	free(output->target);
	*output = (struct pl_output){ .name = output->name };
}

static int cannot_write(const struct pl_output *output, int cause,
			struct pl_error *error)
{
	return pl_fail(error, -cause, "cannot write %s: %s", output->name,
		       strerror(cause));
}

int pl_check_overwrite(const char *output, const char *trace,
		       struct pl_error *error)
{
	struct stat in, out;

	if (!strcmp(output, "-") || stat(output, &out) || !S_ISREG(out.st_mode))
		return 0;
	if (strcmp(trace, "-") ? stat(trace, &in) : fstat(STDIN_FILENO, &in))
		return 0;
	if (in.st_dev != out.st_dev || in.st_ino != out.st_ino)
		return 0;
	return pl_fail(error, -EINVAL,
		       "%s is the trace itself; give -o another file", output);
}

int pl_output_open(struct pl_output *output, const char *path,
		   struct pl_error *error)
{
	struct stat old;
	int ret;

	*output = (struct pl_output){ .name = path };
	if (!strcmp(path, "-"))
		*output = (struct pl_output){ .file = stdout, .name = "stdout" };
	else if (stat(path, &old))
		output->file = open_temporary(output, NULL);
	else if (S_ISREG(old.st_mode))
		output->file = open_temporary(output, &old);
	else
		output->file = fopen(path, "we");
	if (output->file)
		return 0;
	ret = cannot_write(output, errno, error);
	release(output);
	return ret;
}

/* Returns 0 or an errno. */
static int close_file(struct pl_output *output)
{
	FILE *file = output->file;
	int cause = 0;

	if (fflush(file) || ferror(file) ||
	    (output->temporary && fsync(fileno(file))))
		cause = errno ?: EIO;
	if (file != stdout && fclose(file) && !cause)
		cause = errno;
	output->file = NULL;
	return cause;
}

static void discard(struct pl_output *output)
{
	if (output->file && output->file != stdout)
		fclose(output->file);
	if (output->temporary)
		unlink(output->temporary);
	release(output);
}

int pl_output_commit(struct pl_output *output, struct pl_error *error)
{
	int cause = close_file(output);

	if (!cause && output->temporary &&
	    rename(output->temporary, output->target))
		cause = errno;
	if (cause) {
		discard(output);
		return cannot_write(output, cause, error);
	}
	release(output);
	return 0;
}

int pl_output_finish(struct pl_output *output, int status)
{
	struct pl_error error;

	if (status)
		discard(output);
	else if (pl_output_commit(output, &error))
		return pl_report(&error);
	return status;
}

bool pl_has_suffix(const char *path, const char *suffixes)
{
	const char *suffix = strrchr(path, '.');
	size_t len;

	for (; suffix && *suffixes; suffixes += len + !!suffixes[len]) {
		len = strcspn(suffixes, " ");
		if (len == strlen(suffix) && !strncasecmp(suffix, suffixes, len))
			return true;
	}
	return false;
}
