// SPDX-License-Identifier: GPL-2.0
/* The tool's shared helpers. Options are tested through the commands. */
#include <glob.h>
#include <kselftest_harness.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "util/memory.h"
#include "util/options.h"
#include "util/output.h"
#include "util/table.h"
#include "util/text.h"

TEST(names_stay_text)
{
	static const char *const cases[][2] = {
		{ "caf\xc3\xa9", "caf\xc3\xa9" },
		{ "a\033[0m\n", "a\\x1b[0m\\x0a" },
		{ "\xc2\x9b", "\\xc2\\x9b" }, /* CSI */
		{ "\xe2\x80\xae", "\\xe2\\x80\\xae" }, /* right to left */
		{ "\xc0\x9b", "\\xc0\\x9b" }, /* ESC, spelled long */
		{ "\xe2\x80", "\\xe2\\x80" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		char *safe = pl_safe(cases[i][0]);

		EXPECT_STREQ(cases[i][1], safe);
		EXPECT_EQ(pl_text_width(safe), pl_text_width(cases[i][0]));
		free(safe);
	}
}

TEST(tables_align_by_width_on_the_screen)
{
	struct pl_table table = {};
	size_t len;
	char *text;
	FILE *out = open_memstream(&text, &len);

	pl_table_column(&table, "name", PL_LEFT);
	pl_table_column(&table, "n", PL_RIGHT);
	pl_table_cell(&table, "\xe9\xa0\x81");
	pl_table_cell(&table, "%d", 100);
	pl_table_cell(&table, "a\t");
	pl_table_cell(&table, "%s", "");
	pl_table_print(&table, out);
	fclose(out);
	EXPECT_STREQ("name     n\n\xe9\xa0\x81     100\na\\x09\n", text);
	free(text);
}

TEST(numbers_and_times)
{
	static const char *const bad[] = { "", "-1", "1x", "nan", "1/0", "1e999" };
	struct pl_error error;
	double real;
	size_t i;
	u64 ns;

	ASSERT_EQ(0, pl_parse_duration("1.5", &ns, &error));
	EXPECT_EQ(1500000000, ns);
	ASSERT_EQ(0, pl_parse_duration("2m", &ns, &error));
	EXPECT_EQ(120000000000, ns);
	ASSERT_EQ(0, pl_parse_real("1/8", &real, &error));
	EXPECT_TRUE(real == 0.125);
	ASSERT_EQ(0, pl_parse_real("50%", &real, &error));
	EXPECT_TRUE(real == 0.5);
	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(-EINVAL, pl_parse_duration(bad[i], &ns, &error));
		EXPECT_EQ(-EINVAL, pl_parse_real(bad[i], &real, &error));
		EXPECT_EQ(-EINVAL, pl_parse_u64(bad[i], 0, U64_MAX, &ns, &error));
	}
}

TEST(big_arrays_keep_their_contents_and_grow_with_zeros)
{
	size_t i = 0, len;
	u32 *array = NULL;

	for (len = 1; len < 5000000; len = len * 3 + 1) {
		array = pl_big_resize(array, len, sizeof(*array));
		for (; i < len; i++)
			array[i] += i;
	}
	while (i--)
		ASSERT_EQ(i, array[i]);
	pl_big_free(array);
}

/* Each test replaces a file that holds "old". */
FIXTURE(output) {
	struct pl_output output;
	struct pl_error error;
};

FIXTURE_SETUP(output)
{
	FILE *old = fopen("file", "w");

	ASSERT_NE(NULL, old);
	fputs("old", old);
	ASSERT_EQ(0, fclose(old) || chmod("file", 0640));
}

FIXTURE_TEARDOWN(output)
{
	unlink("file");
	unlink("link");
}

/* Whether the file has that size and its old mode, and nothing else is left. */
static bool left_with(off_t size)
{
	struct stat file;
	glob_t found;

	return glob(".pagelab-*", 0, NULL, &found) == GLOB_NOMATCH &&
	       !stat("file", &file) && file.st_size == size &&
	       (file.st_mode & 0777) == 0640;
}

TEST_F(output, a_commit_replaces_what_a_link_points_to)
{
	ASSERT_EQ(0, symlink("file", "link"));
	ASSERT_EQ(0, pl_output_open(&self->output, "link", &self->error));
	fputs("newer", self->output.file);
	EXPECT_EQ(0, pl_output_commit(&self->output, &self->error));
	EXPECT_TRUE(left_with(5));
}

TEST_F(output, a_failed_write_keeps_the_old_file)
{
	struct rlimit old;
	int ret;

	ASSERT_EQ(0, getrlimit(RLIMIT_FSIZE, &old));
	ASSERT_EQ(0, pl_output_open(&self->output, "file", &self->error));
	ASSERT_EQ(0, setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 1000, old.rlim_max }));
	fprintf(self->output.file, "%100000d", 1);
	ret = pl_output_commit(&self->output, &self->error);
	setrlimit(RLIMIT_FSIZE, &old);
	EXPECT_EQ(-EFBIG, ret);
	EXPECT_TRUE(left_with(3));
}

TEST_F(output, so_does_a_fatal_signal)
{
	pid_t child = fork();
	int status;

	if (!child) {
		if (!pl_output_open(&self->output, "file", &self->error))
			raise(SIGTERM);
		_exit(1);
	}
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(SIGTERM, WTERMSIG(status));
	EXPECT_TRUE(left_with(3));
}

TEST_HARNESS_MAIN
