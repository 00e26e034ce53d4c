// SPDX-License-Identifier: GPL-2.0
/* Writes oracleGeneral, with each page as an object of the page size. */
#include <endian.h>

#include "trace/format/oracle.h"
#include "trace/format/writer.h"
#include "util/clock.h"
#include "util/memory.h"

/* For each request, the next for its page, counted from 1, or 0. */
static u64 *find_next_uses(const struct pl_span *whole)
{
	u64 *upcoming = pl_big_alloc(whole->nr_pages, sizeof(*upcoming));
	u64 *next = pl_big_alloc(whole->len, sizeof(*next));
	size_t i;

	for (i = whole->len; i--; ) {
		next[i] = upcoming[whole->pages[i]];
		upcoming[whole->pages[i]] = i + 1;
	}
	pl_big_free(upcoming);
	return next;
}

/* Seconds have 32 bits; times that need more are counted from the earliest. */
static u64 find_origin(const struct pl_span *whole)
{
	u64 earliest = U64_MAX, latest = 0;
	size_t i;

	for (i = 0; i < whole->len; i++) {
		earliest = min(earliest, whole->times[i]);
		latest = max(latest, whole->times[i]);
	}
	return latest / PL_NSEC_PER_SEC > U32_MAX ? earliest : 0;
}

static void write_oracle(const struct pl_trace *trace,
			 const struct pl_span *whole, FILE *out)
{
	u64 *next = find_next_uses(whole), origin = find_origin(whole);
	struct pl_oracle_record record = { .size = htole32(trace->page_size) };
	bool numbered = pl_is_numbered(trace);
	size_t i;

	for (i = 0; i < whole->len; i++) {
		u32 page = whole->pages[i];

		record.seconds = htole32((whole->times[i] - origin) / PL_NSEC_PER_SEC);
		record.id = htole64(numbered ? pl_page_name(&trace->names, page).index :
					       page + 1);
		record.next = htole64(next[i] ?: PL_ORACLE_NEVER);
		fwrite_unlocked(&record, sizeof(record), 1, out);
	}
	pl_big_free(next);
}

const struct pl_writer pl_oracle_writer = {
	.name = "oracle-general",
	.names = "oraclegeneral oraclegeneralbin oracle",
	.binary = true,
	.want = PL_WANT_TIMES,
	.holds = PL_HAS_TIMES,
	.write = write_oracle,
};
