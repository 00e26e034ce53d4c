// SPDX-License-Identifier: GPL-2.0
/* Mounting through fsopen(), whose context tells why an option was refused. */
#include <fcntl.h>
#include <mntent.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <pagelab/spec.h>

#include "live/mount.h"

#define MAX_VALUE_LEN 255 /* that fsconfig() takes */

/* Fails with errno, in the words of the last error in @context's log if any. */
static int refusal(int context, const char *dir, struct pl_error *error)
{
	int code = -errno;
	char line[512];
	ssize_t len;

	pl_fail(error, code, "cannot mount an area on %s: %m", dir);
	while ((len = read(context, line, sizeof(line) - 1)) > 0) {
		const char *text = line + strlen("e ");

		line[len] = '\0';
		if (strncmp(line, "e ", strlen("e ")))
			continue;
		if (!strncmp(text, "pagelab: ", strlen("pagelab: ")))
			text += strlen("pagelab: ");
		pl_fail(error, code, "cannot mount an area on %s: %.*s", dir,
			(int)strcspn(text, "\n"), text);
	}
	return code;
}

/* The option adds up, and a whole list may be longer than MAX_VALUE_LEN. */
static int set_shadows(int context, const char *list)
{
	char policy[MAX_VALUE_LEN + 1];
	const char *next;
	size_t len;
	int ret = 0;

	while (!ret && (next = pl_spec_next(&list, &len))) {
		snprintf(policy, sizeof(policy), "%.*s", (int)len, next);
		ret = fsconfig(context, FSCONFIG_SET_STRING, "shadows", policy, 0);
	}
	return ret;
}

static int set_option(int context, const char *option)
{
	size_t len = strcspn(option, "=");
	char key[32];

	snprintf(key, sizeof(key), "%.*s", (int)len, option);
	if (!option[len])
		return fsconfig(context, FSCONFIG_SET_FLAG, key, NULL, 0);
	if (!strcmp(key, "shadows"))
		return set_shadows(context, option + len + 1);
	return fsconfig(context, FSCONFIG_SET_STRING, key, option + len + 1, 0);
}

static unsigned int restrictions(const char *lower)
{
	struct statvfs fs;

	if (statvfs(lower, &fs))
		return 0;
	return (fs.f_flag & ST_RDONLY ? MOUNT_ATTR_RDONLY : 0) |
	       (fs.f_flag & ST_NOSUID ? MOUNT_ATTR_NOSUID : 0) |
	       (fs.f_flag & ST_NODEV ? MOUNT_ATTR_NODEV : 0) |
	       (fs.f_flag & ST_NOEXEC ? MOUNT_ATTR_NOEXEC : 0) |
	       (fs.f_flag & ST_NOATIME ? MOUNT_ATTR_NOATIME : 0);
}

/* Returns a mount that is not attached yet, or -1 with errno set. */
static int create_mount(int context, const char *lower,
			const char *const *options)
{
	if (fsconfig(context, FSCONFIG_SET_STRING, "source", lower, 0))
		return -1;
	for (; *options; options++)
		if (set_option(context, *options))
			return -1;
	if (fsconfig(context, FSCONFIG_CMD_CREATE, NULL, NULL, 0))
		return -1;
	return fsmount(context, FSMOUNT_CLOEXEC, restrictions(lower));
}

static int mount_area(const char *lower, const char *mountpoint,
		      const char *const *options, struct pl_error *error)
{
	int context = fsopen("pagelab", FSOPEN_CLOEXEC);
	int tree, ret = 0;

	if (context < 0)
		return pl_fail(error, -errno,
			       "cannot mount an area: %m; see pagelab doctor");
	tree = create_mount(context, lower, options);
	if (tree < 0)
		ret = refusal(context, mountpoint, error);
	close(context);
	if (ret)
		return ret;

	if (move_mount(tree, "", AT_FDCWD, mountpoint, MOVE_MOUNT_F_EMPTY_PATH))
		ret = pl_fail(error, -errno, "cannot mount on %s: %m",
			      mountpoint);
	close(tree);
	return ret;
}

/* Binds what is at @name in @lower over the area's own @path. */
static int uncover(int lower, const char *name, const char *path,
		   struct pl_error *error)
{
	struct statx was, is;
	int tree, ret = 0;

	/* Skip a mount that was hidden before, or came along with another. */
	if (statx(lower, name, AT_NO_AUTOMOUNT, 0, &was) ||
	    !(was.stx_attributes & STATX_ATTR_MOUNT_ROOT) ||
	    statx(AT_FDCWD, path, AT_NO_AUTOMOUNT, 0, &is) ||
	    is.stx_attributes & STATX_ATTR_MOUNT_ROOT)
		return 0;

	tree = open_tree(lower, name, OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC |
				      AT_RECURSIVE | AT_NO_AUTOMOUNT);
	if (tree < 0 ||
	    move_mount(tree, "", AT_FDCWD, path, MOVE_MOUNT_F_EMPTY_PATH))
		ret = pl_fail(error, -errno,
			      "cannot keep the mount on %s in view: %m", path);
	if (tree >= 0)
		close(tree);
	return ret;
}

/* Else a write below such a mount would land, unseen, in the folder under it. */
static int uncover_all(int lower, const char *dir, struct pl_error *error)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	size_t len = strlen(dir);
	struct mntent *entry;
	int ret = 0;

	if (!table)
		return pl_fail(error, -errno, "/proc/self/mounts: %m");
	while (!ret && (entry = getmntent(table)))
		if (!strncmp(entry->mnt_dir, dir, len) &&
		    entry->mnt_dir[len] == '/')
			ret = uncover(lower, entry->mnt_dir + len + 1,
				      entry->mnt_dir, error);
	endmntent(table);
	return ret;
}

int pl_mount_private(const char *dir, const char *const *options,
		     struct pl_error *error)
{
	char alias[32];
	int lower, ret;

	if (unshare(CLONE_NEWNS))
		return pl_fail(error, -errno, errno == EPERM ?
			       "mounting an area needs CAP_SYS_ADMIN; use sudo" :
			       "cannot create a mount namespace: %m");
	/* The system's mounts and unmounts still arrive; ours do not leave. */
	if (mount(NULL, "/", NULL, MS_REC | MS_SLAVE, NULL))
		return pl_fail(error, -errno,
			       "cannot make the mounts private: %m");

	lower = open(dir, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (lower < 0)
		return pl_fail(error, -errno, "%s: %m", dir);
	snprintf(alias, sizeof(alias), "/proc/self/fd/%d", lower);
	ret = mount_area(strlen(dir) > MAX_VALUE_LEN ? alias : dir, dir, options,
			 error) ?:
	      uncover_all(lower, dir, error);
	close(lower);
	return ret;
}
