/* SPDX-License-Identifier: GPL-2.0 */
/* Mount options. */
#ifndef _PL_FS_OPTIONS_H
#define _PL_FS_OPTIONS_H

#include <linux/fs_context.h>
#include <linux/fs_parser.h>

#include "fs/area.h"

/**
 * struct pl_options - as given; the strings are NULL if they were not
 * @name: of the area
 * @policy: the active policy
 * @shadows: a list for pl_spec_next()
 * @capacity: in pages, or 0
 * @window: in pages, or 0
 * @seed: of the policies
 * @has_seed: @seed was given
 * @sets: serve requests as sets
 * @in_shadows: the last option was a shadow, so an unknown one is the next
 */
struct pl_options {
	char *name;
	char *policy;
	char *shadows;
	u32 capacity;
	u32 window;
	u64 seed;
	bool has_seed;
	bool sets;
	bool in_shadows;
};

extern const struct fs_parameter_spec pl_parameters[];

static inline struct pl_settings pl_settings_of(const struct pl_options *options)
{
	return (struct pl_settings){
		.engine = {
			.capacity = options->capacity,
			.policy = options->policy,
			.shadows = options->shadows,
		},
		.window = options->window,
	};
}

int pl_parse_param(struct fs_context *fc, struct fs_parameter *param);
void pl_free_options(struct fs_context *fc);
int pl_show_options(struct seq_file *m, struct dentry *root);

#endif /* _PL_FS_OPTIONS_H */
