// SPDX-License-Identifier: GPL-2.0
/* /sys/fs/pagelab, as described in Documentation/ABI/testing/sysfs-fs-pagelab. */
#include <linux/fs.h>
#include <linux/kobject.h>
#include <pagelab/type.h>

#include "control/sysfs.h"
#include "fs/area.h"

/*
 * An area's directory, or a policy's. Removing it waits for all who are reading
 * or writing its files, so @area needs no reference.
 */
struct pl_dir {
	struct kobject kobj;
	struct pl_area *area;
	struct list_head link;
};

struct pl_sysfs {
	struct pl_dir *dir;
	struct kobject *policies;
	struct list_head policy_dirs;
};

/**
 * struct pl_attribute - a file
 * @attr: its name and mode
 * @show: prints it
 * @parse: for a writable file, turns text into a change of settings
 * @offset: of its number, in the structure that @show takes it from
 */
struct pl_attribute {
	struct attribute attr;
	ssize_t (*show)(const struct pl_dir *dir, const struct pl_snapshot *now,
			size_t offset, char *text);
	int (*parse)(const char *text, struct pl_settings *settings,
		     struct pl_error *error);
	size_t offset;
};

static struct kobject *root;

static ssize_t show_number(const struct pl_dir *dir,
			   const struct pl_snapshot *now, size_t offset,
			   char *text)
{
	return sysfs_emit(text, "%llu\n", *(const u64 *)((const char *)now + offset));
}

static ssize_t show_capacity_bytes(const struct pl_dir *dir,
				   const struct pl_snapshot *now, size_t offset,
				   char *text)
{
	return sysfs_emit(text, "%llu\n", now->capacity << PAGE_SHIFT);
}

static ssize_t show_policy(const struct pl_dir *dir,
			   const struct pl_snapshot *now, size_t offset,
			   char *text)
{
	return sysfs_emit(text, "%s\n", now->members[0].policy);
}

static ssize_t show_shadows(const struct pl_dir *dir,
			    const struct pl_snapshot *now, size_t offset,
			    char *text)
{
	size_t len = pl_snapshot_shadows(now, text, PAGE_SIZE);

	return len + sysfs_emit_at(text, len, "\n");
}

static ssize_t show_available(const struct pl_dir *dir,
			      const struct pl_snapshot *now, size_t offset,
			      char *text)
{
	const struct pl_policy_type *type;
	unsigned int cursor = 0;
	int len = 0;

	while ((type = pl_policy_get_next(&cursor))) {
		len += sysfs_emit_at(text, len, "%s%s", len ? " " : "", type->name);
		pl_policy_put(type);
	}
	return len + sysfs_emit_at(text, len, "\n");
}

/* A policy that is active and a shadow too shows its counts as the former. */
static const struct pl_member_state *find_member(const struct pl_snapshot *now,
						 const char *name)
{
	const struct pl_member_state *member;

	for (member = now->members; member < now->members + now->nr_members;
	     member++)
		if (!strcmp(member->policy, name) || !strcmp(member->deposed, name))
			return member;
	return NULL;
}

static ssize_t show_member_count(const struct pl_dir *dir,
				 const struct pl_snapshot *now, size_t offset,
				 char *text)
{
	const struct pl_member_state *member =
		find_member(now, kobject_name(&dir->kobj));

	if (!member)
		return -ENODEV;
	return sysfs_emit(text, "%llu\n",
			  *(const u64 *)((const char *)&member->counts + offset));
}

static int parse_policy(const char *text, struct pl_settings *settings,
			struct pl_error *error)
{
	settings->engine.policy = text;
	return 0;
}

static int parse_shadows(const char *text, struct pl_settings *settings,
			 struct pl_error *error)
{
	settings->engine.shadows = text;
	return 0;
}

static int parse_pages(const char *text, struct pl_settings *settings,
		       struct pl_error *error)
{
	return pl_parse_size(text, PAGE_SIZE, PAGE_SIZE,
			     &settings->engine.capacity, error);
}

static int parse_bytes(const char *text, struct pl_settings *settings,
		       struct pl_error *error)
{
	return pl_parse_size(text, 1, PAGE_SIZE, &settings->engine.capacity,
			     error);
}

static int parse_window(const char *text, struct pl_settings *settings,
			struct pl_error *error)
{
	if (kstrtou32(text, 10, &settings->window))
		settings->window = 0;
	return pl_check_window(settings->window, error);
}

#define PL_FILE(id, file, permissions, ...)				\
	static struct pl_attribute id##_file = {			\
		.attr = { .name = #file, .mode = permissions }, __VA_ARGS__ }
#define PL_FIELD(field) \
	.show = show_number, .offset = offsetof(struct pl_snapshot, field)
#define PL_COUNTER(name) PL_FILE(name, name, 0444, PL_FIELD(name))
#define PL_MEMBER_COUNTER(name)						\
	PL_FILE(member_##name, name, 0444, .show = show_member_count,	\
		.offset = offsetof(struct pl_counts, name))

PL_FILE(policy, policy, 0644, .show = show_policy, .parse = parse_policy);
PL_FILE(shadows, shadows, 0644, .show = show_shadows, .parse = parse_shadows);
PL_FILE(pages, capacity_pages, 0644, PL_FIELD(capacity), .parse = parse_pages);
PL_FILE(bytes, capacity_bytes, 0644, .show = show_capacity_bytes,
	.parse = parse_bytes);
PL_FILE(window, mmap_window, 0644, PL_FIELD(window), .parse = parse_window);
PL_FILE(available, available_policies, 0444, .show = show_available);
PL_FILE(resident, resident_pages, 0444, PL_FIELD(resident));
PL_FILE(lingering, lingering_pages, 0444, PL_FIELD(lingering));
PL_FILE(bookkeeping, bookkeeping_bytes, 0444, PL_FIELD(bookkeeping));
PL_COUNTER(requests);
PL_COUNTER(hits);
PL_COUNTER(faults);
PL_COUNTER(evictions);
PL_COUNTER(refaults);
PL_COUNTER(lower_reads);
PL_COUNTER(lower_writes);
PL_MEMBER_COUNTER(requests);
PL_MEMBER_COUNTER(faults);

static struct attribute *area_attrs[] = {
	&policy_file.attr,
	&shadows_file.attr,
	&pages_file.attr,
	&bytes_file.attr,
	&window_file.attr,
	&available_file.attr,
	&resident_file.attr,
	&lingering_file.attr,
	&bookkeeping_file.attr,
	NULL
};

static struct attribute *stats_attrs[] = {
	&requests_file.attr,
	&hits_file.attr,
	&faults_file.attr,
	&evictions_file.attr,
	&refaults_file.attr,
	&lower_reads_file.attr,
	&lower_writes_file.attr,
	NULL
};

static struct attribute *member_attrs[] = {
	&member_requests_file.attr,
	&member_faults_file.attr,
	NULL
};
ATTRIBUTE_GROUPS(member);

static const struct attribute_group area_group = { .attrs = area_attrs };
static const struct attribute_group stats_group = {
	.name = "stats",
	.attrs = stats_attrs,
};

static const struct attribute_group *area_groups[] = {
	&area_group,
	&stats_group,
	NULL
};

static ssize_t pl_show(struct kobject *kobj, struct attribute *attr, char *text)
{
	const struct pl_attribute *file =
		container_of(attr, struct pl_attribute, attr);
	const struct pl_dir *dir = container_of(kobj, struct pl_dir, kobj);
	struct pl_snapshot *now = pl_control_snapshot(dir->area);
	ssize_t ret = now ? file->show(dir, now, file->offset, text) : -ENOMEM;

	kfree(now);
	return ret;
}

/* write() can return only a number, so the reason goes to the kernel's log. */
static ssize_t pl_store(struct kobject *kobj, struct attribute *attr,
			const char *text, size_t len)
{
	const struct pl_attribute *file =
		container_of(attr, struct pl_attribute, attr);
	struct pl_area *area = container_of(kobj, struct pl_dir, kobj)->area;
	struct pl_settings settings = {};
	struct pl_error error;
	int ret;

	if (!file->parse || !capable(CAP_SYS_ADMIN))
		return -EPERM;
	ret = file->parse(text, &settings, &error) ?:
	      pl_control_set(area, &settings, &error);
	if (!ret)
		return len;
	pr_info("pagelab: %s/%s: %s\n", area->name, attr->name, error.text);
	return ret;
}

static const struct sysfs_ops pl_sysfs_ops = {
	.show = pl_show,
	.store = pl_store,
};

static void release_dir(struct kobject *kobj)
{
	kfree(container_of(kobj, struct pl_dir, kobj));
}

static const struct kobj_type area_type = {
	.release = release_dir,
	.sysfs_ops = &pl_sysfs_ops,
	.default_groups = area_groups,
};

static const struct kobj_type member_type = {
	.release = release_dir,
	.sysfs_ops = &pl_sysfs_ops,
	.default_groups = member_groups,
};

static struct pl_dir *add_dir(struct pl_area *area, const struct kobj_type *type,
			      struct kobject *parent, const char *name)
{
	struct pl_dir *dir = kzalloc(sizeof(*dir), GFP_KERNEL);

	if (!dir)
		return NULL;
	dir->area = area;
	INIT_LIST_HEAD(&dir->link);
	if (kobject_init_and_add(&dir->kobj, type, parent, "%s", name)) {
		kobject_put(&dir->kobj);
		return NULL;
	}
	return dir;
}

static void remove_dir(struct pl_dir *dir)
{
	list_del(&dir->link);
	kobject_del(&dir->kobj);
	kobject_put(&dir->kobj);
}

static int add_policy_dir(struct pl_area *area, const char *name)
{
	struct pl_sysfs *sysfs = area->control.sysfs;
	struct pl_dir *dir;

	list_for_each_entry(dir, &sysfs->policy_dirs, link)
		if (!strcmp(kobject_name(&dir->kobj), name))
			return 0;
	dir = add_dir(area, &member_type, sysfs->policies, name);
	if (!dir)
		return -ENOMEM;
	list_add(&dir->link, &sysfs->policy_dirs);
	return 0;
}

int pl_sysfs_update(struct pl_area *area)
{
	struct pl_snapshot *now = pl_control_snapshot(area);
	struct pl_dir *dir, *next;
	unsigned int i;
	int ret = 0;

	if (!now)
		return -ENOMEM;
	list_for_each_entry_safe(dir, next, &area->control.sysfs->policy_dirs, link)
		if (!find_member(now, kobject_name(&dir->kobj)))
			remove_dir(dir);
	for (i = 0; i < now->nr_members && !ret; i++)
		ret = add_policy_dir(area, now->members[i].policy);
	kfree(now);
	return ret;
}

/* pl_sysfs_remove() undoes however much of this was done. */
int pl_sysfs_add(struct pl_area *area)
{
	struct pl_sysfs *sysfs = kzalloc(sizeof(*sysfs), GFP_KERNEL);

	if (!sysfs)
		return -ENOMEM;
	area->control.sysfs = sysfs;
	INIT_LIST_HEAD(&sysfs->policy_dirs);
	sysfs->dir = add_dir(area, &area_type, root, area->name);
	if (sysfs->dir)
		sysfs->policies = kobject_create_and_add("policies",
							 &sysfs->dir->kobj);
	return sysfs->policies ? 0 : -ENOMEM;
}

void pl_sysfs_remove(struct pl_area *area)
{
	struct pl_sysfs *sysfs = area->control.sysfs;
	struct pl_dir *dir, *next;

	if (!sysfs)
		return;
	list_for_each_entry_safe(dir, next, &sysfs->policy_dirs, link)
		remove_dir(dir);
	kobject_del(sysfs->policies);
	kobject_put(sysfs->policies);
	if (sysfs->dir)
		remove_dir(sysfs->dir);
	kfree(sysfs);
	area->control.sysfs = NULL;
}

int __init pl_sysfs_init(void)
{
	root = kobject_create_and_add("pagelab", fs_kobj);
	return root ? 0 : -ENOMEM;
}

void pl_sysfs_exit(void)
{
	kobject_put(root);
}
