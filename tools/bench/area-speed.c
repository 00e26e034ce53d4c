// SPDX-License-Identifier: GPL-2.0
/*
 * area-speed TEST FILE OTHER: times the same reads on two files in alternating
 * rounds. Prints the median ratio of FILE's time to OTHER's, and then each
 * one's median time for a read, in microseconds.
 *
 *   cached   4 KiB reads of random pages, after reading every page once
 *   threads  the same on FILE by one thread, and on OTHER shared by two
 *   cold     1 MiB reads through the files, of OTHER with O_DIRECT
 */
#include <err.h>
#include <fcntl.h>
#include <pagelab/random.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

#define PAGE 4096
#define MIB (1 << 20)
#define ROUNDS 101

struct reader {
	int fd;
	int cpu;
	size_t block;
	u32 blocks;
	u32 reads;
	bool in_order;
	u32 next;
	struct pl_rng rng;
	char *buffer;
};

/* A file, and the one or two threads that read it. */
struct side {
	struct reader readers[2];
	unsigned int threads;
	double times[ROUNDS];
};

static void *read_blocks(void *argument)
{
	struct reader *reader = argument;
	struct pl_rng rng = reader->rng;
	u32 i, next = reader->next;
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(reader->cpu, &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(1, "cannot run on CPU %d", reader->cpu);
	for (i = 0; i < reader->reads; i++) {
		u32 block = reader->in_order ? next++ % reader->blocks :
			    pl_random_below(&rng, reader->blocks);

		if (pread(reader->fd, reader->buffer, reader->block,
			  (off_t)block * reader->block) != (ssize_t)reader->block)
			err(1, "read");
	}
	reader->rng = rng;
	reader->next = next;
	return NULL;
}

static void open_reader(struct reader *reader, const char *path, int flags,
			size_t block, u32 reads)
{
	*reader = (struct reader){
		.fd = open(path, O_RDONLY | flags),
		.block = block,
		.reads = reads,
		.in_order = block == MIB,
		.buffer = aligned_alloc(PAGE, block),
	};
	if (reader->fd < 0 || !reader->buffer)
		err(1, "%s", path);
	reader->blocks = lseek(reader->fd, 0, SEEK_END) / block;
	if (!reader->blocks)
		errx(1, "%s is too short", path);
}

static void warm(const char *path)
{
	struct reader reader;

	open_reader(&reader, path, 0, MIB, 0);
	reader.reads = reader.blocks + 1;
	read_blocks(&reader);
	free(reader.buffer);
	close(reader.fd);
}

static double microseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static double time_round(struct side *side)
{
	double start = microseconds();
	pthread_t second;

	if (side->threads > 1 &&
	    pthread_create(&second, NULL, read_blocks, &side->readers[1]))
		errx(1, "cannot start a thread");
	read_blocks(&side->readers[0]);
	if (side->threads > 1)
		pthread_join(second, NULL);
	return (microseconds() - start) / side->threads / side->readers[0].reads;
}

static int compare_doubles(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

static double median(double *values)
{
	qsort(values, ROUNDS, sizeof(*values), compare_doubles);
	return values[ROUNDS / 2];
}

static void prepare(const char *test, char *const *paths, struct side *sides)
{
	bool threads = !strcmp(test, "threads");
	u32 reads = threads ? 4000 : 1000;
	int i;

	if (!strcmp(test, "cold")) {
		open_reader(sides[0].readers, paths[0], 0, MIB, 2);
		open_reader(sides[1].readers, paths[1], O_DIRECT, MIB, 2);
		return;
	}
	if (!threads && strcmp(test, "cached"))
		errx(2, "unknown test \"%s\"", test);
	for (i = 0; i < 2; i++) {
		warm(paths[i]);
		open_reader(sides[i].readers, paths[i], 0, PAGE, reads);
	}
	if (threads) {
		open_reader(&sides[1].readers[1], paths[1], 0, PAGE, reads);
		sides[1].readers[1].cpu = 1;
		sides[1].readers[1].rng.state = 1;
		sides[1].threads = 2;
	}
}

int main(int argc, char **argv)
{
	static struct side sides[2] = { { .threads = 1 }, { .threads = 1 } };
	double ratios[ROUNDS];
	int round;

	if (argc != 4)
		errx(2, "usage: area-speed cached|threads|cold FILE OTHER");
	prepare(argv[1], argv + 2, sides);
	for (round = 0; round < ROUNDS; round++) {
		struct side *first = &sides[round % 2], *second = &sides[!(round % 2)];

		first->times[round] = time_round(first);
		second->times[round] = time_round(second);
		ratios[round] = sides[0].times[round] / sides[1].times[round];
	}
	printf("%.4f %.2f %.2f\n", median(ratios), median(sides[0].times),
	       median(sides[1].times));
	return 0;
}
