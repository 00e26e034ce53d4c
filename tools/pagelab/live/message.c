// SPDX-License-Identifier: GPL-2.0
/* Decoding the module's netlink messages. Unknown attributes are skipped. */
#include <netlink/genl/genl.h>

#include "live/message.h"

/* An attribute and the field of a structure that receives it. */
struct field {
	int attr;
	int type;
	size_t offset;
	size_t size;
};

#define FIELD(attr, type, structure, member)				\
	{ attr, type, offsetof(structure, member),			\
	  sizeof(((structure *)NULL)->member) }
#define AREA(attr, type, member) \
	FIELD(PAGELAB_A_##attr, type, struct pl_area, member)
#define MEMBER(attr, type, member) \
	FIELD(PAGELAB_MEMBER_A_##attr, type, struct pl_area_member, member)
#define POLICY(attr, type, member) \
	FIELD(PAGELAB_TYPE_A_##attr, type, struct pl_kernel_policy, member)
#define PARAM(attr, type, member) \
	FIELD(PAGELAB_PARAM_A_##attr, type, struct pl_kernel_param, member)

static const struct field area_fields[] = {
	AREA(NAME, NLA_STRING, name),
	AREA(LOWER, NLA_STRING, lower),
	AREA(PAGE_SIZE, NLA_U32, page_size),
	AREA(WINDOW, NLA_U32, window),
	AREA(CAPACITY, NLA_U64, capacity),
	AREA(SEED, NLA_U64, seed),
	AREA(SETS, NLA_FLAG, sets),
	AREA(RECORDING, NLA_FLAG, recording),
	AREA(RESIDENT, NLA_U64, resident),
	AREA(REQUESTS, NLA_U64, requests),
	AREA(HITS, NLA_U64, hits),
	AREA(FAULTS, NLA_U64, faults),
	AREA(EVICTIONS, NLA_U64, evictions),
	AREA(REFAULTS, NLA_U64, refaults),
	AREA(LOWER_READS, NLA_U64, lower_reads),
	AREA(LOWER_WRITES, NLA_U64, lower_writes),
	AREA(LINGERING, NLA_U64, lingering),
	AREA(BOOKKEEPING, NLA_U64, bookkeeping_bytes),
	{}
};

static const struct field member_fields[] = {
	MEMBER(POLICY, NLA_STRING, policy),
	MEMBER(REQUESTS, NLA_U64, requests),
	MEMBER(FAULTS, NLA_U64, faults),
	{}
};

static const struct field policy_fields[] = {
	POLICY(NAME, NLA_STRING, name),
	POLICY(DESCRIPTION, NLA_STRING, description),
	POLICY(COMPETITIVE, NLA_STRING, competitive),
	POLICY(SMOOTHNESS, NLA_STRING, smoothness),
	POLICY(RANDOMIZED, NLA_FLAG, randomized),
	POLICY(MAX_CAPACITY, NLA_U32, max_capacity),
	{}
};

static const struct field param_fields[] = {
	PARAM(NAME, NLA_STRING, name),
	PARAM(HELP, NLA_STRING, help),
	PARAM(DEFAULT, NLA_U32, initial),
	PARAM(LOWEST, NLA_U32, min),
	PARAM(HIGHEST, NLA_U32, max),
	{}
};

static int decode_attr(const struct nlattr *attr, const struct field *field,
		       void *object)
{
	char *to;

	while (field->attr && field->attr != nla_type(attr))
		field++;
	if (!field->attr)
		return 0;

	to = (char *)object + field->offset;
	if (field->type == NLA_FLAG)
		*(bool *)to = true;
	else if (field->type == NLA_STRING)
		snprintf(to, field->size, "%.*s", nla_len(attr),
			 (const char *)nla_data(attr));
	else if ((size_t)nla_len(attr) == field->size)
		memcpy(to, nla_data(attr), field->size);
	else
		return -EBADMSG;
	return 0;
}

static int decode_nest(const struct nlattr *nest, const struct field *fields,
		       void *object)
{
	struct nlattr *attr;
	int left;

	nla_for_each_nested(attr, nest, left)
		if (decode_attr(attr, fields, object))
			return -EBADMSG;
	return 0;
}

static int decode_area_attr(const struct nlattr *attr, struct pl_area *area)
{
	switch (nla_type(attr)) {
	case PAGELAB_A_MEMBER:
		if (area->nr_members == ARRAY_SIZE(area->members))
			return 0;
		return decode_nest(attr, member_fields,
				   &area->members[area->nr_members++]);
	case PAGELAB_A_DEVICE:
		if (nla_len(attr) != sizeof(u32))
			return -EBADMSG;
		area->device = nla_get_u32(attr);
		return 0;
	default:
		return decode_attr(attr, area_fields, area);
	}
}

int pl_message_area(struct nlmsghdr *message, struct pl_area *area)
{
	struct nlattr *attr;
	int left;

	memset(area, 0, sizeof(*area));
	nlmsg_for_each_attr(attr, message, GENL_HDRLEN, left)
		if (decode_area_attr(attr, area))
			return -EBADMSG;
	return area->name[0] && area->page_size && area->capacity &&
	       area->nr_members ? 0 : -EBADMSG;
}

int pl_message_policy(struct nlmsghdr *message, struct pl_kernel_policy *policy)
{
	struct nlattr *attr, *type;
	int left, ret;

	memset(policy, 0, sizeof(*policy));
	type = nlmsg_find_attr(message, GENL_HDRLEN, PAGELAB_A_TYPE);
	if (!type)
		return -EBADMSG;
	nla_for_each_nested(attr, type, left) {
		if (nla_type(attr) == PAGELAB_TYPE_A_PARAM &&
		    policy->nr_params < ARRAY_SIZE(policy->params))
			ret = decode_nest(attr, param_fields,
					  &policy->params[policy->nr_params++]);
		else
			ret = decode_attr(attr, policy_fields, policy);
		if (ret)
			return ret;
	}
	return policy->name[0] ? 0 : -EBADMSG;
}

const char *pl_message_reason(struct nlmsghdr *message)
{
	const struct nlmsgerr *error = nlmsg_data(message);
	int skip = sizeof(*error);
	struct nlattr *attr;

	if (!(message->nlmsg_flags & NLM_F_ACK_TLVS))
		return NULL;
	/* Unless capped, the refused request is echoed before the reason. */
	if (!(message->nlmsg_flags & NLM_F_CAPPED))
		skip += error->msg.nlmsg_len - NLMSG_HDRLEN;
	attr = nlmsg_find_attr(message, skip, NLMSGERR_ATTR_MSG);
	if (!attr || !memchr(nla_data(attr), '\0', nla_len(attr)))
		return NULL;
	return nla_data(attr);
}
