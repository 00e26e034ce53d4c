/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The module's control interface. Functions return 0, or a negative errno with
 * the reason in @error. Sizes and counts are in pages.
 */
#ifndef _PL_LIVE_CONTROL_H
#define _PL_LIVE_CONTROL_H

#include <limits.h>
#include <linux/pagelab.h>
#include <sys/types.h>

#include <pagelab/engine.h>

/* A policy in an area, and its counts since it took its role. */
struct pl_area_member {
	char policy[PL_SPEC_LEN];
	u64 requests;
	u64 faults;
};

/* An area at one instant. <linux/pagelab.h> explains the fields. */
struct pl_area {
	char name[PAGELAB_NAME_LEN];
	char lower[PATH_MAX];
	dev_t device;
	u32 page_size;
	u32 window;
	u64 capacity;
	u64 seed;
	bool sets;
	bool recording;
	u64 resident;
	u64 requests;
	u64 hits;
	u64 faults;
	u64 evictions;
	u64 refaults;
	u64 lower_reads;
	u64 lower_writes;
	u64 lingering;
	u64 bookkeeping_bytes;
	unsigned int nr_members;
	struct pl_area_member members[PL_MAX_CACHES]; /* the active one first */
};

/* Settings to apply together. 0 or NULL leaves one as it is. */
struct pl_area_change {
	struct pl_config config;
	u32 window;
};

struct pl_kernel_param {
	char name[PL_SPEC_LEN];
	char help[256];
	u32 initial;
	u32 min;
	u32 max;
};

/* A policy that the kernel offers. What it does not say is "" or 0. */
struct pl_kernel_policy {
	char name[PL_SPEC_LEN];
	char description[256];
	char competitive[256];
	char smoothness[256];
	bool randomized;
	u32 max_capacity;
	unsigned int nr_params;
	struct pl_kernel_param params[PL_MAX_PARAMS];
};

struct pl_control;

/* -ENOENT: the module is not loaded. -EPROTO: it speaks another ABI version. */
int pl_control_open(struct pl_control **control, struct pl_error *error);
void pl_control_close(struct pl_control *control);

/* Like pl_control_open(), but tries modprobe if the module is not loaded. */
int pl_control_load(struct pl_control **control, struct pl_error *error);

/* -ENOENT: no area is called @name. */
int pl_control_get(struct pl_control *control, const char *name,
		   struct pl_area *area, struct pl_error *error);

/* Finds what a user means by AREA: a name, or else a path on an area. */
int pl_control_find(struct pl_control *control, const char *name_or_path,
		    struct pl_area *area, struct pl_error *error);

/* Every area, sorted by name. The caller frees @areas. */
int pl_control_list(struct pl_control *control, struct pl_area **areas,
		    size_t *nr_areas, struct pl_error *error);

/* -EBUSY: @change was applied, but some evicted pages are still in memory. */
int pl_control_set(struct pl_control *control, const char *name,
		   const struct pl_area_change *change, struct pl_error *error);

/* Whether the module refused with @code because of what the user typed. */
static inline bool pl_control_bad_value(int code)
{
	return code == -EINVAL || code == -ERANGE || code == -E2BIG;
}

/* Every policy, in the kernel's order. The caller frees @policies. */
int pl_control_policies(struct pl_control *control,
			struct pl_kernel_policy **policies, size_t *nr_policies,
			struct pl_error *error);

#endif /* _PL_LIVE_CONTROL_H */
