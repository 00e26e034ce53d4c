/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The pagelab module's interfaces: a generic netlink family for control, and a
 * character device for events. Sizes and counts are in pages throughout.
 *
 * Control
 * =======
 *
 * The family is PAGELAB_GENL_NAME, and its version is PAGELAB_ABI_VERSION. A
 * refusal carries its reason as an extended acknowledgment.
 *
 * PAGELAB_CMD_GET_AREA
 *	Takes PAGELAB_A_NAME or, as a dump of all areas, nothing. Each reply is
 *	a snapshot of one instant, with every PAGELAB_A_* of an area.
 *	ENOENT: no such area.
 *
 * PAGELAB_CMD_SET_AREA
 *	Needs CAP_SYS_ADMIN. Takes PAGELAB_A_NAME and any of PAGELAB_A_POLICY,
 *	PAGELAB_A_SHADOWS, PAGELAB_A_CAPACITY and PAGELAB_A_WINDOW, and applies
 *	them together. A shrink returns once the pages are gone.
 *	ENOENT, EINVAL, ERANGE, E2BIG, ENOMEM, EINTR: nothing changed.
 *	EBUSY: all was applied, but some evicted pages are still in memory,
 *	because they cannot be written or are in use.
 *
 * PAGELAB_CMD_GET_POLICY
 *	A dump, with a reply of PAGELAB_A_TYPE for each policy.
 *
 * PAGELAB_CMD_AREA_NEW, PAGELAB_CMD_AREA_CHANGED, PAGELAB_CMD_AREA_GONE
 *	Sent to the multicast group PAGELAB_GENL_GROUP, with a snapshot.
 *
 * Events
 * ======
 *
 * Open PAGELAB_DEVICE with CAP_SYS_ADMIN and attach it to a source with an
 * ioctl. read() then yields a stream of struct pagelab_event, and may split
 * one; poll() reports when a read is worth while. After PAGELAB_IOC_STOP, or
 * once the source is gone, the stream closes with PAGELAB_EVENT_END and read()
 * returns 0. Closing the file detaches it at once.
 */
#ifndef _UAPI_LINUX_PAGELAB_H
#define _UAPI_LINUX_PAGELAB_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Rises only if a program built for an older version would be misled. */
#define PAGELAB_ABI_VERSION 1

#define PAGELAB_SUPER_MAGIC 0x504c4142 /* "PLAB", from statfs() */

#define PAGELAB_GENL_NAME "pagelab"
#define PAGELAB_GENL_GROUP "changes"

#define PAGELAB_NAME_LEN 64 /* of an area, with the NUL */
#define PAGELAB_MAX_WINDOW 65536

enum pagelab_cmd {
	PAGELAB_CMD_UNSPEC,
	PAGELAB_CMD_GET_AREA,
	PAGELAB_CMD_SET_AREA,
	PAGELAB_CMD_GET_POLICY,
	PAGELAB_CMD_AREA_NEW,
	PAGELAB_CMD_AREA_CHANGED,
	PAGELAB_CMD_AREA_GONE,
};

enum pagelab_attr {
	PAGELAB_A_UNSPEC,
	PAGELAB_A_PAD,
	PAGELAB_A_NAME,		/* string */
	PAGELAB_A_POLICY,	/* string: name:key=value... */
	PAGELAB_A_SHADOWS,	/* string: policies, with commas between */
	PAGELAB_A_CAPACITY,	/* u64 */
	PAGELAB_A_WINDOW,	/* u32: pages that stay mapped */
	PAGELAB_A_LOWER,	/* string: the directory, as it was mounted */
	PAGELAB_A_DEVICE,	/* u32: st_dev of the area's files */
	PAGELAB_A_PAGE_SIZE,	/* u32, bytes */
	PAGELAB_A_SEED,		/* u64 */
	PAGELAB_A_SETS,		/* flag: a request's pages form a set */
	PAGELAB_A_RECORDING,	/* flag */
	PAGELAB_A_RESIDENT,	/* u64 */
	PAGELAB_A_REQUESTS,	/* u64 */
	PAGELAB_A_HITS,		/* u64 */
	PAGELAB_A_FAULTS,	/* u64 */
	PAGELAB_A_EVICTIONS,	/* u64 */
	PAGELAB_A_REFAULTS,	/* u64 */
	PAGELAB_A_LOWER_READS,	/* u64 */
	PAGELAB_A_LOWER_WRITES,	/* u64 */
	PAGELAB_A_LINGERING,	/* u64: evicted, but still in memory */
	PAGELAB_A_BOOKKEEPING,	/* u64, bytes */
	PAGELAB_A_MEMBER,	/* nest, repeated: the active policy, shadows */
	PAGELAB_A_TYPE,		/* nest */

	__PAGELAB_A_MAX,
	PAGELAB_A_MAX = __PAGELAB_A_MAX - 1
};

enum pagelab_member_attr {
	PAGELAB_MEMBER_A_UNSPEC,
	PAGELAB_MEMBER_A_PAD,
	PAGELAB_MEMBER_A_POLICY,	/* string */
	PAGELAB_MEMBER_A_ACTIVE,	/* flag */
	PAGELAB_MEMBER_A_REQUESTS,	/* u64, since it took this role */
	PAGELAB_MEMBER_A_FAULTS,	/* u64, likewise */

	__PAGELAB_MEMBER_A_MAX,
	PAGELAB_MEMBER_A_MAX = __PAGELAB_MEMBER_A_MAX - 1
};

enum pagelab_type_attr {
	PAGELAB_TYPE_A_UNSPEC,
	PAGELAB_TYPE_A_NAME,		/* string */
	PAGELAB_TYPE_A_DESCRIPTION,	/* string, optional */
	PAGELAB_TYPE_A_COMPETITIVE,	/* string, optional */
	PAGELAB_TYPE_A_SMOOTHNESS,	/* string, optional */
	PAGELAB_TYPE_A_RANDOMIZED,	/* flag */
	PAGELAB_TYPE_A_MAX_CAPACITY,	/* u32, optional */
	PAGELAB_TYPE_A_PARAM,		/* nest, repeated */

	__PAGELAB_TYPE_A_MAX,
	PAGELAB_TYPE_A_MAX = __PAGELAB_TYPE_A_MAX - 1
};

enum pagelab_param_attr {
	PAGELAB_PARAM_A_UNSPEC,
	PAGELAB_PARAM_A_NAME,		/* string */
	PAGELAB_PARAM_A_HELP,		/* string, optional */
	PAGELAB_PARAM_A_DEFAULT,	/* u32 */
	PAGELAB_PARAM_A_LOWEST,		/* u32 */
	PAGELAB_PARAM_A_HIGHEST,	/* u32 */

	__PAGELAB_PARAM_A_MAX,
	PAGELAB_PARAM_A_MAX = __PAGELAB_PARAM_A_MAX - 1
};

#define PAGELAB_DEVICE "/dev/pagelab"

/**
 * struct pagelab_event - one event, in the machine's byte order
 * @type: enum pagelab_event_type; skip a type that you do not know
 * @flags: by type
 * @size: bytes of text that follow: a multiple of 8, padded with NULs, of
 *	which there is at least one
 * @count: by type
 * @time_ns: since the recording began; events served on different CPUs may be
 *	slightly out of step, and the order of the stream is what counts
 * @file: names a file; in an area, the lower inode's number
 * @index: a page of that file
 * @value: by type
 */
struct pagelab_event {
	__u8 type;
	__u8 flags;
	__u16 size;
	__u32 count;
	__u64 time_ns;
	__u64 file;
	__u64 index;
	__u64 value;
};

#define PAGELAB_EVENT_MAX_TEXT 4096

/**
 * enum pagelab_event_type - what the fields of an event mean
 *
 * An area's stream opens with START, CONFIG and any RESIDENT events, in that
 * order; every policy starts anew from those pages. The events after them are
 * in the order in which the engine served them. Unused fields are zero.
 *
 * @PAGELAB_EVENT_START: flags are PAGELAB_START_*; count is the page size in
 *	bytes, index the time in ns since the epoch, value the seed, and the
 *	text the source's name.
 * @PAGELAB_EVENT_CONFIG: the settings from here on. value is the capacity,
 *	count the mapping window, and the text the active policy and then the
 *	shadows, with commas between.
 * @PAGELAB_EVENT_RESIDENT: count pages from index were resident at the start.
 *	The least recently used come first.
 * @PAGELAB_EVENT_FILE: the text is the path of file. It comes before the
 *	file's first request.
 * @PAGELAB_EVENT_REQUEST: count pages from index were requested. flags are
 *	PAGELAB_REQUEST_*, and value is the active policy's faults on them.
 *	Under PAGELAB_START_SETS each event is one set.
 * @PAGELAB_EVENT_DROP: count pages from index, or for a count of 0 all pages
 *	from index on, no longer exist. They are dropped in ascending order.
 * @PAGELAB_EVENT_LOST: value events are missing here.
 * @PAGELAB_EVENT_MEMBER: before END, for the active policy and then each
 *	shadow. The text is the policy; index is its requests and value its
 *	faults since the recording began or, if later, since it took its role.
 * @PAGELAB_EVENT_END: index is the requests and value the faults that the
 *	kernel counted during the recording.
 * @PAGELAB_EVENT_WATCH_BASE: this type and those above are in
 *	<linux/pagelab_watch.h>.
 */
enum pagelab_event_type {
	PAGELAB_EVENT_START = 1,
	PAGELAB_EVENT_CONFIG,
	PAGELAB_EVENT_RESIDENT,
	PAGELAB_EVENT_FILE,
	PAGELAB_EVENT_REQUEST,
	PAGELAB_EVENT_DROP,
	PAGELAB_EVENT_LOST,
	PAGELAB_EVENT_MEMBER,
	PAGELAB_EVENT_END,

	PAGELAB_EVENT_WATCH_BASE = 32,
};

#define PAGELAB_START_SETS 0x01 /* the area serves requests as sets */
#define PAGELAB_START_WATCH 0x02 /* the source is a cgroup, not an area */
#define PAGELAB_START_AUTO_LIMIT 0x04 /* without this, auto's risk has no limit */

#define PAGELAB_REQUEST_WRITE 0x01
#define PAGELAB_REQUEST_MAPPED 0x02 /* by a fault on a mapping */
#define PAGELAB_REQUEST_CONTINUED 0x04 /* not its system call's first event */

/**
 * struct pagelab_record - argument of PAGELAB_IOC_RECORD
 * @name: the area
 * @flags: PAGELAB_RECORD_*
 * @ring_bytes: size of the ring, rounded up to a power of two, or 0
 * @reason: on failure, the kernel writes why
 *
 * ENOENT: no such area. EBUSY: it is being recorded, or the file has been
 * attached before. EINVAL: an unknown flag, or a ring size out of range.
 */
struct pagelab_record {
	char name[PAGELAB_NAME_LEN];
	__u32 flags;
	__u32 ring_bytes;
	char reason[192];
};

/* When the ring is full, lose events and count them rather than wait. */
#define PAGELAB_RECORD_LOSSY 0x01

#define PAGELAB_MIN_RING_BYTES (64U << 10)
#define PAGELAB_MAX_RING_BYTES (1U << 30)

#define PAGELAB_IOC_MAGIC 0xB9
#define PAGELAB_IOC_RECORD _IOWR(PAGELAB_IOC_MAGIC, 0x40, struct pagelab_record)
#define PAGELAB_IOC_STOP _IO(PAGELAB_IOC_MAGIC, 0x41)

#endif /* _UAPI_LINUX_PAGELAB_H */
