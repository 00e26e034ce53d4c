// SPDX-License-Identifier: GPL-2.0
/* The generic netlink family, through the tool's client and by hand. */
#include <fcntl.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <sys/stat.h>

#include "area.h"
#include "live/message.h"
#include "unprivileged.h"

#include <kselftest_harness.h>

#define FILE_PAGES 32
#define MANY_AREAS 24

#define GET(...) pl_test_area_get(&self->area, __VA_ARGS__)
#define SNAPSHOT() \
	pl_control_get(self->control, self->area.name, &self->now, &self->error)
#define CHANGE(...)							\
	pl_control_set(self->control, self->area.name,			\
		       &(struct pl_area_change){ __VA_ARGS__ }, &self->error)

FIXTURE(netlink) {
	struct pl_test_area area;
	struct pl_control *control;
	struct nl_sock *socket;
	struct pl_error error;
	struct pl_area now;
	int family;
	int fd;
};

FIXTURE_SETUP(netlink)
{
	pl_test_area_init(&self->area);
	pl_test_make_file(self->area.lower, "data", FILE_PAGES);
	ASSERT_EQ(0, pl_test_area_mount(&self->area,
		"policy=lru,capacity=8,shadows=fifo+fwf,seed=7,window=5"));
	self->fd = pl_test_open(self->area.mountpoint, "data", O_RDONLY);
	ASSERT_EQ(0, pl_control_open(&self->control, &self->error));
	self->socket = nl_socket_alloc();
	ASSERT_EQ(0, genl_connect(self->socket));
	self->family = genl_ctrl_resolve(self->socket, PAGELAB_GENL_NAME);
	ASSERT_LT(0, self->family);
}

FIXTURE_TEARDOWN(netlink)
{
	nl_socket_free(self->socket);
	pl_control_close(self->control);
	close(self->fd);
	pl_test_area_destroy(&self->area);
}

TEST_F(netlink, a_snapshot_has_the_settings_and_counters)
{
	const struct pl_area *now = &self->now;
	struct stat file;

	pl_test_read_pages(self->fd, 0, 10);
	pl_test_read_pages(self->fd, 4, 6);
	ASSERT_EQ(0, SNAPSHOT());
	ASSERT_EQ(0, fstat(self->fd, &file));
	EXPECT_STREQ(self->area.name, now->name);
	EXPECT_STREQ(self->area.lower, now->lower);
	EXPECT_EQ(file.st_dev, now->device);
	EXPECT_EQ(PL_TEST_PAGE_SIZE, now->page_size);
	EXPECT_EQ(8, now->capacity);
	EXPECT_EQ(5, now->window);
	EXPECT_EQ(7, now->seed);
	EXPECT_FALSE(now->sets || now->recording);
	EXPECT_EQ(8, now->resident);
	EXPECT_EQ(16, now->requests);
	EXPECT_EQ(6, now->hits);
	EXPECT_EQ(10, now->faults);
	EXPECT_EQ(2, now->evictions);
	EXPECT_EQ(10, now->lower_reads);
	EXPECT_EQ(GET("bookkeeping_bytes"), now->bookkeeping_bytes);
	ASSERT_EQ(3, now->nr_members);
	EXPECT_STREQ("lru", now->members[0].policy);
	EXPECT_STREQ("fwf", now->members[2].policy);
	EXPECT_EQ(16, now->members[2].requests);
	EXPECT_EQ(14, now->members[2].faults);
}

TEST_F(netlink, snapshots_are_consistent_under_load)
{
	const struct pl_area *now = &self->now;
	pid_t reader = fork();
	unsigned int i;

	ASSERT_LE(0, reader);
	for (i = 0; !reader; i++)
		pl_test_read_pages(self->fd, i % 50 ? i % 4 : i % FILE_PAGES, 1);

	for (i = 0; i < 200 || now->requests < 2000; i++) {
		EXPECT_EQ(0, SNAPSHOT());
		EXPECT_EQ(now->requests, now->hits + now->faults);
		EXPECT_EQ(now->resident, now->faults - now->evictions);
		EXPECT_EQ(now->faults, now->members[0].faults);
		EXPECT_EQ(now->requests, now->members[2].requests);
	}
	kill(reader, SIGKILL);
	waitpid(reader, NULL, 0);
}

TEST_F(netlink, settings_apply_together)
{
	pl_test_read_pages(self->fd, 0, 8);
	ASSERT_EQ(0, CHANGE(.config = { 4, "clock", "mark,lru" }, .window = 9));
	EXPECT_STREQ("clock", pl_test_area_text(&self->area, "policy"));
	EXPECT_STREQ("mark,lru", pl_test_area_text(&self->area, "shadows"));
	EXPECT_EQ(4, GET("capacity_pages"));
	EXPECT_EQ(9, GET("mmap_window"));
	EXPECT_EQ(4, pl_test_cached_pages(self->area.mountpoint, "data"));
}

TEST_F(netlink, a_refusal_gives_its_reason_and_changes_nothing)
{
	pl_test_read_pages(self->fd, 0, 8);
	EXPECT_EQ(-EINVAL, CHANGE(.config = { 4, "nonesuch" }));
	EXPECT_NE(NULL, strstr(self->error.text, "unknown policy \"nonesuch\""));
	EXPECT_EQ(-EINVAL, CHANGE(.config = { 4, "fifo", "clock:insert=9" },
				  .window = 9));
	EXPECT_NE(NULL, strstr(self->error.text, "from 0 to 1"));

	ASSERT_EQ(0, SNAPSHOT());
	EXPECT_STREQ("lru", self->now.members[0].policy);
	EXPECT_EQ(3, self->now.nr_members);
	EXPECT_EQ(8, self->now.capacity);
	EXPECT_EQ(8, self->now.resident);
	EXPECT_EQ(5, self->now.window);
}

TEST_F(netlink, an_unknown_area_is_enoent)
{
	struct pl_area_change change = { .config.capacity = 4 };

	EXPECT_EQ(-ENOENT, pl_control_get(self->control, "nonesuch", &self->now,
					  &self->error));
	EXPECT_EQ(-ENOENT, pl_control_set(self->control, "nonesuch", &change,
					  &self->error));
	EXPECT_NE(NULL, strstr(self->error.text, "nonesuch"));
}

TEST_F(netlink, only_changes_need_cap_sys_admin)
{
	pl_test_set_admin(false);
	EXPECT_EQ(-EPERM, CHANGE(.config.capacity = 4));
	EXPECT_EQ(0, SNAPSHOT());
	EXPECT_EQ(8, self->now.capacity);
	pl_test_set_admin(true);
}

TEST_F(netlink, the_policies_are_those_of_sysfs)
{
	struct pl_kernel_policy *policies, *policy;
	char names[PL_TEST_PAGE_SIZE] = "";
	size_t count, len = 0;

	ASSERT_EQ(0, pl_control_policies(self->control, &policies, &count,
					 &self->error));
	for (policy = policies; policy < policies + count; policy++) {
		len += sprintf(names + len, "%s%s", len ? " " : "",
			       policy->name);
		EXPECT_STRNE("", policy->description);
		if (!strcmp(policy->name, "mark"))
			EXPECT_TRUE(policy->randomized);
		if (strcmp(policy->name, "clock"))
			continue;
		ASSERT_EQ(1, policy->nr_params);
		EXPECT_STREQ("insert", policy->params[0].name);
		EXPECT_EQ(1, policy->params[0].initial);
		EXPECT_EQ(1, policy->params[0].max);
	}
	EXPECT_STREQ(pl_test_area_text(&self->area, "available_policies"), names);
	free(policies);
}

/* Enough areas and shadows for the dump to take several messages. */
TEST_F(netlink, a_dump_has_every_area_once)
{
	struct pl_test_area more[MANY_AREAS];
	struct pl_area *areas;
	size_t i, count;

	for (i = 0; i < MANY_AREAS; i++) {
		pl_test_area_init(&more[i]);
		EXPECT_EQ(0, pl_test_area_mount(&more[i],
			"capacity=4,shadows=fifo+fwf+clock+mark+random"));
	}
	EXPECT_EQ(0, pl_control_list(self->control, &areas, &count,
				     &self->error));
	EXPECT_EQ(MANY_AREAS + 1, count);
	for (i = 1; i < count; i++)
		EXPECT_STRNE(areas[i - 1].name, areas[i].name);
	free(areas);
	for (i = 0; i < MANY_AREAS; i++)
		pl_test_area_destroy(&more[i]);
}

/* Returns the command of the next notification, or 0 if there is none. */
static int next_notice(struct nl_sock *socket, struct pl_area *area)
{
	struct sockaddr_nl sender;
	unsigned char *buffer;
	int command = -1;

	if (nl_recv(socket, &sender, &buffer, NULL) <= 0)
		return 0;
	if (!pl_message_area((struct nlmsghdr *)buffer, area))
		command = genlmsg_hdr((struct nlmsghdr *)buffer)->cmd;
	free(buffer);
	return command;
}

TEST_F(netlink, changes_are_multicast)
{
	int group = genl_ctrl_resolve_grp(self->socket, PAGELAB_GENL_NAME,
					  PAGELAB_GENL_GROUP);
	struct pl_area *now = &self->now;
	struct pl_test_area other;

	ASSERT_EQ(0, nl_socket_add_membership(self->socket, group));
	ASSERT_EQ(0, nl_socket_set_nonblocking(self->socket));

	EXPECT_EQ(0, CHANGE(.config.capacity = 4));
	EXPECT_EQ(PAGELAB_CMD_AREA_CHANGED, next_notice(self->socket, now));
	EXPECT_EQ(4, now->capacity);
	EXPECT_EQ(0, pl_test_area_set(&self->area, "policy", "mark"));
	EXPECT_EQ(PAGELAB_CMD_AREA_CHANGED, next_notice(self->socket, now));
	EXPECT_STREQ("mark", now->members[0].policy);
	EXPECT_EQ(-EINVAL, CHANGE(.config.policy = "nonesuch"));
	EXPECT_EQ(0, next_notice(self->socket, now));

	pl_test_area_init(&other);
	EXPECT_EQ(0, pl_test_area_mount(&other, "capacity=4"));
	EXPECT_EQ(PAGELAB_CMD_AREA_NEW, next_notice(self->socket, now));
	EXPECT_STREQ(other.name, now->name);
	pl_test_area_destroy(&other);
	EXPECT_EQ(PAGELAB_CMD_AREA_GONE, next_notice(self->socket, now));
	EXPECT_STREQ(other.name, now->name);
	EXPECT_EQ(0, next_notice(self->socket, now));
}

/* A request with one attribute, after the area's name if it is @named. */
struct malformed {
	const char *what;
	u8 command;
	bool named;
	int type;
	const void *data;
	int len;
};

/* Returns the errno of the acknowledgment, or 1 if something else came. */
static int send_malformed(struct nl_sock *socket, int family, const char *name,
			  const struct malformed *request)
{
	struct nl_msg *message = nlmsg_alloc();
	struct sockaddr_nl sender;
	struct nlmsghdr *reply;
	unsigned char *buffer;
	int code = 1;

	genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0,
		    request->command, PAGELAB_ABI_VERSION);
	if (request->named)
		nla_put_string(message, PAGELAB_A_NAME, name);
	if (request->type)
		nla_put(message, request->type, request->len, request->data);
	nl_send_auto(socket, message);
	nlmsg_free(message);
	if (nl_recv(socket, &sender, &buffer, NULL) <= 0)
		return code;
	reply = (struct nlmsghdr *)buffer;
	if (reply->nlmsg_type == NLMSG_ERROR)
		code = ((struct nlmsgerr *)nlmsg_data(reply))->error;
	free(buffer);
	return code;
}

TEST_F(netlink, malformed_requests_are_refused)
{
	enum { GET = PAGELAB_CMD_GET_AREA, SET = PAGELAB_CMD_SET_AREA };
	static const u64 zero, four = 4, wraps_to_four = (1ULL << 32) + 4;
	static const u32 wide = PAGELAB_MAX_WINDOW + 1;
	static char long_text[3000];
	const struct malformed cases[] = {
		{ "get without a name", GET, false, 0, NULL, 0 },
		{ "set without a name", SET, false, PAGELAB_A_CAPACITY, &four, 8 },
		{ "a long name", GET, false, PAGELAB_A_NAME, long_text, 3000 },
		{ "an empty attribute", GET, false, PAGELAB_A_NAME, "", 0 },
		{ "a long policy", SET, true, PAGELAB_A_POLICY, long_text, 3000 },
		{ "a long shadow", SET, true, PAGELAB_A_SHADOWS, long_text, 3000 },
		{ "a short number", SET, true, PAGELAB_A_CAPACITY, &four, 4 },
		{ "no capacity", SET, true, PAGELAB_A_CAPACITY, &zero, 8 },
		{ "a capacity over 32 bits", SET, true, PAGELAB_A_CAPACITY,
		  &wraps_to_four, 8 },
		{ "a wide window", SET, true, PAGELAB_A_WINDOW, &wide, 4 },
		{ "a counter", SET, true, PAGELAB_A_FAULTS, &four, 8 },
		{ "an unknown attribute", SET, true, PAGELAB_A_MAX + 1, &four, 8 },
		{ "a notification", PAGELAB_CMD_AREA_GONE, true, 0, NULL, 0 },
		{ "an unknown command", 200, true, 0, NULL, 0 },
	};
	size_t i;

	memset(long_text, 'x', sizeof(long_text) - 1);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_GT(0, send_malformed(self->socket, self->family,
					    self->area.name, &cases[i]))
			TH_LOG("%s was taken", cases[i].what);
	}
	ASSERT_EQ(0, SNAPSHOT());
	EXPECT_EQ(8, self->now.capacity);
	EXPECT_EQ(5, self->now.window);
	EXPECT_EQ(3, self->now.nr_members);
}

TEST_HARNESS_MAIN
