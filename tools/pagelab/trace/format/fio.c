// SPDX-License-Identifier: GPL-2.0
/* What fio's --write_iolog writes. Version 3 starts each line with a time. */
#include "trace/format/lines.h"

enum { FILE_NAME, ACTION, OFFSET, LENGTH, FIELDS };

/* Returns the version that @line announces, or 0. */
static u64 parse_banner(struct pl_slice line)
{
	struct pl_slice words[4];
	u64 version;

	if (!pl_slice_starts(line, "fio") ||
	    pl_slice_words(line, words, 4) < 4 ||
	    !pl_slice_among(words[1], "version") ||
	    !pl_slice_among(words[3], "iolog") ||
	    !pl_slice_decimal(words[2], &version))
		return 0;
	return version;
}

static enum pl_line fio_parse(struct pl_slice line, struct pl_access *access,
			      const void *state)
{
	struct pl_slice all[1 + FIELDS], *words = all;
	size_t count = pl_slice_words(line, all, ARRAY_SIZE(all));

	/* fio appends, so a log may hold several runs. */
	if (parse_banner(line))
		return PL_LINE_IGNORED;
	if (count % 2 && count > 1) {
		access->timed = pl_slice_scaled(*words++, PL_NSEC_PER_USEC,
						&access->time_ns);
		if (!access->timed)
			return PL_LINE_FOREIGN;
		count--;
	}
	if (count <= ACTION)
		return PL_LINE_FOREIGN;
	access->op = pl_op_by_name(words[ACTION]);
	if (access->op == PL_OP_UNKNOWN)
		return pl_slice_among(words[ACTION], "add open close wait") ?
			PL_LINE_IGNORED : PL_LINE_FOREIGN;
	access->file = words[FILE_NAME];
	if (count != FIELDS || !pl_slice_decimal(words[OFFSET], &access->start) ||
	    !pl_slice_decimal(words[LENGTH], &access->size))
		return PL_LINE_BROKEN;
	return PL_LINE_ACCESS;
}

static const struct pl_line_format fio_lines = {
	.parse = fio_parse,
	.shape = "[TIME] FILE ACTION [OFFSET LENGTH]",
};

/* Returns the version of a banner among the first lines, or 0. */
static u64 find_banner(struct pl_slice head)
{
	struct pl_slice line;
	u64 version = 0;
	size_t i;

	for (i = 0; !version && i < PL_MAX_TITLE; i++)
		if (pl_slice_cut(&head, '\n', &line))
			version = parse_banner(pl_slice_trim(line));
	return version;
}

static bool fio_probe(struct pl_slice head)
{
	return find_banner(head);
}

static int fio_start(struct pl_parser *parser, struct pl_slice head)
{
	u64 version = find_banner(head);

	if (version <= 3)
		return 0;
	return pl_parser_fail(parser,
			      "this is an iolog of version %llu; this pagelab reads versions 2 and 3",
			      version);
}

const struct pl_format pl_fio_format = {
	.name = "fio",
	.names = "fio iolog",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.unit = 1,
	.lines = &fio_lines,
	.probe = fio_probe,
	.start = fio_start,
	.read = pl_lines_read,
};
