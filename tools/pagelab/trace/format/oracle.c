// SPDX-License-Identifier: GPL-2.0
/*
 * Reads oracleGeneral. Each object is one page, whatever its size. Next uses
 * are only checked for sense, which is all that tells this format from noise.
 */
#include <endian.h>

#include "trace/format/oracle.h"
#include "trace/format/parser.h"

#define PROBED_RECORDS 256
#define NEXT_LIMIT (1ULL << 48)

struct oracle {
	u64 ids[PL_NUMBERS_BATCH];
	u64 times[PL_NUMBERS_BATCH];
};

/* For "never", writers use -1, -2 or the largest signed number. Hence the 2. */
static u64 next_of(const struct pl_oracle_record *record)
{
	return le64toh(record->next) + 2;
}

static bool makes_sense(const struct pl_oracle_record *record)
{
	u64 next = next_of(record);

	return (next < NEXT_LIMIT) | (next == (U64_MAX >> 1) + 2);
}

/* Returns how many of the @n @records come before one that makes no sense. */
static size_t copy_ids(u64 *ids, const struct pl_oracle_record *records, size_t n)
{
	u64 bits = 0;
	size_t i;

#pragma GCC unroll 4
	for (i = 0; i < n; i++) {
		ids[i] = le64toh(records[i].id);
		bits |= next_of(&records[i]);
	}
	for (i = 0; bits >= NEXT_LIMIT && i < n; i++)
		if (!makes_sense(&records[i]))
			return i;
	return n;
}

static bool oracle_probe(struct pl_slice head)
{
	const struct pl_oracle_record *records = (const void *)head.at;
	size_t i, n = min_t(size_t, head.len / sizeof(*records), PROBED_RECORDS);
	size_t sized = 0;

	for (i = 0; i < n; i++) {
		if (!makes_sense(&records[i]))
			return false;
		sized += !!records[i].size;
	}
	return sized > n / 2;
}

static int oracle_start(struct pl_parser *parser, struct pl_slice head)
{
	const char *column = parser->trace->options.column;

	if (!column || pl_slice_among(pl_slice_of(column), "id objid lbn 2"))
		return 0;
	return pl_parser_fail(parser,
			      "the only page column of this format is \"id\"; leave out --column");
}

static int oracle_read(struct pl_parser *parser)
{
	bool timed = parser->trace->options.want & PL_WANT_TIMES;
	const struct pl_oracle_record *records;
	struct oracle *oracle = parser->state;
	const u8 *data;
	ssize_t i, n;

	n = pl_parser_records(parser, sizeof(*records), &data);
	if (n <= 0)
		return n;
	n = min_t(ssize_t, n, PL_NUMBERS_BATCH);
	records = (const void *)data;
	i = copy_ids(oracle->ids, records, n);
	pl_input_consume(parser->input, i * sizeof(*records));
	if (i < n)
		return pl_parser_fail(parser,
				      "the record's next access is impossible; the file is damaged, or is not in the format %s",
				      parser->format->name);
	for (i = 0; timed && i < n; i++)
		oracle->times[i] = le32toh(records[i].seconds) * PL_NSEC_PER_SEC;
	pl_build_numbers(parser->trace, oracle->ids, oracle->times, n);
	return 1;
}

const struct pl_format pl_oracle_format = {
	.name = "oracle-general",
	.names = "oraclegeneral oraclegeneralbin oracle",
	.takes = PL_TAKES_COLUMN,
	.state_size = sizeof(struct oracle),
	.probe = oracle_probe,
	.start = oracle_start,
	.read = oracle_read,
};
