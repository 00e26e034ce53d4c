// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <sys/mman.h>

#include "trace/input-map.h"
#include "util/message.h"

/* Where the page cache has huge folios, they are then mapped whole. */
#define ALIGNMENT (2U << 20)

/* No command reads two traces at the same time. */
static const char *mapped_name;

/* It interrupts a reader between two records, where no lock is held. */
static void die_of_bus_error(int number)
{
	pl_die("%s: the file was cut short while it was being read, or its disk failed",
	       mapped_name);
}

bool pl_map(struct pl_mapping *mapping, int fd, const char *name, u64 offset,
	    u64 size)
{
	u64 from = offset - offset % ALIGNMENT;
	size_t len = min_t(u64, size - from, PL_MAPPING_LEN);
	const u8 *bytes;

	pl_unmap(mapping);
	bytes = mmap(NULL, len, PROT_READ, MAP_SHARED | MAP_POPULATE, fd, from);
	if (bytes == MAP_FAILED)
		return false;
	mapped_name = name;
	signal(SIGBUS, die_of_bus_error);
	*mapping = (struct pl_mapping){ bytes, len, from };
	return true;
}

void pl_unmap(struct pl_mapping *mapping)
{
	if (!mapping->bytes)
		return;
	signal(SIGBUS, SIG_DFL);
	munmap((void *)mapping->bytes, mapping->len);
	*mapping = (struct pl_mapping){};
}
