// SPDX-License-Identifier: GPL-2.0
#include "trace/format/heading.h"

#define PAGE(names_, role_, content_) \
	{ .names = names_, .role = role_, .content = content_ }
#define TIME(names_, ns) \
	{ .names = names_, .role = PL_COLUMN_TIME, .time_unit_ns = ns }
#define ROLE(names_, role_) { .names = names_, .role = role_ }

static const struct pl_heading headings[] = {
	PAGE("page pages pageno pagenr pagenum pagenumber pageid pageindex",
	     PL_COLUMN_PAGE, PL_CONTENT_PAGES),
	PAGE("pageref pagereference pagereferences pagerequest requestedpage",
	     PL_COLUMN_PAGE, PL_CONTENT_PAGES),
	PAGE("pagenumbers pagerequests pagesequence pagetrace", PL_COLUMN_PAGE,
	     PL_CONTENT_PAGES),
	PAGE("pfn vpn pgoff pgno virtualpage", PL_COLUMN_PAGE, PL_CONTENT_PAGES),
	PAGE("pagename", PL_COLUMN_PAGE, PL_CONTENT_KEYS),
	PAGE("ref refs reference references referencestring refstring",
	     PL_COLUMN_PLACE, PL_CONTENT_PAGES),
	PAGE("block blocks blk blockno blkno blocknum blocknumber blockid",
	     PL_COLUMN_PLACE, PL_CONTENT_BLOCKS),
	PAGE("startblock startingblock", PL_COLUMN_PLACE, PL_CONTENT_BLOCKS),
	PAGE("lbn lba sector startsector", PL_COLUMN_PLACE, PL_CONTENT_SECTORS),
	PAGE("offset offsetbytes byteoffset iooffset fileoffset",
	     PL_COLUMN_PLACE, PL_CONTENT_BYTES),
	PAGE("address addr vaddr paddr virtualaddress memoryaddress",
	     PL_COLUMN_PLACE, PL_CONTENT_BYTES),
	PAGE("key object obj objid objectid", PL_COLUMN_PLACE, PL_CONTENT_KEYS),
	PAGE("name item url", PL_COLUMN_LABEL, PL_CONTENT_KEYS),
	ROLE("id value request requests access trace", PL_COLUMN_LABEL),

	ROLE("size bytes len length sizebytes lengthbytes iosize reqsize",
	     PL_COLUMN_SIZE),
	ROLE("requestsize objsize objectsize nbytes", PL_COLUMN_SIZE),
	ROLE("npages nrpages pagecount nblocks numblocks blockcount",
	     PL_COLUMN_COUNT),
	ROLE("sectors nsectors nrsectors", PL_COLUMN_COUNT),
	ROLE("op opcode operation optype type iotype accesstype rw readwrite",
	     PL_COLUMN_OP),
	ROLE("action cmd mode", PL_COLUMN_OP),
	ROLE("file filename fileid path inode ino dev device deviceid",
	     PL_COLUMN_FILE),
	ROLE("disk diskid disknumber volume volumeid lun asu", PL_COLUMN_FILE),
	ROLE("host hostname", PL_COLUMN_HOST),
	ROLE("joined", PL_COLUMN_JOINED),

	TIME("time timestamp ts date datetime", 0),
	TIME("timens timestampns", 1),
	TIME("timeus timestampus", 1000),
	TIME("timems timestampms", 1000000),
	TIME("times timestamps seconds", 1000000000),
	ROLE("version step seq no nr row line latency responsetime", PL_COLUMN_OTHER),
};

const struct pl_heading *pl_heading(struct pl_slice text)
{
	static const struct pl_heading unknown = ROLE("", PL_COLUMN_UNKNOWN);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(headings); i++)
		if (pl_slice_among(text, headings[i].names))
			return &headings[i];
	return &unknown;
}

/* Takes the next character that counts, in lower case; or returns 0. */
static char next_significant(struct pl_slice *text)
{
	while (text->len) {
		char c = text->at[0];

		*text = pl_slice_from(*text, 1);
		if (c & 0x80)
			return c;
		if (pl_is_letter(c) || pl_is_digit(c))
			return c | 0x20;
	}
	return 0;
}

bool pl_same_heading(struct pl_slice a, struct pl_slice b)
{
	bool any = a.len && pl_slice_equal(a, b);
	char c;

	while ((c = next_significant(&a))) {
		if (c != next_significant(&b))
			return false;
		any = true;
	}
	return any && !next_significant(&b);
}
