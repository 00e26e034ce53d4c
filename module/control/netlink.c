// SPDX-License-Identifier: GPL-2.0
/* The generic netlink family, as described in <linux/pagelab.h>. */
#include <net/genetlink.h>
#include <pagelab/type.h>

#include "control/netlink.h"
#include "fs/area.h"

#define SHADOWS_LEN (PL_MAX_SHADOWS * PL_SPEC_LEN)

/* Enough for a path, the shadows, and each member with its counts. */
#define AREA_MESSAGE_LEN \
	(PATH_MAX + SHADOWS_LEN + PL_MAX_CACHES * 2 * PL_SPEC_LEN + 512)

static struct genl_family pl_family;

static const struct nla_policy get_policy[] = {
	[PAGELAB_A_NAME] = { .type = NLA_NUL_STRING, .len = PAGELAB_NAME_LEN - 1 },
};

static const struct nla_policy set_policy[] = {
	[PAGELAB_A_NAME] = { .type = NLA_NUL_STRING, .len = PAGELAB_NAME_LEN - 1 },
	[PAGELAB_A_POLICY] = { .type = NLA_NUL_STRING, .len = SHADOWS_LEN },
	[PAGELAB_A_SHADOWS] = { .type = NLA_NUL_STRING, .len = SHADOWS_LEN },
	[PAGELAB_A_CAPACITY] = { .type = NLA_U64 },
	[PAGELAB_A_WINDOW] = { .type = NLA_U32 },
};

static int put_u64(struct sk_buff *skb, int type, u64 value)
{
	/* Members have their padding under the same number. */
	BUILD_BUG_ON((int)PAGELAB_A_PAD != (int)PAGELAB_MEMBER_A_PAD);
	return nla_put_u64_64bit(skb, type, value, PAGELAB_A_PAD);
}

static int put_flag_if(struct sk_buff *skb, int type, bool set)
{
	return set ? nla_put_flag(skb, type) : 0;
}

static int put_string_if(struct sk_buff *skb, int type, const char *text)
{
	return text ? nla_put_string(skb, type, text) : 0;
}

static int put_member(struct sk_buff *skb, const struct pl_member_state *member,
		      bool active)
{
	struct nlattr *nest = nla_nest_start(skb, PAGELAB_A_MEMBER);

	if (!nest ||
	    nla_put_string(skb, PAGELAB_MEMBER_A_POLICY, member->policy) ||
	    put_flag_if(skb, PAGELAB_MEMBER_A_ACTIVE, active) ||
	    put_u64(skb, PAGELAB_MEMBER_A_REQUESTS, member->counts.requests) ||
	    put_u64(skb, PAGELAB_MEMBER_A_FAULTS, member->counts.faults))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_policies(struct sk_buff *skb, const struct pl_snapshot *now)
{
	char *shadows = kmalloc(SHADOWS_LEN, GFP_KERNEL);
	unsigned int i;
	int ret;

	if (!shadows)
		return -ENOMEM;
	pl_snapshot_shadows(now, shadows, SHADOWS_LEN);
	ret = nla_put_string(skb, PAGELAB_A_POLICY, now->members[0].policy) ?:
	      nla_put_string(skb, PAGELAB_A_SHADOWS, shadows);
	for (i = 0; i < now->nr_members && !ret; i++)
		ret = put_member(skb, &now->members[i], i == 0);
	kfree(shadows);
	return ret;
}

static int put_snapshot(struct sk_buff *skb, const struct pl_area *area,
			const struct pl_snapshot *now)
{
	if (nla_put_string(skb, PAGELAB_A_NAME, area->name) ||
	    nla_put_string(skb, PAGELAB_A_LOWER, area->source) ||
	    nla_put_u32(skb, PAGELAB_A_DEVICE, new_encode_dev(area->dev)) ||
	    nla_put_u32(skb, PAGELAB_A_PAGE_SIZE, PAGE_SIZE) ||
	    put_u64(skb, PAGELAB_A_SEED, area->engine.seed) ||
	    put_flag_if(skb, PAGELAB_A_SETS, area->sets) ||
	    put_flag_if(skb, PAGELAB_A_RECORDING, now->recording) ||
	    put_u64(skb, PAGELAB_A_CAPACITY, now->capacity) ||
	    nla_put_u32(skb, PAGELAB_A_WINDOW, now->window) ||
	    put_u64(skb, PAGELAB_A_RESIDENT, now->resident) ||
	    put_u64(skb, PAGELAB_A_REQUESTS, now->requests) ||
	    put_u64(skb, PAGELAB_A_HITS, now->hits) ||
	    put_u64(skb, PAGELAB_A_FAULTS, now->faults) ||
	    put_u64(skb, PAGELAB_A_EVICTIONS, now->evictions) ||
	    put_u64(skb, PAGELAB_A_REFAULTS, now->refaults) ||
	    put_u64(skb, PAGELAB_A_LOWER_READS, now->lower_reads) ||
	    put_u64(skb, PAGELAB_A_LOWER_WRITES, now->lower_writes) ||
	    put_u64(skb, PAGELAB_A_LINGERING, now->lingering) ||
	    put_u64(skb, PAGELAB_A_BOOKKEEPING, now->bookkeeping))
		return -EMSGSIZE;
	return put_policies(skb, now);
}

/* Ends the message that began at @header, or takes it back if @ret says so. */
static int end_message(struct sk_buff *skb, void *header, int ret)
{
	if (ret)
		genlmsg_cancel(skb, header);
	else
		genlmsg_end(skb, header);
	return ret;
}

static int put_area(struct sk_buff *skb, struct pl_area *area, u32 port, u32 seq,
		    int flags, u8 command)
{
	void *header = genlmsg_put(skb, port, seq, &pl_family, flags, command);
	struct pl_snapshot *now;
	int ret;

	if (!header)
		return -EMSGSIZE;
	now = pl_control_snapshot(area);
	ret = now ? put_snapshot(skb, area, now) : -ENOMEM;
	kfree(now);
	return end_message(skb, header, ret);
}

static struct sk_buff *area_message(struct pl_area *area, u32 port, u32 seq,
				    u8 command)
{
	struct sk_buff *skb = genlmsg_new(AREA_MESSAGE_LEN, GFP_KERNEL);
	int ret = skb ? put_area(skb, area, port, seq, 0, command) : -ENOMEM;

	if (!ret)
		return skb;
	nlmsg_free(skb);
	return ERR_PTR(ret);
}

void pl_netlink_notify(struct pl_area *area, enum pagelab_cmd command)
{
	struct sk_buff *skb;

	if (!genl_has_listeners(&pl_family, &init_net, 0))
		return;
	skb = area_message(area, 0, 0, command);
	if (IS_ERR(skb))
		genl_set_err(&pl_family, &init_net, 0, 0, PTR_ERR(skb));
	else
		genlmsg_multicast(&pl_family, skb, 0, 0, GFP_KERNEL);
}

/*
 * The reason is on the caller's stack, and longer than an extended ack's own
 * buffer. So the ack is sent here; -EINTR tells the core not to send another.
 */
static int refuse(struct sk_buff *skb, struct genl_info *info, int code,
		  const struct pl_error *error)
{
	info->extack->_msg = error->text;
	netlink_ack(skb, (struct nlmsghdr *)info->nlhdr, code, info->extack);
	info->extack->_msg = NULL;
	return -EINTR;
}

static struct pl_area *named_area(struct genl_info *info, struct pl_error *error)
{
	if (!info->attrs[PAGELAB_A_NAME])
		return ERR_PTR(pl_fail(error, -EINVAL, "name an area"));
	return pl_control_find(nla_data(info->attrs[PAGELAB_A_NAME]), error);
}

static int get_area(struct sk_buff *skb, struct genl_info *info)
{
	struct pl_error error;
	struct pl_area *area = named_area(info, &error);
	struct sk_buff *reply;

	if (IS_ERR(area))
		return refuse(skb, info, PTR_ERR(area), &error);
	reply = area_message(area, info->snd_portid, info->snd_seq,
			     PAGELAB_CMD_GET_AREA);
	pl_area_put(area);
	return IS_ERR(reply) ? PTR_ERR(reply) : genlmsg_reply(reply, info);
}

static int start_area_dump(struct netlink_callback *cb)
{
	cb->min_dump_alloc = AREA_MESSAGE_LEN;
	return 0;
}

/* cb->args[0] is the serial number of the last area sent. */
static int dump_areas(struct sk_buff *skb, struct netlink_callback *cb)
{
	unsigned long serial = cb->args[0];
	struct pl_area *area;
	int ret = 0;

	while (!ret && (area = pl_control_next(&serial))) {
		ret = put_area(skb, area, NETLINK_CB(cb->skb).portid,
			       cb->nlh->nlmsg_seq, NLM_F_MULTI,
			       PAGELAB_CMD_GET_AREA);
		pl_area_put(area);
		if (!ret)
			cb->args[0] = serial;
	}
	return skb->len ?: ret;
}

static int parse_settings(struct nlattr *const *attrs,
			  struct pl_settings *settings, struct pl_error *error)
{
	if (attrs[PAGELAB_A_POLICY])
		settings->engine.policy = nla_data(attrs[PAGELAB_A_POLICY]);
	if (attrs[PAGELAB_A_SHADOWS])
		settings->engine.shadows = nla_data(attrs[PAGELAB_A_SHADOWS]);
	if (attrs[PAGELAB_A_CAPACITY]) {
		u64 capacity = nla_get_u64(attrs[PAGELAB_A_CAPACITY]);

		if (!capacity || capacity > PL_MAX_CAPACITY)
			return pl_fail(error, -EINVAL,
				       "the capacity is 1 to %u pages, not %llu",
				       PL_MAX_CAPACITY, capacity);
		settings->engine.capacity = capacity;
	}
	if (!attrs[PAGELAB_A_WINDOW])
		return 0;
	settings->window = nla_get_u32(attrs[PAGELAB_A_WINDOW]);
	return pl_check_window(settings->window, error);
}

static int try_set_area(struct sk_buff *skb, struct genl_info *info,
			struct pl_error *error)
{
	struct pl_settings settings = {};
	struct pl_area *area;
	int ret;

	if (!netlink_capable(skb, CAP_SYS_ADMIN))
		return pl_fail(error, -EPERM,
			       "changing an area needs CAP_SYS_ADMIN; try sudo");
	area = named_area(info, error);
	if (IS_ERR(area))
		return PTR_ERR(area);
	ret = parse_settings(info->attrs, &settings, error) ?:
	      pl_control_set(area, &settings, error);
	pl_area_put(area);
	return ret;
}

static int set_area(struct sk_buff *skb, struct genl_info *info)
{
	struct pl_error error;
	int ret = try_set_area(skb, info, &error);

	return ret ? refuse(skb, info, ret, &error) : 0;
}

static int put_param(struct sk_buff *skb, const struct pl_param *param)
{
	struct nlattr *nest = nla_nest_start(skb, PAGELAB_TYPE_A_PARAM);

	if (!nest ||
	    nla_put_string(skb, PAGELAB_PARAM_A_NAME, param->name) ||
	    put_string_if(skb, PAGELAB_PARAM_A_HELP, param->help) ||
	    nla_put_u32(skb, PAGELAB_PARAM_A_DEFAULT, param->initial) ||
	    nla_put_u32(skb, PAGELAB_PARAM_A_LOWEST, param->min) ||
	    nla_put_u32(skb, PAGELAB_PARAM_A_HIGHEST, param->max))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_type(struct sk_buff *skb, const struct pl_policy_type *type)
{
	struct nlattr *nest = nla_nest_start(skb, PAGELAB_A_TYPE);
	unsigned int i;

	if (!nest ||
	    nla_put_string(skb, PAGELAB_TYPE_A_NAME, type->name) ||
	    put_string_if(skb, PAGELAB_TYPE_A_DESCRIPTION, type->description) ||
	    put_string_if(skb, PAGELAB_TYPE_A_COMPETITIVE, type->competitive) ||
	    put_string_if(skb, PAGELAB_TYPE_A_SMOOTHNESS, type->smoothness) ||
	    put_flag_if(skb, PAGELAB_TYPE_A_RANDOMIZED, type->randomized) ||
	    (type->max_capacity &&
	     nla_put_u32(skb, PAGELAB_TYPE_A_MAX_CAPACITY, type->max_capacity)))
		return -EMSGSIZE;
	for (i = 0; i < PL_MAX_PARAMS; i++)
		if (type->params[i].name && put_param(skb, &type->params[i]))
			return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

/* cb->args[0] is the cursor after the last policy sent. */
static int dump_policies(struct sk_buff *skb, struct netlink_callback *cb)
{
	const struct pl_policy_type *type;
	unsigned int cursor = cb->args[0];
	int ret = 0;

	while (!ret && (type = pl_policy_get_next(&cursor))) {
		void *header = genlmsg_put(skb, NETLINK_CB(cb->skb).portid,
					   cb->nlh->nlmsg_seq, &pl_family,
					   NLM_F_MULTI, PAGELAB_CMD_GET_POLICY);

		ret = header ? end_message(skb, header, put_type(skb, type)) :
			       -EMSGSIZE;
		pl_policy_put(type);
		if (!ret)
			cb->args[0] = cursor;
	}
	return skb->len ?: ret;
}

static const struct genl_ops pl_ops[] = {
	{
		.cmd = PAGELAB_CMD_GET_AREA,
		.doit = get_area,
		.start = start_area_dump,
		.dumpit = dump_areas,
		.policy = get_policy,
		.maxattr = ARRAY_SIZE(get_policy) - 1,
	},
	{
		.cmd = PAGELAB_CMD_SET_AREA,
		.doit = set_area,
		.policy = set_policy,
		.maxattr = ARRAY_SIZE(set_policy) - 1,
	},
	{
		.cmd = PAGELAB_CMD_GET_POLICY,
		.dumpit = dump_policies,
	},
};

static const struct genl_multicast_group pl_groups[] = {
	{ .name = PAGELAB_GENL_GROUP },
};

static struct genl_family pl_family __ro_after_init = {
	.name = PAGELAB_GENL_NAME,
	.version = PAGELAB_ABI_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	/* A shrink can take long, and must not hold up other families. */
	.parallel_ops = true,
	.ops = pl_ops,
	.n_ops = ARRAY_SIZE(pl_ops),
	.mcgrps = pl_groups,
	.n_mcgrps = ARRAY_SIZE(pl_groups),
};

int __init pl_netlink_init(void)
{
	return genl_register_family(&pl_family);
}

void pl_netlink_exit(void)
{
	genl_unregister_family(&pl_family);
}
