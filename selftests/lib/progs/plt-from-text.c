// SPDX-License-Identifier: GPL-2.0
/*
 * Writes a recording to stdout from lines such as
 *
 *	REQUEST file=3 index=0 count=2 value=2 flags=1 time=10 text=a name
 *
 * FLUSH ends a block. A type may also be a number.
 */
#include "trace/plt.h"
#include "util/message.h"

static u64 field(const char *line, const char *key)
{
	const char *found = strstr(line, key);

	return found ? strtoull(found + strlen(key), NULL, 0) : 0;
}

static u8 type_of(const char *line)
{
	static const char *const names[] = {
		"START", "CONFIG", "RESIDENT", "FILE", "REQUEST", "DROP", "LOST",
		"MEMBER", "END",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strncmp(line, names[i], strlen(names[i])))
			return PAGELAB_EVENT_START + i;
	return strtoul(line, NULL, 0);
}

int main(void)
{
	struct pl_plt_writer *writer = pl_plt_create(stdout, "stdout");
	struct pl_error error;
	char line[1024];

	while (scanf(" %1023[^\n]", line) == 1) {
		const char *text = strstr(line, "text=");
		struct pagelab_event event = {
			.type = type_of(line),
			.flags = field(line, "flags="),
			.count = field(line, "count="),
			.time_ns = field(line, "time="),
			.file = field(line, "file="),
			.index = field(line, "index="),
			.value = field(line, "value="),
		};

		if (!strcmp(line, "FLUSH"))
			pl_plt_flush(writer, &error);
		else if (*line != '#')
			pl_plt_write(writer, &event,
				     text ? text + strlen("text=") : NULL, &error);
	}
	return pl_plt_finish(writer, &error) ? pl_report(&error) : 0;
}
