/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The distance from OPT so far: a sink that keeps the requests it is given, and
 * now and then replays them.
 *
 * So that memory and work stay bounded, requests are taken in windows. Counts
 * are exact in the first. Each later window starts every replay from the pages
 * that were used last, which moves a count by about the capacity at most.
 */
#ifndef _PL_LIVE_TOP_METER_H
#define _PL_LIVE_TOP_METER_H

#include <pagelab/engine.h>

#include "live/source.h"

#define PL_METER_WINDOW (1U << 22) /* requests */

/* A policy that joined in a later window has counts from that window on. */
struct pl_meter_row {
	char policy[PL_SPEC_LEN];
	u64 requests;
	u64 faults;
	u64 opt_faults;
};

/**
 * struct pl_meter_reading - counts over the same requests
 * @time_ns: when it was taken, or 0 if there has been none
 * @kernel: what the kernel itself counted
 * @windows: how many were completed
 * @lost: events that are missing
 * @nr_rows: length of @rows
 * @rows: the replayed policies
 */
struct pl_meter_reading {
	u64 time_ns;
	struct pl_meter_row kernel;
	u64 windows;
	u64 lost;
	unsigned int nr_rows;
	struct pl_meter_row rows[PL_MAX_CACHES];
};

struct pl_meter;

/* @policies is a list to replay, or NULL for an area's own. */
struct pl_meter *pl_meter_create(const char *policies, size_t window);
void pl_meter_destroy(struct pl_meter *meter);
struct pl_sink *pl_meter_sink(struct pl_meter *meter);

/* The last reading. Any thread may ask. */
void pl_meter_read(struct pl_meter *meter, struct pl_meter_reading *reading);

/* Returns NULL if @policy was not replayed. */
const struct pl_meter_row *pl_meter_row(const struct pl_meter_reading *reading,
					const char *policy);

#endif /* _PL_LIVE_TOP_METER_H */
