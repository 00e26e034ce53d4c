// SPDX-License-Identifier: GPL-2.0
/* An area as a source of events. */
#include <sys/ioctl.h>

#include "live/source.h"
#include "util/memory.h"

struct area_source {
	struct pl_source source;
	struct pagelab_record record;
};

static int area_attach(struct pl_source *source, int device, u32 ring_bytes,
		       struct pl_error *error)
{
	struct pagelab_record *record =
		&container_of(source, struct area_source, source)->record;

	record->ring_bytes = ring_bytes;
	if (!ioctl(device, PAGELAB_IOC_RECORD, record))
		return 0;
	return pl_fail(error, -errno, "cannot record %s: %.*s", record->name,
		       (int)sizeof(record->reason),
		       record->reason[0] ? record->reason : strerror(errno));
}

static void area_destroy(struct pl_source *source)
{
	free(container_of(source, struct area_source, source));
}

struct pl_source *pl_area_source(const char *name, bool lossy)
{
	struct area_source *area = pl_alloc(1, sizeof(*area));

	snprintf(area->record.name, sizeof(area->record.name), "%s", name);
	area->record.flags = lossy ? PAGELAB_RECORD_LOSSY : 0;
	area->source.attach = area_attach;
	area->source.destroy = area_destroy;
	return &area->source;
}
