// SPDX-License-Identifier: GPL-2.0
#include "live/schedule.h"
#include "util/lists.h"
#include "util/memory.h"
#include "util/options.h"

#define BLANKS " \t\r\n"

struct parser {
	struct pl_schedule *schedule;
	size_t room;
	u32 page_size;
	u32 capacity;
};

static int parse_time(const char *text, u64 before_ns, u64 *ns,
		      struct pl_error *error)
{
	bool relative = *text == '+';
	int ret = pl_parse_duration(text + relative, ns, error);

	if (ret)
		return ret;
	*ns += relative ? before_ns : 0;
	if (*ns > U64_MAX / 2)
		return pl_fail(error, -EINVAL, "%s is centuries away", text);
	if (*ns < before_ns)
		return pl_fail(error, -EINVAL,
			       "%s is before the time above it; write +%s to count from there",
			       text, text);
	return 0;
}

static int parse_line(struct parser *parser, char *line, struct pl_error *error)
{
	struct pl_schedule *schedule = parser->schedule;
	u64 before_ns = schedule->len ? schedule->steps[schedule->len - 1].at_ns : 0;
	struct pl_schedule_step step;
	char *time, *size, *rest;
	int ret;

	line[strcspn(line, "#")] = '\0';
	time = strtok_r(line, BLANKS, &rest);
	if (!time)
		return 0;
	size = strtok_r(NULL, BLANKS, &rest);
	if (!size || strtok_r(NULL, BLANKS, &rest))
		return pl_fail(error, -EINVAL,
			       "a line is a time and a size, such as \"30s 64M\"");
	ret = parse_time(time, before_ns, &step.at_ns, error) ?:
	      pl_capacity_parse(size, parser->page_size, parser->capacity,
				&step.capacity, error);
	if (ret)
		return ret;
	pl_make_room(schedule->steps, parser->room, schedule->len + 1);
	schedule->steps[schedule->len++] = step;
	return 0;
}

static int parse_file(struct parser *parser, FILE *file, const char *name,
		      struct pl_error *error)
{
	struct pl_error cause;
	size_t room = 0, number;
	char *line = NULL;
	int ret = 0;

	for (number = 1; !ret && getline(&line, &room, file) >= 0; number++)
		if (parse_line(parser, line, &cause))
			ret = pl_fail(error, -EINVAL, "%s:%zu: %s", name, number,
				      cause.text);
	if (!ret && ferror(file))
		ret = pl_fail(error, -errno, "cannot read %s: %m", name);
	if (!ret && !parser->schedule->len)
		ret = pl_fail(error, -EINVAL,
			      "%s has no line such as \"30s 64M\"", name);
	free(line);
	return ret;
}

int pl_schedule_read(struct pl_schedule *schedule, const char *path,
		     u32 page_size, u32 capacity, struct pl_error *error)
{
	struct parser parser = { schedule, 0, page_size, capacity };
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	int ret;

	*schedule = (struct pl_schedule){};
	if (!file)
		return pl_fail(error, -errno, "cannot read %s: %m", path);
	ret = parse_file(&parser, file, file == stdin ? "stdin" : path, error);
	if (file != stdin)
		fclose(file);
	if (ret) {
		free(schedule->steps);
		*schedule = (struct pl_schedule){};
	}
	return ret;
}
