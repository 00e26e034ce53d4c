// SPDX-License-Identifier: GPL-2.0
/* The events of a watch, straight from the device, against what was done. */
#include <fcntl.h>
#include <kselftest_harness.h>
#include <pagelab/random.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>

#include "area.h"
#include "cgroup/cgroup.h"
#include "util/memory.h"

#define PAGE PL_TEST_PAGE_SIZE
#define PAGES 1024
#define STEPS 1500
#define WATCHED PL_CGROUP_MOUNT "/watched"
#define BELOW WATCHED "/below"
#define NEIGHBOUR PL_CGROUP_MOUNT "/neighbour"

#define require(condition) pl_test_require(condition, #condition)

/* A stream's events for one file, and what it said of itself. */
struct stream {
	struct pagelab_event *events;
	size_t len;
	size_t room;
	char path[PAGELAB_EVENT_MAX_TEXT];
	u64 requests; /* of any file */
	u64 foreign; /* events for the neighbour's file */
	u64 lost;
	u64 counted;
};

static char buffer[64 * PAGE] __attribute__((aligned(PAGE)));

static int try_watch(int device, struct pagelab_watch options)
{
	return ioctl(device, PAGELAB_IOC_WATCH, &options) ? -errno : 0;
}

static int watch(const char *cgroup, u32 sample, u32 ring_bytes)
{
	int device = open(PAGELAB_DEVICE, O_RDONLY);
	int dir = open(cgroup, O_RDONLY);

	require(!try_watch(device, (struct pagelab_watch){
		.cgroup_fd = dir,
		.sample = sample,
		.ring_bytes = ring_bytes,
	}));
	close(dir);
	return device;
}

static u32 inode_of(const char *name)
{
	struct stat status;

	return stat(name, &status) ? 0 : status.st_ino;
}

static void collect(struct stream *stream, int device)
{
	u32 inode = inode_of("data"), foreign = inode_of("other");
	char text[PAGELAB_EVENT_MAX_TEXT];
	FILE *in = fdopen(device, "r");
	struct pagelab_event event;

	*stream = (struct stream){};
	require(!ioctl(device, PAGELAB_IOC_STOP));
	while (fread(&event, sizeof(event), 1, in)) {
		require(fread(text, 1, event.size, in) == event.size);
		stream->requests += event.type == PAGELAB_EVENT_REQUEST ? event.count : 0;
		stream->lost += event.type == PAGELAB_EVENT_LOST ? event.value : 0;
		stream->foreign += foreign && (u32)event.file == foreign;
		if ((u32)event.file != inode)
			continue;
		if (event.type == PAGELAB_EVENT_FILE)
			strcpy(stream->path, text);
		pl_make_room(stream->events, stream->room, stream->len + 1);
		stream->events[stream->len++] = event;
	}
	require(event.type == PAGELAB_EVENT_END);
	stream->counted = event.index;
	fclose(in);
}

/* Counts, by page, the events of @type with all of @flags; returns their sum. */
static u64 tally(const struct stream *stream, u8 type, u8 flags, u32 *counts)
{
	const struct pagelab_event *event;
	u64 i, sum = 0;

	memset(counts, 0, PAGES * sizeof(*counts));
	for (event = stream->events; event < stream->events + stream->len; event++) {
		if (event->type != type || (event->flags & flags) != flags)
			continue;
		require(event->index + event->count <= PAGES);
		for (i = 0; i < event->count; i++)
			counts[event->index + i]++;
		sum += event->count;
	}
	return sum;
}

static pid_t start_in(const char *cgroup, void (*work)(int fd), const char *name)
{
	pid_t child = fork();

	if (child)
		return child;
	require(!pl_cgroup_write(open(cgroup, O_RDONLY), "cgroup.procs", "0"));
	work(pl_test_open(".", name, O_RDWR));
	_exit(0);
}

static void run_in(const char *cgroup, void (*work)(int fd))
{
	int status;

	require(waitpid(start_in(cgroup, work, "data"), &status, 0) > 0 && !status);
}

static void keep_busy(int fd)
{
	for (;;) {
		pl_test_read_pages(fd, 0, 8);
		posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	}
}

enum call { READ, WRITE, SEND, TOUCH, STORE, DIRECT, NR_CALLS };

struct step {
	enum call call;
	off_t pos;
	size_t len;
};

/* Faults go to pages that alternate in parity, so that no two are merged. */
static struct step next_step(struct pl_rng *rng, unsigned int *faults)
{
	struct step step = { .call = pl_random_below(rng, NR_CALLS) };

	step.pos = pl_random_below(rng, PAGES * PAGE);
	step.len = 1 + pl_random_below(rng, pl_random(rng) & 1 ? 100 : 12 * PAGE);
	if (step.call == WRITE)
		step.len = min_t(size_t, step.len, PAGES * PAGE - step.pos);
	if (step.call == TOUCH || step.call == STORE) {
		step.pos = (step.pos & ~PAGE) | ((*faults)++ & 1) * PAGE;
		step.len = 1;
	}
	return step;
}

static void touch(int fd, const struct step *step)
{
	char *map = mmap(NULL, PAGES * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED,
			 fd, 0);

	require(map != MAP_FAILED);
	if (step->call == STORE)
		map[step->pos] = 1;
	else
		buffer[0] = map[step->pos];
	munmap(map, PAGES * PAGE);
}

static void take_steps(int fd)
{
	int direct = pl_test_open(".", "data", O_RDONLY | O_DIRECT);
	int null = open("/dev/null", O_WRONLY);
	struct pl_rng rng = { 5 };
	unsigned int i, faults = 0;

	for (i = 0; i < STEPS; i++) {
		struct step step = next_step(&rng, &faults);

		if (step.call == READ)
			require(pread(fd, buffer, step.len, step.pos) > 0);
		else if (step.call == WRITE)
			require(pwrite(fd, buffer, step.len, step.pos) > 0);
		else if (step.call == SEND)
			require(sendfile(null, fd, &step.pos, step.len) > 0);
		else if (step.call == DIRECT)
			require(pread(direct, buffer, PAGE, 0) > 0);
		else
			touch(fd, &step);
	}
	require(!pread(fd, buffer, PAGE, PAGES * PAGE));
	require(!pread(fd, buffer, 0, 0));
}

static void read_all(int fd)
{
	u32 page;

	for (page = 0; page < PAGES; page++)
		pl_test_read_pages(fd, page, 1);
}

static void read_all_unaided(int fd)
{
	posix_fadvise(fd, 0, 0, POSIX_FADV_RANDOM);
	read_all(fd);
}

static void read_often(int fd)
{
	unsigned int i;

	for (i = 0; i < 8; i++)
		read_all(fd);
}

FIXTURE(watch) {
	struct stream stream;
	u32 counts[PAGES];
};

FIXTURE_VARIANT(watch) {
	const char *mount;
};

FIXTURE_VARIANT_ADD(watch, ext4) {
	.mount = "mount --bind /scratch /mnt",
};

/* It has large folios. */
FIXTURE_VARIANT_ADD(watch, xfs) {
	.mount = "d=$PAGELAB_SPARE_DISK; mount -t xfs $d /mnt 2>&- || { mkfs.xfs -qf $d && mount $d /mnt; }",
};

FIXTURE_SETUP(watch)
{
	ASSERT_EQ(0, system(variant->mount));
	ASSERT_EQ(0, chdir("/mnt"));
	ASSERT_EQ(0, mkdir(WATCHED, 0755) || mkdir(BELOW, 0755) ||
		     mkdir(NEIGHBOUR, 0755));
	pl_test_make_file(".", "data", PAGES);
}

FIXTURE_TEARDOWN(watch)
{
	unlink("data");
	unlink("other");
	EXPECT_EQ(0, chdir("/") || system("umount /mnt"));
	EXPECT_EQ(0, rmdir(BELOW) || rmdir(WATCHED) || rmdir(NEIGHBOUR));
	free(self->stream.events);
}

/* Every kind of call, from a cgroup further down, beside a busy neighbour. */
TEST_F(watch, records_exactly)
{
	static const u8 flags[NR_CALLS] = {
		[WRITE] = PAGELAB_REQUEST_WRITE,
		[TOUCH] = PAGELAB_REQUEST_MAPPED,
		[STORE] = PAGELAB_REQUEST_MAPPED | PAGELAB_REQUEST_WRITE,
	};
	const struct stream *stream = &self->stream;
	unsigned int i, faults = 0;
	struct pl_rng rng = { 5 };
	size_t at = 0;
	pid_t neighbour;
	int device;

	pl_test_make_file(".", "other", 8);
	neighbour = start_in(NEIGHBOUR, keep_busy, "other");
	device = watch(WATCHED, PAGELAB_SAMPLE_ALL, 0);
	run_in(BELOW, take_steps);
	collect(&self->stream, device);
	EXPECT_EQ(0, waitpid(neighbour, NULL, WNOHANG));
	kill(neighbour, SIGKILL);
	waitpid(neighbour, NULL, 0);

	EXPECT_EQ(0, stream->foreign);
	EXPECT_EQ(0, stream->lost);
	EXPECT_EQ(stream->counted, stream->requests);
	EXPECT_STREQ("/mnt/data", stream->path);
	for (i = 0; i < STEPS; i++) {
		struct step step = next_step(&rng, &faults);
		u64 end = min_t(u64, DIV_ROUND_UP(step.pos + step.len, PAGE), PAGES);

		if (step.call == DIRECT)
			continue;
		while (at < stream->len &&
		       stream->events[at].type != PAGELAB_EVENT_REQUEST)
			at++;
		ASSERT_LT(at, stream->len);
		ASSERT_EQ(step.pos / PAGE, (off_t)stream->events[at].index)
			TH_LOG("step %u, call %d", i, step.call);
		ASSERT_EQ(end - step.pos / PAGE, stream->events[at].count);
		ASSERT_EQ(flags[step.call], stream->events[at++].flags);
	}
	for (; at < stream->len; at++)
		ASSERT_NE(PAGELAB_EVENT_REQUEST, stream->events[at].type);
}

/* Each page is fetched once, is resident for the next watch, and is dropped. */
TEST_F(watch, follows_pages)
{
	int device = watch(WATCHED, PAGELAB_SAMPLE_ALL, 0);
	const struct stream *stream = &self->stream;
	int second, fd = pl_test_open(".", "data", O_RDWR);
	u32 page, *counts = self->counts;
	u64 demand;

	run_in(BELOW, read_all);
	/* This drains every CPU's pages that are on their way to an LRU list. */
	ASSERT_EQ(0, system("echo 1 >/proc/sys/vm/compact_memory"));
	second = watch(WATCHED, PAGELAB_SAMPLE_ALL, 0);
	collect(&self->stream, device);
	EXPECT_EQ(0, tally(stream, PAGELAB_EVENT_RESIDENT, 0, counts));
	demand = tally(stream, PAGELAB_EVENT_FETCH, PAGELAB_FETCH_DEMAND, counts);
	EXPECT_EQ(1, counts[0]);
	EXPECT_LT(demand, PAGES / 16);
	tally(stream, PAGELAB_EVENT_FETCH, 0, counts);
	for (page = 0; page < PAGES; page++)
		ASSERT_EQ(1, counts[page]);

	ASSERT_EQ(0, posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED));
	run_in(BELOW, read_all_unaided);
	ASSERT_EQ(0, ftruncate(fd, PAGES / 2 * PAGE));
	close(fd);
	free(stream->events);
	collect(&self->stream, second);
	EXPECT_EQ(PAGES, tally(stream, PAGELAB_EVENT_RESIDENT, 0, counts));
	EXPECT_EQ(PAGES, tally(stream, PAGELAB_EVENT_FETCH, 0, counts));
	EXPECT_EQ(PAGES, tally(stream, PAGELAB_EVENT_FETCH, PAGELAB_FETCH_DEMAND,
			       counts));
	tally(stream, PAGELAB_EVENT_DROP, 0, counts);
	for (page = 0; page < PAGES; page++)
		ASSERT_EQ(page < PAGES / 2 ? 1U : 2U, counts[page]);
}

/* Three watches at once: one samples, and one has a ring that nobody reads. */
TEST_F(watch, samples_and_loses)
{
	int sampled = watch(WATCHED, PAGELAB_SAMPLE_ALL / 4, 0);
	int small = watch(BELOW, PAGELAB_SAMPLE_ALL, PAGELAB_MIN_RING_BYTES);
	int whole = watch(BELOW, PAGELAB_SAMPLE_ALL, 0);
	const struct stream *stream = &self->stream;
	u32 page, fetched[PAGES], *counts = self->counts;
	u64 pages, events;

	run_in(BELOW, read_often);
	collect(&self->stream, sampled);
	pages = tally(stream, PAGELAB_EVENT_FETCH, 0, fetched);
	EXPECT_TRUE(pages > PAGES / 4 - 80 && pages < PAGES / 4 + 80);
	tally(stream, PAGELAB_EVENT_REQUEST, 0, counts);
	for (page = 0; page < PAGES; page++)
		ASSERT_EQ(8 * fetched[page], counts[page]);
	EXPECT_GE(stream->counted, 8 * PAGES);

	free(stream->events);
	collect(&self->stream, whole);
	EXPECT_EQ(8 * PAGES, tally(stream, PAGELAB_EVENT_REQUEST, 0, counts));
	events = stream->len;

	free(stream->events);
	collect(&self->stream, small);
	EXPECT_LT(stream->len, events / 2);
	EXPECT_GE(tally(stream, PAGELAB_EVENT_REQUEST, 0, counts) + stream->lost,
		  8 * PAGES);
}

TEST_F(watch, refuses_bad_arguments)
{
	int device = open(PAGELAB_DEVICE, O_RDONLY), dir = open(WATCHED, O_RDONLY);
	const struct pagelab_watch good = { .cgroup_fd = dir, .sample = 1 };
	struct pagelab_watch bad[] = { good, good, good, good, good, good };

	bad[0].cgroup_fd = -1;
	bad[1].cgroup_fd = device;
	bad[2].sample = 0;
	bad[3].sample = PAGELAB_SAMPLE_ALL + 1;
	bad[4].flags = 1;
	bad[5].ring_bytes = 1;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(i < 2 ? -EBADF : -EINVAL, try_watch(device, bad[i]));
	EXPECT_EQ(-1, ioctl(device, PAGELAB_IOC_WATCH, NULL));
	EXPECT_EQ(0, try_watch(device, good));
	EXPECT_EQ(-EBUSY, try_watch(device, good));
	close(dir);
	close(device);
}

TEST_HARNESS_MAIN
