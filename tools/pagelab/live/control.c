// SPDX-License-Identifier: GPL-2.0
/* The generic netlink client. */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/family.h>
#include <netlink/genl/genl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "doctor/diagnose.h"
#include "live/message.h"
#include "util/memory.h"

#define DUMP_TRIES 10

struct pl_control {
	struct nl_sock *socket;
	int family;
};

/**
 * struct replies - what the kernel answered to one request
 * @decode: turns a message into an element
 * @size: of an element
 * @elements: for free()
 * @count: of @elements
 * @status: 0, or the first failure as a negative errno
 * @done: the last message has come
 * @error: receives the reason for @status
 */
struct replies {
	int (*decode)(struct nlmsghdr *message, void *element);
	size_t size;
	void *elements;
	size_t count;
	int status;
	bool done;
	struct pl_error *error;
};

static int transport_error(int code, struct pl_error *error)
{
	return pl_fail(error, -EIO, "cannot reach the module by netlink: %s",
		       nl_geterror(code));
}

static int resolve_family(struct pl_control *control, struct pl_error *error)
{
	struct genl_family *family;
	struct nl_cache *families;
	unsigned int version;
	int ret;

	ret = genl_ctrl_alloc_cache(control->socket, &families);
	if (ret < 0)
		return transport_error(ret, error);
	family = genl_ctrl_search_by_name(families, PAGELAB_GENL_NAME);
	nl_cache_free(families);
	if (!family)
		return pl_explain_absent_module(error);
	control->family = genl_family_get_id(family);
	version = genl_family_get_version(family);
	genl_family_put(family);
	if (version != PAGELAB_ABI_VERSION)
		return pl_fail(error, -EPROTO,
			       "the loaded module has interface version %u and this tool has %u; install both from one release",
			       version, PAGELAB_ABI_VERSION);
	return 0;
}

int pl_control_open(struct pl_control **result, struct pl_error *error)
{
	struct pl_control *control = pl_alloc(1, sizeof(*control));
	int ret, on = 1;

	*result = NULL;
	control->socket = pl_must(nl_socket_alloc());
	ret = genl_connect(control->socket);
	ret = ret ? transport_error(ret, error) : resolve_family(control, error);
	if (ret) {
		pl_control_close(control);
		return ret;
	}
	/* If this fails, refusals merely come without their reasons. */
	setsockopt(nl_socket_get_fd(control->socket), SOL_NETLINK,
		   NETLINK_EXT_ACK, &on, sizeof(on));
	*result = control;
	return 0;
}

void pl_control_close(struct pl_control *control)
{
	if (control)
		nl_socket_free(control->socket);
	free(control);
}

/* Quiet, because the caller's message covers a module that is not installed. */
static void run_modprobe(void)
{
	static const char *const words[] = { "modprobe", "-q", "pagelab", NULL };
	char *const *argv = (char *const *)words;
	pid_t pid;

	if (!posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ) ||
	    !posix_spawn(&pid, "/sbin/modprobe", NULL, NULL, argv, environ))
		waitpid(pid, NULL, 0);
}

int pl_control_load(struct pl_control **control, struct pl_error *error)
{
	int ret = pl_control_open(control, error);

	if (ret != -ENOENT || geteuid())
		return ret;
	run_modprobe();
	return pl_control_open(control, error);
}

static int add_reply(struct replies *replies, struct nlmsghdr *message)
{
	char *grown;

	if (!replies->decode)
		return 0;
	grown = pl_realloc(replies->elements, replies->count + 1, replies->size);
	replies->elements = grown;
	if (replies->decode(message, grown + replies->count++ * replies->size))
		return pl_fail(replies->error, -EBADMSG,
			       "the module sent a reply that this tool cannot read; install both from one release");
	return 0;
}

static int refusal(int code, const char *reason, struct pl_error *error)
{
	if (code == -EPERM)
		return pl_fail(error, code,
			       "changing an area needs CAP_SYS_ADMIN; use sudo");
	return pl_fail(error, code, "%s", reason ?: strerror(-code));
}

static void take_message(struct replies *replies, struct nlmsghdr *message)
{
	bool ack = message->nlmsg_type == NLMSG_ERROR;
	int code;

	/* The rest of a dump is read even after a failure, to stay in step. */
	replies->done = ack || message->nlmsg_type == NLMSG_DONE;
	if (replies->status)
		return;
	if (message->nlmsg_flags & NLM_F_DUMP_INTR) {
		replies->status = pl_fail(replies->error, -EAGAIN,
					  "the module's list keeps changing; try again");
	} else if (!replies->done) {
		replies->status = add_reply(replies, message);
	} else {
		code = *(int *)nlmsg_data(message);
		if (code)
			replies->status = refusal(code,
				ack ? pl_message_reason(message) : NULL,
				replies->error);
	}
}

/* libnl's own loop would turn the kernel's errno into a coarser code. */
static int receive(struct pl_control *control, struct replies *replies)
{
	while (!replies->done) {
		struct sockaddr_nl sender;
		struct nlmsghdr *message;
		unsigned char *buffer;
		int len;

		len = nl_recv(control->socket, &sender, &buffer, NULL);
		if (len <= 0)
			return transport_error(len, replies->error);
		for (message = (struct nlmsghdr *)buffer;
		     !sender.nl_pid && nlmsg_ok(message, len);
		     message = nlmsg_next(message, &len))
			take_message(replies, message);
		free(buffer);
	}
	return replies->status;
}

static struct nl_msg *new_request(struct pl_control *control, u8 command,
				  int flags)
{
	/* Room for the longest list of shadows that could be valid. */
	struct nl_msg *request =
		pl_must(nlmsg_alloc_size(4 * PL_MAX_CACHES * PL_SPEC_LEN));

	genlmsg_put(request, NL_AUTO_PORT, NL_AUTO_SEQ, control->family, 0, flags,
		    command, PAGELAB_ABI_VERSION);
	return request;
}

/* Sends and frees @request. On failure, @replies holds no elements. */
static int transact(struct pl_control *control, struct nl_msg *request,
		    struct replies *replies)
{
	int ret;

	ret = nl_send_auto(control->socket, request);
	nlmsg_free(request);
	replies->status = 0;
	replies->done = false;
	ret = ret < 0 ? transport_error(ret, replies->error) :
			receive(control, replies);
	if (ret) {
		free(replies->elements);
		replies->elements = NULL;
		replies->count = 0;
	}
	return ret;
}

static int dump(struct pl_control *control, u8 command, struct replies *replies)
{
	int ret, tries = DUMP_TRIES;

	do {
		ret = transact(control,
			       new_request(control, command, NLM_F_DUMP),
			       replies);
	} while (ret == -EAGAIN && --tries);
	return ret;
}

static int decode_area(struct nlmsghdr *message, void *element)
{
	return pl_message_area(message, element);
}

static int decode_policy(struct nlmsghdr *message, void *element)
{
	return pl_message_policy(message, element);
}

static int no_such_area(const char *name, struct pl_error *error)
{
	return pl_fail(error, -ENOENT,
		       "there is no area \"%s\"; see pagelab list", name);
}

int pl_control_get(struct pl_control *control, const char *name,
		   struct pl_area *area, struct pl_error *error)
{
	struct replies replies = {
		.decode = decode_area,
		.size = sizeof(*area),
		.error = error,
	};
	struct nl_msg *request;
	int ret;

	if (!*name || strlen(name) >= PAGELAB_NAME_LEN)
		return no_such_area(name, error);
	request = new_request(control, PAGELAB_CMD_GET_AREA, 0);
	nla_put_string(request, PAGELAB_A_NAME, name);
	ret = transact(control, request, &replies);
	if (ret == -ENOENT || (!ret && !replies.count))
		return no_such_area(name, error);
	if (!ret)
		memcpy(area, replies.elements, sizeof(*area));
	free(replies.elements);
	return ret;
}

int pl_control_find(struct pl_control *control, const char *name_or_path,
		    struct pl_area *area, struct pl_error *error)
{
	int ret = pl_control_get(control, name_or_path, area, error);
	struct pl_area *areas;
	struct stat file;
	size_t i, count;

	if (ret != -ENOENT)
		return ret;
	if (stat(name_or_path, &file))
		return !strchr(name_or_path, '/') ? ret :
			pl_fail(error, ret, "%s: %m", name_or_path);

	ret = pl_control_list(control, &areas, &count, error);
	if (ret)
		return ret;
	for (i = 0; i < count && areas[i].device != file.st_dev; i++)
		;
	if (i < count)
		*area = areas[i];
	else
		ret = pl_fail(error, -ENOENT,
			      "\"%s\" is neither an area's name nor a path on one; see pagelab list",
			      name_or_path);
	free(areas);
	return ret;
}

static int compare_names(const void *left, const void *right)
{
	const struct pl_area *a = left, *b = right;

	return strcmp(a->name, b->name);
}

int pl_control_list(struct pl_control *control, struct pl_area **areas,
		    size_t *nr_areas, struct pl_error *error)
{
	struct replies replies = {
		.decode = decode_area,
		.size = sizeof(**areas),
		.error = error,
	};
	int ret = dump(control, PAGELAB_CMD_GET_AREA, &replies);

	if (replies.count)
		qsort(replies.elements, replies.count, replies.size,
		      compare_names);
	*areas = replies.elements;
	*nr_areas = replies.count;
	return ret;
}

static bool put_change(struct nl_msg *request, const char *name,
		       const struct pl_area_change *change)
{
	const struct pl_config *config = &change->config;
	int ret = nla_put_string(request, PAGELAB_A_NAME, name);

	if (!ret && config->policy)
		ret = nla_put_string(request, PAGELAB_A_POLICY, config->policy);
	if (!ret && config->shadows)
		ret = nla_put_string(request, PAGELAB_A_SHADOWS,
				     config->shadows);
	if (!ret && config->capacity)
		ret = nla_put_u64(request, PAGELAB_A_CAPACITY, config->capacity);
	if (!ret && change->window)
		ret = nla_put_u32(request, PAGELAB_A_WINDOW, change->window);
	return !ret;
}

int pl_control_set(struct pl_control *control, const char *name,
		   const struct pl_area_change *change, struct pl_error *error)
{
	struct nl_msg *request = new_request(control, PAGELAB_CMD_SET_AREA, 0);
	struct replies replies = { .error = error };

	if (!put_change(request, name, change)) {
		nlmsg_free(request);
		return pl_fail(error, -E2BIG,
			       "the list of policies is too long; there can be at most %d shadows",
			       PL_MAX_SHADOWS);
	}
	return transact(control, request, &replies);
}

int pl_control_policies(struct pl_control *control,
			struct pl_kernel_policy **policies, size_t *nr_policies,
			struct pl_error *error)
{
	struct replies replies = {
		.decode = decode_policy,
		.size = sizeof(**policies),
		.error = error,
	};
	int ret = dump(control, PAGELAB_CMD_GET_POLICY, &replies);

	*policies = replies.elements;
	*nr_policies = replies.count;
	return ret;
}
