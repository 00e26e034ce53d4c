// SPDX-License-Identifier: GPL-2.0
/*
 * model FILE COPY SEED STEPS: does the same random reads, writes, stores,
 * truncations and hole punches to FILE, on an area, and to COPY, on a plain
 * filesystem. It fails at the first read in which they differ.
 */
#include <fcntl.h>
#include <pagelab/random.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#include "area.h"

#define PAGE PL_TEST_PAGE_SIZE
#define MAX_SIZE (96 * PAGE)
#define MAX_LEN (12 * PAGE)

enum action {
	READ,
	WRITE,
	LOAD,
	STORE,
	TRUNCATE,
	PUNCH,
	ALLOCATE,
	SYNC,
};

struct step {
	enum action action;
	off_t pos;
	size_t len;
	char data[MAX_LEN];
};

struct side {
	int fd;
	char *map;
	char seen[MAX_LEN];
};

static void open_side(struct side *side, const char *path)
{
	side->fd = open(path, O_RDWR | O_CREAT | O_TRUNC, 0644);
	side->map = mmap(NULL, MAX_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED,
			 side->fd, 0);
	pl_test_require(side->map != MAP_FAILED, path);
}

/* Half of all offsets and lengths are whole pages, where the paths differ. */
static u32 pick_bytes(struct pl_rng *rng, u32 bound)
{
	u32 bytes = pl_random_below(rng, bound);

	return pl_random(rng) & 1 ? bytes : bytes / PAGE * PAGE;
}

static void pick_step(struct step *step, struct pl_rng *rng)
{
	static const enum action mix[] = {
		READ, READ, READ, READ, WRITE, WRITE, WRITE, WRITE, WRITE, LOAD,
		LOAD, STORE, STORE, STORE, TRUNCATE, PUNCH, ALLOCATE, SYNC,
	};
	u64 word = pl_random(rng);
	size_t i;

	step->action = mix[pl_random_below(rng, ARRAY_SIZE(mix))];
	step->pos = pick_bytes(rng, MAX_SIZE - MAX_LEN);
	step->len = pick_bytes(rng, pl_random(rng) & 1 ? MAX_LEN : PAGE) ?: PAGE;
	for (i = 0; i < step->len; i += sizeof(word), word += 0x0101010101010101)
		memcpy(step->data + i, &word, sizeof(word));
}

/* Returns the number of bytes seen, or -1. */
static ssize_t take_step(struct side *side, const struct step *step)
{
	off_t size = lseek(side->fd, 0, SEEK_END);
	size_t inside = min_t(size_t, step->len, max_t(off_t, size - step->pos, 0));

	switch (step->action) {
	case READ:
		return pread(side->fd, side->seen, step->len, step->pos);
	case WRITE:
		return pwrite(side->fd, step->data, step->len, step->pos) ==
		       (ssize_t)step->len ? 0 : -1;
	case LOAD:
		memcpy(side->seen, side->map + step->pos, inside);
		return inside;
	case STORE:
		memcpy(side->map + step->pos, step->data, inside);
		return 0;
	case TRUNCATE:
		return ftruncate(side->fd, step->pos);
	case PUNCH:
		return fallocate(side->fd,
				 FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
				 step->pos, step->len);
	case ALLOCATE:
		return fallocate(side->fd, 0, step->pos, step->len);
	default:
		return sync_file_range(side->fd, step->pos, step->len,
				       SYNC_FILE_RANGE_WRITE);
	}
}

int main(int argc, char **argv)
{
	static struct side file, copy;
	static struct step step;
	struct pl_rng rng;
	long i;

	if (argc != 5) {
		fputs("usage: model FILE COPY SEED STEPS\n", stderr);
		return 2;
	}
	open_side(&file, argv[1]);
	open_side(&copy, argv[2]);
	rng.state = strtoull(argv[3], NULL, 0);
	for (i = 0; i < atol(argv[4]); i++) {
		ssize_t expected, got;

		pick_step(&step, &rng);
		expected = take_step(&copy, &step);
		pl_test_require(expected >= 0, argv[2]);
		got = take_step(&file, &step);
		if (got != expected || memcmp(file.seen, copy.seen, expected)) {
			printf("seed %s, step %ld: action %d on %zu bytes at %jd differs: %zd for %zd (%m)\n",
			       argv[3], i, step.action, step.len,
			       (intmax_t)step.pos, got, expected);
			return 1;
		}
	}
	return 0;
}
