// SPDX-License-Identifier: GPL-2.0
/* Names and attributes behave as on the lower filesystem, and reach it. */
#include <kselftest_harness.h>
#include <dirent.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <linux/pagelab.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <pagelab/random.h>

#include "stack.h"

#define EXPECT_FAILS(call, code) EXPECT_EQ(code, (call) < 0 ? errno : 0)

FIXTURE(names) {
	struct pl_test_area area;
};

FIXTURE_VARIANT(names) {
	const char *type;
};

FIXTURE_VARIANT_ADD(names, ext4) { .type = "ext4" };
FIXTURE_VARIANT_ADD(names, xfs) { .type = "xfs" };
FIXTURE_VARIANT_ADD(names, tmpfs) { .type = "tmpfs" };

FIXTURE_SETUP(names)
{
	stack_up(&self->area, variant->type, "capacity=4");
}

FIXTURE_TEARDOWN(names)
{
	stack_down(&self->area);
}

static struct stat status_of(const char *path)
{
	struct stat status;

	pl_test_require(!lstat(path, &status), path);
	return status;
}

static long long ns(struct timespec time)
{
	return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int count_entries(DIR *dir)
{
	int n = 0;

	while (readdir(dir))
		n++;
	return n;
}

TEST_F(names, directories)
{
	DIR *dir;

	ASSERT_EQ(0, mkdir("a", 0750));
	ASSERT_EQ(0, mkdir("a/b", 0755));
	ASSERT_EQ(0, put_text("a/b/file", "one"));
	ASSERT_EQ(0, mkfifo("a/pipe", 0600));
	EXPECT_EQ(3U, status_of("a").st_nlink);
	EXPECT_EQ(S_IFDIR | 0750U, status_of(below(&self->area, "a")).st_mode);
	EXPECT_TRUE(S_ISFIFO(status_of("a/pipe").st_mode));
	EXPECT_FAILS(mkdir("a", 0755), EEXIST);
	EXPECT_FAILS(rmdir("a/b"), ENOTEMPTY);

	dir = opendir("a");
	EXPECT_EQ(4, count_entries(dir));
	ASSERT_EQ(0, unlink("a/pipe"));
	rewinddir(dir);
	EXPECT_EQ(3, count_entries(dir));
	EXPECT_EQ(0, fsync(dirfd(dir)));
	closedir(dir);

	ASSERT_EQ(0, unlink("a/b/file"));
	ASSERT_EQ(0, rmdir("a/b"));
	EXPECT_FAILS(access(below(&self->area, "a/b"), F_OK), ENOENT);
}

TEST_F(names, renames)
{
	ASSERT_EQ(0, mkdir("d", 0755));
	ASSERT_EQ(0, put_text("one", "1"));
	ASSERT_EQ(0, put_text("d/two", "2"));
	ASSERT_EQ(0, put_text("three", "3"));
	EXPECT_FAILS(renameat2(AT_FDCWD, "one", AT_FDCWD, "d/two",
			       RENAME_NOREPLACE), EEXIST);
	ASSERT_EQ(0, renameat2(AT_FDCWD, "one", AT_FDCWD, "d/two",
			       RENAME_EXCHANGE));
	ASSERT_EQ(0, rename("three", "one"));
	ASSERT_EQ(0, rename("d", "e"));
	EXPECT_FAILS(rename("e", "e/f"), EINVAL);
	EXPECT_STREQ("1", get_text("e/two"));

	stack_peel(&self->area);
	EXPECT_STREQ("3", get_text("one"));
	EXPECT_STREQ("1", get_text("e/two"));
	EXPECT_STREQ("ENOENT", get_text("three"));
}

TEST_F(names, links_share_one_inode_and_one_cache)
{
	char target[16] = "";

	ASSERT_EQ(0, put_text("file", "old"));
	ASSERT_EQ(0, link("file", "hard"));
	ASSERT_EQ(0, symlink("hard", "soft"));
	EXPECT_EQ(2U, status_of("file").st_nlink);
	ASSERT_EQ(0, put_text("soft", "new"));
	EXPECT_STREQ("new", get_text("file"));
	EXPECT_EQ(4, readlink("soft", target, sizeof(target)));
	EXPECT_STREQ("hard", target);

	ASSERT_EQ(0, unlink("file"));
	EXPECT_EQ(1U, status_of("hard").st_nlink);
	ASSERT_EQ(0, chmod("hard", 0600));
	ASSERT_EQ(0, link("hard", "third"));
	EXPECT_EQ(1U, pl_test_area_get(&self->area, "resident_pages"));
	stack_peel(&self->area);
	EXPECT_STREQ("new", get_text("third"));
}

TEST_F(names, inode_numbers_are_the_lower_ones)
{
	ino_t number;

	ASSERT_EQ(0, put_text("file", "text"));
	number = status_of("file").st_ino;
	EXPECT_EQ(number, status_of(below(&self->area, "file")).st_ino);
	EXPECT_EQ(status_of(".").st_dev, status_of("file").st_dev);
	EXPECT_NE(status_of(self->area.lower).st_dev, status_of("file").st_dev);
	sync();
	ASSERT_EQ(0, put_text("/proc/sys/vm/drop_caches", "3"));
	EXPECT_EQ(number, status_of("file").st_ino);
}

TEST_F(names, a_temporary_file_can_be_given_a_name)
{
	int fd = open(".", O_TMPFILE | O_RDWR, 0644);

	ASSERT_LE(0, fd);
	ASSERT_EQ(4, write(fd, "kept", 4));
	ASSERT_EQ(0, linkat(fd, "", AT_FDCWD, "named", AT_EMPTY_PATH));
	close(fd);
	stack_peel(&self->area);
	EXPECT_STREQ("kept", get_text("named"));
}

TEST_F(names, writeback_does_not_move_the_time_of_a_write)
{
	const struct timespec set[2] = { { 1000, 1 }, { 2000, 2 } };
	long long written;

	ASSERT_EQ(0, put_text("written", "text"));
	ASSERT_EQ(0, put_text("stamped", "text"));
	ASSERT_EQ(0, utimensat(AT_FDCWD, "stamped", set, 0));
	written = ns(status_of("written").st_mtim);
	usleep(30000);
	sync();
	EXPECT_EQ(written, ns(status_of("written").st_mtim));

	ASSERT_EQ(0, link("written", "again"));
	stack_peel(&self->area);
	EXPECT_EQ(written, ns(status_of("written").st_mtim));
	EXPECT_EQ(ns(set[0]), ns(status_of("stamped").st_atim));
	EXPECT_EQ(ns(set[1]), ns(status_of("stamped").st_mtim));
}

/* Backup programs take a file whose ctime stands still to be unchanged. */
TEST_F(names, an_overwrite_moves_the_lower_ctime)
{
	int fd = open("file", O_RDWR | O_CREAT | O_SYNC, 0644);
	long long before;

	ASSERT_EQ(3, write(fd, "old", 3));
	before = ns(status_of(below(&self->area, "file")).st_ctim);
	usleep(30000);
	ASSERT_EQ(3, pwrite(fd, "new", 3, 0));
	EXPECT_LT(before, ns(status_of(below(&self->area, "file")).st_ctim));
	close(fd);
}

TEST_F(names, reads_writes_and_truncation_move_the_times)
{
	const struct timespec old[2] = { { 1000, 0 }, { 1000, 0 } };
	int fd = open("file", O_RDWR | O_CREAT, 0644);
	char byte;

	ASSERT_EQ(0, futimens(fd, old));
	ASSERT_EQ(2, write(fd, "ab", 2));
	EXPECT_LT(1000, status_of("file").st_mtime);
	ASSERT_EQ(1, pread(fd, &byte, 1, 0));
	EXPECT_LT(1000, status_of("file").st_atime);

	/* The lower file is still empty here, and so does not change in size. */
	ASSERT_EQ(0, futimens(fd, old));
	ASSERT_EQ(0, truncate("file", 0));
	EXPECT_LT(1000, status_of("file").st_mtime);
	close(fd);
}

TEST_F(names, extended_attributes)
{
	char text[64] = "";

	ASSERT_EQ(0, put_text("file", ""));
	ASSERT_EQ(0, setxattr("file", "trusted.k", "value", 5, XATTR_CREATE));
	EXPECT_FAILS(setxattr("file", "trusted.k", "", 0, XATTR_CREATE), EEXIST);
	EXPECT_EQ(5, getxattr(below(&self->area, "file"), "trusted.k", text,
			      sizeof(text)));
	EXPECT_STREQ("value", text);
	ASSERT_EQ(0, setxattr("file", "trusted.k", "", 0, XATTR_REPLACE));
	EXPECT_EQ(0, getxattr("file", "trusted.k", text, sizeof(text)));
	EXPECT_EQ(10, listxattr("file", text, sizeof(text)));
	EXPECT_STREQ("trusted.k", text);
	ASSERT_EQ(0, removexattr("file", "trusted.k"));
	EXPECT_FAILS(getxattr("file", "trusted.k", NULL, 0), ENODATA);
}

TEST_F(names, capabilities_outlast_earlier_writes_but_not_later_ones)
{
	static const u32 net_raw[5] = { 0x02000001, 1 << 13 };
	int fd = open("tool", O_WRONLY | O_CREAT, 0755);

	ASSERT_EQ(1, write(fd, "x", 1));
	ASSERT_EQ(0, fsetxattr(fd, "security.capability", net_raw,
			       sizeof(net_raw), 0));
	ASSERT_EQ(0, fsync(fd));
	EXPECT_EQ(20, fgetxattr(fd, "security.capability", NULL, 0));
	ASSERT_EQ(1, write(fd, "y", 1));
	EXPECT_FAILS(fgetxattr(fd, "security.capability", NULL, 0), ENODATA);
	close(fd);
}

TEST_F(names, an_immutable_file_keeps_what_it_took_and_takes_no_more)
{
	int flags, fd = open("file", O_RDWR | O_CREAT, 0644);

	ASSERT_EQ(4, write(fd, "kept", 4));
	ASSERT_EQ(0, ioctl(fd, FS_IOC_GETFLAGS, &flags));
	flags |= FS_IMMUTABLE_FL;
	ASSERT_EQ(0, ioctl(fd, FS_IOC_SETFLAGS, &flags));
	EXPECT_FAILS(put_text("file", "lost"), EPERM);
	EXPECT_FAILS(unlink("file"), EPERM);
	EXPECT_STREQ("kept", get_text(below(&self->area, "file")));
	flags &= ~FS_IMMUTABLE_FL;
	ASSERT_EQ(0, ioctl(fd, FS_IOC_SETFLAGS, &flags));
	close(fd);
}

TEST_F(names, an_append_only_file_has_the_time_of_its_last_write)
{
	int flags, fd = open("file", O_WRONLY | O_CREAT | O_APPEND, 0644);
	long long written;

	ASSERT_EQ(0, ioctl(fd, FS_IOC_GETFLAGS, &flags));
	flags |= FS_APPEND_FL;
	ASSERT_EQ(0, ioctl(fd, FS_IOC_SETFLAGS, &flags));
	usleep(30000);
	EXPECT_EQ(4, write(fd, "more", 4));
	written = ns(status_of("file").st_mtim);
	EXPECT_EQ(0, fsync(fd));
	EXPECT_EQ(written, ns(status_of(below(&self->area, "file")).st_mtim));
	flags &= ~FS_APPEND_FL;
	ASSERT_EQ(0, ioctl(fd, FS_IOC_SETFLAGS, &flags));
	close(fd);
}

TEST_F(names, locks_exclude_each_other)
{
	struct flock range = { .l_type = F_WRLCK, .l_len = 10 };
	int first = open("file", O_RDWR | O_CREAT, 0644);
	int second = open("file", O_RDWR);

	ASSERT_EQ(0, flock(first, LOCK_EX));
	EXPECT_FAILS(flock(second, LOCK_SH | LOCK_NB), EWOULDBLOCK);
	ASSERT_EQ(0, fcntl(first, F_OFD_SETLK, &range));
	EXPECT_FAILS(fcntl(second, F_SETLK, &range), EAGAIN);
	close(first);
	EXPECT_EQ(0, fcntl(second, F_SETLK, &range));
	close(second);
}

TEST_F(names, statfs_describes_the_lower_filesystem)
{
	struct statfs area, lower;

	ASSERT_EQ(0, statfs(".", &area));
	ASSERT_EQ(0, statfs(self->area.lower, &lower));
	EXPECT_EQ(PAGELAB_SUPER_MAGIC, area.f_type);
	EXPECT_EQ(lower.f_blocks, area.f_blocks);
	EXPECT_EQ(lower.f_namelen, area.f_namelen);
}

TEST_F(names, changes_made_below_show_at_the_next_open)
{
	char old[128];

	EXPECT_STREQ("ENOENT", get_text("file"));
	ASSERT_EQ(0, put_text(below(&self->area, "file"), "first"));
	EXPECT_STREQ("first", get_text("file"));
	ASSERT_EQ(0, put_text(below(&self->area, "file"), "the second"));
	EXPECT_STREQ("the second", get_text("file"));

	snprintf(old, sizeof(old), "%s", below(&self->area, "file"));
	ASSERT_EQ(0, rename(old, below(&self->area, "moved")));
	EXPECT_STREQ("ENOENT", get_text("file"));
	EXPECT_STREQ("the second", get_text("moved"));
	ASSERT_EQ(0, unlink(below(&self->area, "moved")));
	EXPECT_FAILS(unlink("moved"), ENOENT);
	EXPECT_EQ(0U, pl_test_area_get(&self->area, "resident_pages"));
}

/* Any operation may fail. It counts those that do not. */
static int meddle(void *root)
{
	static const char *const paths[] = { "a", "b", "a/c", "b/d", "a/c/e" };
	struct pl_rng rng = { strlen(root) };
	int i, done = 0;

	if (chdir(root))
		return 2;
	for (i = 0; i < 600; i++) {
		const char *path = paths[pl_random_below(&rng, ARRAY_SIZE(paths))];
		const char *to = paths[pl_random_below(&rng, ARRAY_SIZE(paths))];

		switch (pl_random_below(&rng, 8)) {
		case 0:
			done += !mkdir(path, 0755);
			break;
		case 1:
			done += !put_text(path, "some text");
			break;
		case 2:
			done += !rename(path, to);
			break;
		case 3:
			done += !link(path, to);
			break;
		case 4:
			done += !truncate(path, pl_random_below(&rng, 3 * PAGE));
			break;
		case 5:
			get_text(path);
			break;
		default:
			done += !remove(path);
		}
	}
	return !done;
}

TEST_F(names, a_fight_with_changes_below_harms_nothing_else)
{
	pid_t above, under;

	ASSERT_EQ(0, put_text("bystander", "whole"));
	above = spawn(meddle, self->area.mountpoint);
	under = spawn(meddle, self->area.lower);
	EXPECT_EQ(0, reap(above));
	EXPECT_EQ(0, reap(under));
	stack_peel(&self->area);
	EXPECT_STREQ("whole", get_text("bystander"));
}

static int keep_deleting(void *path)
{
	for (;;)
		unlink(path);
	return 0;
}

TEST_F(names, a_file_deleted_below_as_it_is_created_still_opens)
{
	pid_t deleter = spawn(keep_deleting, (void *)below(&self->area, "file"));
	int i, opened = 0;

	for (i = 0; i < 200; i++) {
		int fd = open("file", O_WRONLY | O_CREAT, 0644);

		opened += fd >= 0 && !close(fd);
	}
	kill(deleter, SIGKILL);
	reap(deleter);
	EXPECT_EQ(200, opened);
}

TEST_HARNESS_MAIN
