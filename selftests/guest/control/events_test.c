// SPDX-License-Identifier: GPL-2.0
/* The stream of events from the device, and what a full ring does. */
#include <fcntl.h>
#include <linux/pagelab.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "area.h"
#include "unprivileged.h"

#include <kselftest_harness.h>

#define FILE_PAGES 16
/* More requests than the smallest ring holds. */
#define FLOOD (3 * PAGELAB_MIN_RING_BYTES / sizeof(struct pagelab_event))

#define GET(...) pl_test_area_get(&self->area, __VA_ARGS__)

struct event {
	struct pagelab_event head;
	char text[PAGELAB_EVENT_MAX_TEXT];
};

FIXTURE(events) {
	struct pl_test_area area;
	struct pagelab_record record;
	FILE *device;
	int fd;
};

FIXTURE_SETUP(events)
{
	pl_test_area_init(&self->area);
	pl_test_make_file(self->area.lower, "data", FILE_PAGES);
	ASSERT_EQ(0, pl_test_area_mount(&self->area,
		"policy=lru,capacity=4,shadows=fifo,seed=9,window=3"));
	self->fd = pl_test_open(self->area.mountpoint, "data", O_RDWR);
	self->device = fopen(PAGELAB_DEVICE, "re");
	ASSERT_NE(NULL, self->device);
	memcpy(self->record.name, self->area.name, sizeof(self->area.name));
	self->record.ring_bytes = PAGELAB_MIN_RING_BYTES;
}

FIXTURE_TEARDOWN(events)
{
	if (self->device)
		fclose(self->device);
	close(self->fd);
	pl_test_area_destroy(&self->area);
}

static int attach(FILE *device, struct pagelab_record *record)
{
	return ioctl(fileno(device), PAGELAB_IOC_RECORD, record) ? -errno : 0;
}

/* Returns the event's type, or 0 at the end. */
static int next(FILE *device, struct event *event)
{
	memset(event, 0, sizeof(*event));
	if (!fread(&event->head, sizeof(event->head), 1, device) ||
	    fread(event->text, 1, event->head.size, device) != event->head.size)
		return 0;
	return event->head.type;
}

#define EXPECT_EVENT(type, index_, count_, value_)			\
	do {								\
		ASSERT_EQ(PAGELAB_EVENT_##type, next(self->device, &event)); \
		EXPECT_EQ(index_, event.head.index);			\
		EXPECT_EQ(count_, event.head.count);			\
		EXPECT_EQ(value_, event.head.value);			\
	} while (0)

TEST_F(events, tell_what_happened_in_order)
{
	struct event event;
	struct stat file;

	pl_test_read_pages(self->fd, 9, 1);
	pl_test_read_pages(self->fd, 5, 1);
	ASSERT_EQ(0, attach(self->device, &self->record));
	pl_test_read_pages(self->fd, 5, 1);
	ASSERT_EQ(1, pwrite(self->fd, "x", 1, 12 * PL_TEST_PAGE_SIZE));
	ASSERT_EQ(0, pl_test_area_set(&self->area, "capacity_pages", "6"));
	ASSERT_EQ(0, ftruncate(self->fd, 8 * PL_TEST_PAGE_SIZE));
	ASSERT_EQ(0, ioctl(fileno(self->device), PAGELAB_IOC_STOP));
	pl_test_read_pages(self->fd, 0, 1);
	ASSERT_EQ(0, fstat(self->fd, &file));

	ASSERT_EQ(PAGELAB_EVENT_START, next(self->device, &event));
	EXPECT_EQ(PL_TEST_PAGE_SIZE, event.head.count);
	EXPECT_EQ(9, event.head.value);
	EXPECT_EQ(PAGELAB_START_AUTO_LIMIT, event.head.flags);
	EXPECT_STREQ(self->area.name, event.text);
	EXPECT_EVENT(CONFIG, 0, 3, 4);
	EXPECT_STREQ("lru,fifo", event.text);
	EXPECT_EVENT(RESIDENT, 9, 1, 0);
	EXPECT_EVENT(RESIDENT, 5, 1, 0);
	EXPECT_EVENT(FILE, 0, 0, 0);
	EXPECT_EQ(file.st_ino, event.head.file);
	EXPECT_STREQ("data", basename(event.text));
	EXPECT_EVENT(REQUEST, 5, 1, 0);
	EXPECT_EQ(0, event.head.flags);
	EXPECT_EVENT(REQUEST, 12, 1, 1);
	EXPECT_EQ(PAGELAB_REQUEST_WRITE, event.head.flags);
	EXPECT_EVENT(CONFIG, 0, 3, 6);
	EXPECT_EVENT(DROP, 8, 0, 0);
	EXPECT_EVENT(MEMBER, 2, 0, 1);
	EXPECT_STREQ("lru", event.text);
	EXPECT_EVENT(MEMBER, 2, 0, 1);
	EXPECT_STREQ("fifo", event.text);
	EXPECT_EVENT(END, 2, 0, 1);
	EXPECT_EQ(0, next(self->device, &event));
}

TEST_F(events, end_with_the_area)
{
	struct event event;

	ASSERT_EQ(0, attach(self->device, &self->record));
	pl_test_read_pages(self->fd, 0, 3);
	close(self->fd);
	self->fd = -1;
	ASSERT_EQ(0, pl_test_area_unmount(&self->area));
	while (next(self->device, &event) && event.head.type != PAGELAB_EVENT_END)
		;
	EXPECT_EQ(3, event.head.index);
	EXPECT_EQ(0, next(self->device, &event));
}

TEST_F(events, a_refusal_says_why)
{
	struct pagelab_record bad[] = {
		self->record, self->record, self->record, self->record,
	};
	FILE *second = fopen(PAGELAB_DEVICE, "re");
	size_t i;

	bad[0].flags = 0x80;
	bad[1].ring_bytes = PAGELAB_MAX_RING_BYTES + 1;
	bad[2].name[0] = '?';
	memset(bad[3].name, 'x', sizeof(bad[3].name));
	EXPECT_EQ(-EINVAL, attach(self->device, &bad[0]));
	EXPECT_EQ(-EINVAL, attach(self->device, &bad[1]));
	EXPECT_EQ(-ENOENT, attach(self->device, &bad[2]));
	EXPECT_GT(0, attach(self->device, &bad[3]));
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_STRNE("", bad[i].reason);

	ASSERT_EQ(0, attach(self->device, &self->record));
	EXPECT_EQ(-EBUSY, attach(self->device, &self->record));
	EXPECT_EQ(-EBUSY, attach(second, &self->record));
	fclose(self->device);
	self->device = second;
	EXPECT_EQ(0, attach(second, &self->record));
}

TEST_F(events, need_cap_sys_admin)
{
	pl_test_set_admin(false);
	EXPECT_EQ(-1, open(PAGELAB_DEVICE, O_RDONLY));
	EXPECT_EQ(EPERM, errno);
	pl_test_set_admin(true);
}

static void flood(int fd)
{
	size_t i;

	for (i = 0; i < FLOOD; i++)
		pl_test_read_pages(fd, i % 2, 1);
}

/* Returns a process that floods the area, once it has stopped advancing. */
static pid_t stall(const struct pl_test_area *area, FILE *device, int fd)
{
	u64 before, requests = 0;
	pid_t pid = fork();

	if (!pid) {
		close(fileno(device));
		flood(fd);
		_exit(0);
	}
	do {
		before = requests;
		usleep(200000);
		requests = pl_test_area_get(area, "stats/requests");
	} while (!requests || requests != before);
	return pid;
}

static int status_of(pid_t pid)
{
	int status = -1;

	waitpid(pid, &status, 0);
	return status;
}

TEST_F(events, a_full_ring_makes_the_workload_wait)
{
	struct event event;
	size_t seen = 0;
	pid_t pid;

	ASSERT_EQ(0, attach(self->device, &self->record));
	pid = stall(&self->area, self->device, self->fd);
	EXPECT_GT(FLOOD, GET("stats/requests"));
	while (seen < FLOOD && next(self->device, &event)) {
		ASSERT_NE(PAGELAB_EVENT_LOST, event.head.type);
		if (event.head.type == PAGELAB_EVENT_REQUEST)
			ASSERT_EQ(seen++ % 2, event.head.index);
	}
	EXPECT_EQ(0, status_of(pid));
}

TEST_F(events, a_waiting_workload_can_be_killed)
{
	pid_t pid;

	ASSERT_EQ(0, attach(self->device, &self->record));
	pid = stall(&self->area, self->device, self->fd);
	kill(pid, SIGKILL);
	EXPECT_EQ(SIGKILL, status_of(pid));
}

TEST_F(events, closing_the_device_frees_the_workload)
{
	pid_t pid;

	ASSERT_EQ(0, attach(self->device, &self->record));
	pid = stall(&self->area, self->device, self->fd);
	fclose(self->device);
	self->device = NULL;
	EXPECT_EQ(0, status_of(pid));
	EXPECT_EQ(FLOOD, GET("stats/requests"));
}

TEST_F(events, a_lossy_ring_counts_what_it_loses)
{
	u64 seen = 0, lost = 0;
	struct event event;

	self->record.flags = PAGELAB_RECORD_LOSSY;
	ASSERT_EQ(0, attach(self->device, &self->record));
	flood(self->fd);
	ASSERT_EQ(0, ioctl(fileno(self->device), PAGELAB_IOC_STOP));
	while (next(self->device, &event) && event.head.type != PAGELAB_EVENT_END) {
		seen += event.head.type == PAGELAB_EVENT_REQUEST;
		lost += event.head.type == PAGELAB_EVENT_LOST ? event.head.value : 0;
	}
	EXPECT_LT(0, lost);
	EXPECT_EQ(FLOOD, seen + lost);
	EXPECT_EQ(FLOOD, event.head.index);
}

TEST_HARNESS_MAIN
