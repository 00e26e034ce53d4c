// SPDX-License-Identifier: GPL-2.0
/*
 * blkparse's default output. One I/O shows up at each stage of the block layer,
 * and only one stage is counted: the earliest that the trace has.
 */
#include "trace/format/lines.h"

enum { DEVICE, CPU, SEQUENCE, TIME, PID, ACTION, RWBS, SECTOR, PLUS, COUNT, FIELDS };

static const struct stage {
	char action;
	const char *name;
} stages[] = {
	{ 'Q', "queued" },
	{ 'D', "issued" },
	{ 'C', "completed" },
};

struct blkparse {
	const struct stage *stage;
};

/* "8,0" */
static bool is_device(struct pl_slice word)
{
	struct pl_slice major;
	u64 number;

	return pl_slice_cut(&word, ',', &major) &&
	       pl_slice_decimal(major, &number) && pl_slice_decimal(word, &number);
}

/* The statistics that follow the events. */
static bool is_summary(struct pl_slice line)
{
	static const char *const starts[] = {
		"CPU", "Total (", "Read ", "Reads ", "IO unplugs", "PC ",
		"Throughput", "Events (", "Skips:", "Input file ",
		"Allocation wait", "Dispatch wait", "Completion wait",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(starts); i++)
		if (pl_slice_starts(line, starts[i]))
			return true;
	/* With -s, "fio (1234)" heads those of a program. */
	return line.at[line.len - 1] == ')' && memmem(line.at, line.len, " (", 2);
}

/* RWBS is an optional F for a flush, the operation, and then modifiers. */
static enum pl_op parse_op(struct pl_slice rwbs)
{
	if (rwbs.len > 1 && pl_slice_starts(rwbs, "F"))
		rwbs = pl_slice_from(rwbs, 1);
	if (pl_slice_starts(rwbs, "R"))
		return PL_OP_READ;
	return pl_slice_starts(rwbs, "W") ? PL_OP_WRITE : PL_OP_NONE;
}

static bool is_counted(struct pl_slice action, const struct blkparse *blkparse)
{
	return !blkparse ||
	       (action.len == 1 && (action.at[0] & ~0x20) == blkparse->stage->action);
}

static enum pl_line blkparse_parse(struct pl_slice line, struct pl_access *access,
				   const void *state)
{
	struct pl_slice words[FIELDS];
	size_t count = pl_slice_words(line, words, FIELDS);

	if (!is_device(words[DEVICE]))
		return is_summary(line) ? PL_LINE_IGNORED : PL_LINE_FOREIGN;
	if (count <= RWBS || !pl_is_letter(words[ACTION].at[0]) ||
	    !pl_slice_scaled(words[TIME], PL_NSEC_PER_SEC, &access->time_ns))
		return PL_LINE_BROKEN;
	if (!is_counted(words[ACTION], state))
		return PL_LINE_IGNORED;

	access->timed = true;
	access->file = words[DEVICE];
	access->op = parse_op(words[RWBS]);
	/* Flushes and SCSI commands have no range, just "[program]". */
	if (count <= COUNT || !pl_slice_equal(words[PLUS], pl_slice_of("+")))
		return line.at[line.len - 1] == ']' ? PL_LINE_ACCESS :
		       state ? PL_LINE_BROKEN : PL_LINE_IGNORED;
	if (!pl_slice_decimal(words[SECTOR], &access->start) ||
	    !pl_slice_decimal(words[COUNT], &access->count))
		return PL_LINE_BROKEN;
	return PL_LINE_ACCESS;
}

static const struct pl_line_format blkparse_lines = {
	.parse = blkparse_parse,
	.shape = "MAJOR,MINOR CPU SEQUENCE TIME PID ACTION RWBS SECTOR + COUNT",
};

static bool blkparse_probe(struct pl_slice head)
{
	return pl_lines_probe(&blkparse_lines, head);
}

static bool has_stage(struct pl_slice head, const struct blkparse *blkparse)
{
	struct pl_slice line;

	while (pl_slice_cut(&head, '\n', &line)) {
		struct pl_access access = {};

		if (!pl_is_filler(line) &&
		    blkparse_parse(pl_slice_trim(line), &access, blkparse) ==
		    PL_LINE_ACCESS && access.count)
			return true;
	}
	return false;
}

static int blkparse_start(struct pl_parser *parser, struct pl_slice head)
{
	struct blkparse *blkparse = parser->state;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(stages); i++) {
		blkparse->stage = &stages[i];
		if (has_stage(head, blkparse))
			break;
	}
	if (i == ARRAY_SIZE(stages))
		blkparse->stage = stages;
	pl_trace_note(parser->trace, false, "the requests are the %s (%c) events",
		      blkparse->stage->name, blkparse->stage->action);
	return 0;
}

const struct pl_format pl_blkparse_format = {
	.name = "blkparse",
	.names = "blkparse",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.unit = PL_SECTOR_SIZE,
	.state_size = sizeof(struct blkparse),
	.lines = &blkparse_lines,
	.probe = blkparse_probe,
	.start = blkparse_start,
	.read = pl_lines_read,
};
