// SPDX-License-Identifier: GPL-2.0
#include "control/netlink.h"
#include "control/sysfs.h"
#include "fs/area.h"

/* areas_lock covers the list and last_serial. No lock is taken under it. */
static DEFINE_MUTEX(areas_lock);
static LIST_HEAD(areas);
static unsigned long last_serial;

static struct pl_area *find_area(const char *name)
{
	struct pl_area *area;

	list_for_each_entry(area, &areas, control.link)
		if (!strcmp(area->name, name))
			return area;
	return NULL;
}

struct pl_area *pl_control_find(const char *name, struct pl_error *error)
{
	struct pl_area *area;

	mutex_lock(&areas_lock);
	area = find_area(name);
	if (area)
		kref_get(&area->ref);
	mutex_unlock(&areas_lock);
	return area ?: ERR_PTR(pl_fail(error, -ENOENT,
				       "no area is named \"%s\"; see pagelab list",
				       name));
}

struct pl_area *pl_control_next(unsigned long *serial)
{
	struct pl_area *area, *found = NULL;

	mutex_lock(&areas_lock);
	list_for_each_entry(area, &areas, control.link) {
		if (area->control.serial > *serial) {
			*serial = area->control.serial;
			kref_get(&area->ref);
			found = area;
			break;
		}
	}
	mutex_unlock(&areas_lock);
	return found;
}

static bool name_is_valid(const char *name)
{
	const char *c;

	for (c = name; *c; c++)
		if (!isascii(*c) || !(isalnum(*c) || strchr("._-", *c)))
			return false;
	return c > name && c - name < PAGELAB_NAME_LEN && !strchr(".-", *name);
}

static int list_area(struct pl_area *area, const char *name,
		     struct pl_error *error)
{
	unsigned int n = 0;

	if (name && find_area(name))
		return pl_fail(error, -EEXIST,
			       "an area named %s is mounted already; choose another name",
			       name);
	if (name)
		strscpy(area->name, name, sizeof(area->name));
	while (!area->name[0] || find_area(area->name))
		snprintf(area->name, sizeof(area->name), "area%u", n++);
	area->control.serial = ++last_serial;
	list_add_tail(&area->control.link, &areas);
	return 0;
}

int pl_control_add(struct pl_area *area, const char *name,
		   struct pl_error *error)
{
	struct pl_control *control = &area->control;
	int ret;

	if (name && !name_is_valid(name))
		return pl_fail(error, -EINVAL,
			       "a name is up to %d letters, digits and \"._-\", and starts with neither \".\" nor \"-\"",
			       PAGELAB_NAME_LEN - 1);
	mutex_init(&control->lock);
	mutex_lock(&areas_lock);
	ret = list_area(area, name, error);
	mutex_unlock(&areas_lock);
	if (ret)
		return ret;

	/* sysfs files take the lock, so they come and go outside it. */
	ret = pl_sysfs_add(area);
	if (ret)
		return pl_fail(error, ret, "cannot create /sys/fs/pagelab/%s",
			       area->name);
	mutex_lock(&control->lock);
	ret = pl_sysfs_update(area);
	if (!ret) {
		control->mounted = true;
		pl_netlink_notify(area, PAGELAB_CMD_AREA_NEW);
	}
	mutex_unlock(&control->lock);
	return ret ? pl_fail(error, ret, "out of memory") : 0;
}

/* Undoes however much of pl_control_add() was done. */
void pl_control_remove(struct pl_area *area)
{
	struct pl_control *control = &area->control;

	if (!control->serial)
		return;
	mutex_lock(&control->lock);
	if (control->mounted)
		pl_netlink_notify(area, PAGELAB_CMD_AREA_GONE);
	control->mounted = false;
	mutex_unlock(&control->lock);

	pl_sysfs_remove(area);
	mutex_lock(&areas_lock);
	list_del(&control->link);
	mutex_unlock(&areas_lock);
}

static int set_locked(struct pl_area *area, const struct pl_settings *settings,
		      struct pl_error *error)
{
	int ret;

	if (!area->control.mounted)
		return pl_fail(error, -ENOENT, "area %s is not mounted",
			       area->name);
	ret = pl_area_configure(area, settings, error);
	if (ret && ret != -EBUSY)
		return ret;
	if (pl_sysfs_update(area))
		pr_notice("pagelab: area %s: out of memory; its policies directory is incomplete until the next change\n",
			  area->name);
	pl_netlink_notify(area, PAGELAB_CMD_AREA_CHANGED);
	return ret;
}

int pl_control_set(struct pl_area *area, const struct pl_settings *settings,
		   struct pl_error *error)
{
	int ret;

	if (mutex_lock_killable(&area->control.lock))
		return pl_fail(error, -EINTR, "interrupted");
	ret = set_locked(area, settings, error);
	mutex_unlock(&area->control.lock);
	return ret;
}

static void snapshot_engine(struct pl_snapshot *snapshot,
			    const struct pl_engine *engine)
{
	struct pl_counts counts = pl_engine_counts(engine);
	unsigned int i;

	snapshot->capacity = pl_engine_active(engine)->capacity;
	snapshot->resident = pl_engine_active(engine)->resident;
	snapshot->requests = counts.requests;
	snapshot->hits = counts.requests - counts.faults;
	snapshot->faults = counts.faults;
	snapshot->evictions = counts.evictions;
	snapshot->bookkeeping = engine->nr_pages * sizeof(*engine->last_use);
	snapshot->nr_members = engine->nr_members;
	for (i = 0; i < engine->nr_members; i++) {
		const struct pl_cache *cache = engine->members[i].cache;
		struct pl_member_state *member = &snapshot->members[i];

		memcpy(member->policy, cache->spec.text, PL_SPEC_LEN);
		memcpy(member->deposed, cache->deposed.text, PL_SPEC_LEN);
		member->counts = pl_member_counts(&engine->members[i]);
		snapshot->bookkeeping += pl_cache_footprint(cache);
	}
}

struct pl_snapshot *pl_control_snapshot(struct pl_area *area)
{
	struct pl_snapshot *snapshot = kmalloc(sizeof(*snapshot), GFP_KERNEL);

	if (!snapshot)
		return NULL;
	pl_area_lock(area);
	snapshot_engine(snapshot, &area->engine);
	snapshot->bookkeeping += pl_pages_footprint(&area->pages);
	snapshot->window = area->window.size;
	snapshot->lingering = area->evictor.lingering;
	snapshot->refaults = area->refaults;
	snapshot->lower_reads = atomic64_read(&area->io.reads);
	snapshot->lower_writes = atomic64_read(&area->io.writes);
	snapshot->recording = area->recorder.ring;
	pl_area_unlock(area);
	return snapshot;
}

size_t pl_snapshot_shadows(const struct pl_snapshot *snapshot, char *text,
			   size_t size)
{
	unsigned int i;
	size_t len = 0;

	*text = '\0';
	for (i = 1; i < snapshot->nr_members; i++)
		len += scnprintf(text + len, size - len, "%s%s", len ? "," : "",
				 snapshot->members[i].policy);
	return len;
}
