// SPDX-License-Identifier: GPL-2.0
/*
 * Nobody knows the order of concurrent requests but the kernel. Its recording
 * must still replay to its count, while the area is resized and switched.
 */
#include <fcntl.h>
#include <sys/mman.h>

#include "recorder.h"
#include "trial.h"

#include <kselftest_harness.h>

#define THREADS 4
#define PAGES 64
#define PAGE PL_TEST_PAGE_SIZE
#define REQUESTS_A_CHANGE 120

#define GET(...) pl_test_area_get(&self->area, __VA_ARGS__)

enum style { READS, MAPPED_READS, WRITES_AND_HOLES };

struct worker {
	pthread_t thread;
	struct pl_rng rng;
	enum style style;
	const bool *stop;
	const u64 *map;
	u64 requests;
	int fd;
};

FIXTURE(threads) {
	struct pl_test_area area;
	struct worker workers[THREADS];
	bool stop;
};

FIXTURE_VARIANT(threads) {
	enum style style;
	const char *options;
};

FIXTURE_VARIANT_ADD(threads, reads) { READS, "" };
FIXTURE_VARIANT_ADD(threads, sets) { READS, ",sets" };
FIXTURE_VARIANT_ADD(threads, mapped_reads) { MAPPED_READS, "" };
FIXTURE_VARIANT_ADD(threads, writes_and_holes) { WRITES_AND_HOLES, "" };

FIXTURE_SETUP(threads)
{
	pl_test_area_init(&self->area);
	pl_test_make_file(self->area.lower, "data", PAGES);
	ASSERT_EQ(0, pl_test_area_mount(&self->area,
					"capacity=24,shadows=random:eager=1%s",
					variant->options));
}

FIXTURE_TEARDOWN(threads)
{
	pl_test_area_destroy(&self->area);
}

static void write_or_punch(struct worker *worker, u32 index, u32 count)
{
	static const char buffer[3 * PAGE];
	ssize_t len = count * PAGE;

	if (pl_random_below(&worker->rng, 8))
		pl_test_require(pwrite(worker->fd, buffer, len,
				       index * PAGE) == len, "pwrite");
	else
		pl_test_require(!fallocate(worker->fd, FALLOC_FL_PUNCH_HOLE |
					   FALLOC_FL_KEEP_SIZE, index * PAGE, len),
				"fallocate");
}

static void step(struct worker *worker)
{
	u32 span = pl_random_below(&worker->rng, 3) ? PAGES / 4 : PAGES - 2;
	u32 index = pl_random_below(&worker->rng, span);
	u32 count = 1 + pl_random_below(&worker->rng, 3);
	bool other = worker->style != READS && pl_random_below(&worker->rng, 2);
	char buffer[3 * PAGE];

	if (other && worker->style == MAPPED_READS)
		pl_test_require(worker->map[index * PAGE / sizeof(u64)] == index,
				"wrong data");
	else if (other)
		write_or_punch(worker, index, count);
	else if (worker->style == WRITES_AND_HOLES)
		pl_test_require(pread(worker->fd, buffer, count * PAGE,
				      index * PAGE) == count * PAGE, "pread");
	else
		pl_test_read_pages(worker->fd, index, count);
	worker->requests += count;
}

static void *work(void *argument)
{
	struct worker *worker = argument;

	while (!__atomic_load_n(worker->stop, __ATOMIC_RELAXED))
		step(worker);
	return NULL;
}

static void let_work(const struct pl_test_area *area)
{
	u64 start = pl_test_area_get(area, "stats/requests");

	while (pl_test_area_get(area, "stats/requests") < start + REQUESTS_A_CHANGE)
		usleep(5000);
}

static void change_everything(struct __test_metadata *_metadata,
			      const struct pl_test_area *area)
{
	char policies[PL_MAX_SHADOWS][PL_SPEC_LEN];
	size_t i, count = pl_trial_policies(policies);

	for (i = 0; i < count; i++) {
		EXPECT_EQ(0, pl_test_area_set(area, "policy", "%s", policies[i]));
		let_work(area);
		EXPECT_EQ(0, pl_test_area_set(area, "capacity_pages", "%zu",
					      2 + i * 11 % 40));
		let_work(area);
	}
}

TEST_F(threads, replay_to_the_kernels_count)
{
	int fd = pl_test_open(self->area.mountpoint, "data", O_RDWR);
	void *map = mmap(NULL, PAGES * PAGE, PROT_READ, MAP_SHARED, fd, 0);
	pid_t recorder = pl_test_record(&self->area);
	struct pl_test_replay replay;
	struct worker *worker;
	u64 requests = 0;

	ASSERT_NE(MAP_FAILED, map);
	for (worker = self->workers; worker < self->workers + THREADS; worker++) {
		*worker = (struct worker){
			.rng.state = worker - self->workers,
			.style = variant->style,
			.stop = &self->stop,
			.map = map,
			.fd = fd,
		};
		ASSERT_EQ(0, pthread_create(&worker->thread, NULL, work, worker));
	}
	change_everything(_metadata, &self->area);
	__atomic_store_n(&self->stop, true, __ATOMIC_RELAXED);
	while (worker-- > self->workers) {
		pthread_join(worker->thread, NULL);
		requests += worker->requests;
	}
	replay = pl_test_replay(recorder, "random:eager=1");

	EXPECT_EQ(GET("stats/requests"), replay.requests);
	EXPECT_EQ(GET("stats/faults"), replay.kernel_faults);
	EXPECT_EQ(GET("stats/faults"), replay.replayed_faults);
	EXPECT_EQ(GET("policies/random:eager=1/faults"), replay.faults[0]);
	EXPECT_LE(replay.opt_faults, replay.kernel_faults);
	EXPECT_EQ(GET("resident_pages"),
		  pl_test_cached_pages(self->area.mountpoint, "data"));
	if (variant->style == READS)
		EXPECT_EQ(requests, replay.requests);
	if (variant->style != WRITES_AND_HOLES) {
		EXPECT_EQ(GET("stats/faults"), GET("stats/lower_reads"));
		EXPECT_EQ(0, pl_test_cached_pages(self->area.lower, "data"));
	}
	munmap(map, PAGES * PAGE);
	close(fd);
}

TEST_HARNESS_MAIN
