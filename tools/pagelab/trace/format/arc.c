// SPDX-License-Identifier: GPL-2.0
/* The .lis traces of the ARC paper, in which a line is a run of blocks. */
#include "trace/format/lines.h"

enum { START, COUNT, UNUSED, SERIAL, FIELDS };

#define SURE_LINES 8

static bool parse_fields(struct pl_slice line, u64 fields[FIELDS])
{
	struct pl_slice words[FIELDS];
	size_t i;

	if (pl_slice_words(line, words, FIELDS) != FIELDS)
		return false;
	for (i = 0; i < FIELDS; i++)
		if (!pl_slice_decimal(words[i], &fields[i]))
			return false;
	return true;
}

static enum pl_line arc_parse(struct pl_slice line, struct pl_access *access,
			      const void *state)
{
	u64 fields[FIELDS];

	if (!parse_fields(line, fields))
		return pl_is_digit(line.at[0]) ? PL_LINE_BROKEN : PL_LINE_FOREIGN;
	access->start = fields[START];
	access->count = fields[COUNT];
	return PL_LINE_ACCESS;
}

static const struct pl_line_format arc_lines = {
	.parse = arc_parse,
	.shape = "START COUNT UNUSED NUMBER",
};

/*
 * Four columns of numbers could be any table. These have a last column that
 * counts the lines, or two last columns of zeros.
 */
static bool arc_probe(struct pl_slice head)
{
	u64 fields[FIELDS], lines = 0, first = 0, last = 0, unused = 0, odd = 0;
	struct pl_slice rest = head, line;

	while (pl_slice_cut(&rest, '\n', &line)) {
		if (!parse_fields(line, fields))
			continue;
		unused |= fields[UNUSED];
		if (!lines++)
			first = fields[SERIAL];
		else if (fields[SERIAL] != last + 1)
			odd += fields[SERIAL] || fields[UNUSED];
		odd += !fields[COUNT];
		last = fields[SERIAL];
	}
	if (lines < SURE_LINES && (first || lines < (unused ? 3 : 2)))
		return false;
	return odd <= lines / SURE_LINES && pl_lines_probe(&arc_lines, head);
}

const struct pl_format pl_arc_format = {
	.name = "arc",
	.names = "arc lis",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.lines = &arc_lines,
	.probe = arc_probe,
	.read = pl_lines_read,
};
