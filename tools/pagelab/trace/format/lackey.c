// SPDX-License-Identifier: GPL-2.0
/*
 * What "valgrind --tool=lackey --trace-mem=yes" prints. Instruction fetches are
 * requests too. A modification, which loads and stores, is one write.
 */
#include "trace/format/lines.h"

/* "==123== ", "--123-- ", "**123** " and "SB 0401ab70". */
static bool is_valgrind_remark(struct pl_slice line)
{
	if (line.len > 2 && pl_is_one_of(line.at[0], "=-*"))
		return line.at[1] == line.at[0] && pl_is_digit(line.at[2]);
	return line.at[0] == 'S' && pl_slice_starts(line, "SB ");
}

static enum pl_line lackey_parse(struct pl_slice line, struct pl_access *access,
				 const void *state)
{
	char kind = line.at[0] | 0x20;
	struct pl_slice address;

	if (is_valgrind_remark(line))
		return PL_LINE_IGNORED;
	if (!pl_is_one_of(kind, "ilsm") || (line.len > 1 && !pl_is_blank(line.at[1])))
		return PL_LINE_FOREIGN;
	line = pl_slice_trim(pl_slice_from(line, 1));
	if (!pl_slice_cut(&line, ',', &address) ||
	    !pl_slice_hex(address, &access->start) ||
	    !pl_slice_decimal(pl_slice_trim(line), &access->size))
		return line.len && !pl_is_digit(line.at[0]) ? PL_LINE_FOREIGN :
							      PL_LINE_BROKEN;
	access->op = kind == 's' || kind == 'm' ? PL_OP_WRITE : PL_OP_READ;
	return PL_LINE_ACCESS;
}

static const struct pl_line_format lackey_lines = {
	.parse = lackey_parse,
	.shape = "I|L|S|M ADDRESS,SIZE",
	.shared = true,
};

static bool lackey_probe(struct pl_slice head)
{
	static const char banner[] = "== Lackey, an example Valgrind tool";
	struct pl_slice rest = head, line;

	/* With the banner, there may be any amount of the program's output. */
	while (pl_slice_cut(&rest, '\n', &line))
		if (line.len && is_valgrind_remark(line) &&
		    memmem(line.at, line.len, banner, strlen(banner)))
			return true;
	return pl_lines_probe(&lackey_lines, head);
}

const struct pl_format pl_lackey_format = {
	.name = "lackey",
	.names = "lackey valgrind",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.unit = 1,
	.lines = &lackey_lines,
	.probe = lackey_probe,
	.read = pl_lines_read,
};
