// SPDX-License-Identifier: GPL-2.0
/* The binary traces of VMware's vscsiStats, as CloudPhysics published them. */
#include "trace/format/parser.h"
#include "trace/scan.h"
#include "util/memory.h"

#define PROBED_RECORDS 256

/* Where a record of each version has its fields. */
static const struct layout {
	u8 version;
	u8 size;
	u8 version_at; /* the upper byte of 16 bits */
	u8 command_at; /* 16 bits */
	u8 bytes_at; /* 32 bits */
	u8 sector_at; /* 64 bits */
	u8 usec_at; /* 64 bits */
} layouts[] = {
	{ 1, 32, 15, 12, 4, 16, 24 },
	{ 2, 40, 3, 0, 8, 16, 24 },
};

struct vscsi {
	const struct layout *layout;
};

static bool fits(const struct layout *layout, const u8 *record)
{
	return record[layout->version_at] == layout->version &&
	       pl_load_le16(record + layout->command_at) <= 0xff;
}

static bool all_fit(const struct layout *layout, struct pl_slice head)
{
	size_t i, n = min_t(size_t, head.len / layout->size, PROBED_RECORDS);
	bool transfers = false;

	for (i = 0; i < n; i++) {
		const u8 *record = (const u8 *)head.at + i * layout->size;

		if (!fits(layout, record))
			return false;
		transfers |= pl_op_by_scsi_code(record[layout->command_at]) !=
			     PL_OP_UNKNOWN;
	}
	return transfers;
}

static bool vscsi_probe(struct pl_slice head)
{
	return all_fit(&layouts[0], head) || all_fit(&layouts[1], head);
}

static int vscsi_start(struct pl_parser *parser, struct pl_slice head)
{
	const struct pl_trace_options *options = &parser->trace->options;
	struct vscsi *vscsi = parser->state;

	vscsi->layout = &layouts[!all_fit(&layouts[0], head) &&
				 fits(&layouts[1], (const u8 *)head.at)];
	if (!options->column)
		return 0;
	if (!pl_slice_among(pl_slice_of(options->column), "lbn"))
		return pl_parser_fail(parser,
				      "the only page column of this format is \"lbn\"");
	/* As in a table, a column by itself names the pages. */
	parser->trace->column = pl_strdup("lbn");
	if (!options->unit)
		parser->unit = 0;
	return 0;
}

static int read_record(struct pl_parser *parser, const struct layout *layout,
		       const u8 *record)
{
	struct pl_access access = {
		.start = pl_load_le64(record + layout->sector_at),
		.size = pl_load_le32(record + layout->bytes_at),
		.op = pl_op_by_scsi_code(record[layout->command_at]),
		.timed = true,
		.time_ns = pl_load_le64(record + layout->usec_at) * PL_NSEC_PER_USEC,
	};

	if (!fits(layout, record))
		return pl_parser_fail(parser,
				      "not a vscsi record of version %u; the file is damaged, or is of another --format",
				      layout->version);
	if (access.op == PL_OP_UNKNOWN)
		access.op = PL_OP_NONE;
	return pl_parser_access(parser, &access);
}

static int vscsi_read(struct pl_parser *parser)
{
	const struct vscsi *vscsi = parser->state;
	size_t size = vscsi->layout->size;
	const u8 *record;
	ssize_t n;
	int err;

	do {
		n = pl_parser_records(parser, size, &record);
		if (n <= 0)
			return n;
		err = read_record(parser, vscsi->layout, record);
		pl_input_consume(parser->input, size);
	} while (!err && !pl_build_full(parser->trace));
	return err ?: 1;
}

const struct pl_format pl_vscsi_format = {
	.name = "vscsi",
	.names = "vscsi",
	.takes = PL_TAKES_COLUMN | PL_TAKES_UNIT,
	.unit = PL_SECTOR_SIZE,
	.state_size = sizeof(struct vscsi),
	.probe = vscsi_probe,
	.start = vscsi_start,
	.read = vscsi_read,
};
