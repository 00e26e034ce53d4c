/* SPDX-License-Identifier: GPL-2.0 */
/* The mounted areas by name, and what sysfs and netlink both do with them. */
#ifndef _PL_CONTROL_CONTROL_H
#define _PL_CONTROL_CONTROL_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <pagelab/engine.h>

struct pl_area;
struct pl_settings;

/**
 * struct pl_control - an area's part in control
 * @link: in the list of areas, by @serial
 * @serial: rises from one mount to the next; 0 until the area is listed
 * @lock: orders changes with their sysfs directories and their notifications,
 *	and covers what follows. It is the area's outermost lock.
 * @mounted: changes are accepted
 * @sysfs: the area's directory
 */
struct pl_control {
	struct list_head link;
	unsigned long serial;
	struct mutex lock;
	bool mounted;
	struct pl_sysfs *sysfs;
};

/**
 * struct pl_member_state - a policy at one instant
 * @policy: as it is spelled
 * @deposed: the policy that it replaced for misbehaving, or ""
 * @counts: since it took its role
 */
struct pl_member_state {
	char policy[PL_SPEC_LEN];
	char deposed[PL_SPEC_LEN];
	struct pl_counts counts;
};

/* An area at one instant. <linux/pagelab.h> says what each number means. */
struct pl_snapshot {
	u64 capacity;
	u64 window;
	u64 resident;
	u64 lingering;
	u64 bookkeeping;
	u64 requests;
	u64 hits;
	u64 faults;
	u64 evictions;
	u64 refaults;
	u64 lower_reads;
	u64 lower_writes;
	bool recording;
	unsigned int nr_members;
	struct pl_member_state members[PL_MAX_CACHES];
};

/* Publishes a new area under @name, or under a free name if that is NULL. */
int pl_control_add(struct pl_area *area, const char *name,
		   struct pl_error *error);
void pl_control_remove(struct pl_area *area);

/* Returns a reference for pl_area_put(), or an ERR_PTR(). */
struct pl_area *pl_control_find(const char *name, struct pl_error *error);

/* Returns a reference to the first area after *@serial, or NULL. */
struct pl_area *pl_control_next(unsigned long *serial);

/* Like pl_area_configure(), and tells everyone. */
int pl_control_set(struct pl_area *area, const struct pl_settings *settings,
		   struct pl_error *error);

/* Returns a snapshot for kfree(), or NULL if there is no memory. */
struct pl_snapshot *pl_control_snapshot(struct pl_area *area);

/* Writes the shadows with commas between them, and returns the length. */
size_t pl_snapshot_shadows(const struct pl_snapshot *snapshot, char *text,
			   size_t size);

#endif /* _PL_CONTROL_CONTROL_H */
