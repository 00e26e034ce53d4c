// SPDX-License-Identifier: GPL-2.0
/* Prints the metrics of two areas, one of them with an awkward directory. */
#include "live/metrics.h"

static const struct pl_area areas[] = {
	{
		.name = "db",
		.lower = "/srv/db",
		.page_size = 4096,
		.capacity = 1ULL << 30,
		.faults = 10,
		.nr_members = 3,
		.members = {
			{ "lru", 12, 10 },
			{ "lru", 5, 4 },
			{ "clock:insert=0", 12, 9 },
		},
	}, {
		.name = "odd",
		.lower = "/a\"b\\c\nd\xff/caf\xc3\xa9",
		.page_size = 4096,
		.nr_members = 1,
		.members = { { .policy = "fifo" } },
	},
};

int main(void)
{
	pl_metrics_write(areas, ARRAY_SIZE(areas), true, stdout);
	return 0;
}
