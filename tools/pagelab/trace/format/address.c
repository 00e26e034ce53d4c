// SPDX-License-Identifier: GPL-2.0
/*
 * The memory traces of architecture and systems courses: "l 0x1fffff58 1", where
 * the last number counts instructions, or "0041f7a0 R", as Pin's pinatrace has
 * it after the instruction's own address.
 */
#include "trace/format/lines.h"

#define MIN_BARE_DIGITS 8

static bool parse_op(struct pl_slice word, enum pl_op *op)
{
	if (word.len != 1 || !pl_is_one_of(word.at[0] | 0x20, "lsrw"))
		return false;
	*op = pl_is_one_of(word.at[0] | 0x20, "sw") ? PL_OP_WRITE : PL_OP_READ;
	return true;
}

/* Until the format is settled, digits alone might be decimal. */
static bool parse_address(struct pl_slice word, u64 *address, bool settled)
{
	u64 decimal;

	if (!pl_slice_hex(word, address))
		return false;
	return settled || pl_slice_starts(word, "0x") ||
	       (word.len >= MIN_BARE_DIGITS &&
		(word.at[0] == '0' || !pl_slice_decimal(word, &decimal)));
}

static enum pl_line address_parse(struct pl_slice line, struct pl_access *access,
				  const void *state)
{
	struct pl_slice words[3], address;
	size_t count = pl_slice_words(line, words, ARRAY_SIZE(words));
	u64 instructions;

	if (parse_op(words[0], &access->op)) {
		if (count != 2 &&
		    (count != 3 || !pl_slice_decimal(words[2], &instructions)))
			return PL_LINE_BROKEN;
		address = words[1];
	} else if (count > 1 && parse_op(words[1], &access->op)) {
		if (count != 2 &&
		    (count != 3 || words[0].at[words[0].len - 1] != ':'))
			return PL_LINE_BROKEN;
		address = words[count == 2 ? 0 : 2];
	} else {
		return pl_is_digit(line.at[0]) ? PL_LINE_BROKEN : PL_LINE_FOREIGN;
	}
	access->size = 1;
	return parse_address(address, &access->start, state) ? PL_LINE_ACCESS :
							       PL_LINE_BROKEN;
}

static const struct pl_line_format address_lines = {
	.parse = address_parse,
	.shape = "l|s 0xADDRESS",
};

static bool address_probe(struct pl_slice head)
{
	return pl_lines_probe(&address_lines, head);
}

const struct pl_format pl_address_format = {
	.name = "address",
	.names = "address addresses",
	.text = true,
	.takes = PL_TAKES_UNIT,
	.unit = 1,
	.lines = &address_lines,
	.probe = address_probe,
	.read = pl_lines_read,
};
