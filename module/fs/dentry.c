// SPDX-License-Identifier: GPL-2.0
#include <linux/namei.h>

#include "fs/dentry.h"
#include "fs/inode.h"

/* No sequence count at rest is odd. */
#define MOVING 1UL

void pl_dentry_begin_move(struct dentry *dentry)
{
	WRITE_ONCE(dentry->d_time, MOVING);
	/* Before the lower count changes; pairs with is_current(). */
	smp_wmb();
}

void pl_dentry_end_move(struct dentry *dentry)
{
	WRITE_ONCE(dentry->d_time,
		   raw_seqcount_begin(&pl_lower_dentry(dentry)->d_seq));
}

void pl_dentry_bind(struct dentry *dentry, struct dentry *lower)
{
	dput(xchg(&dentry->d_fsdata, dget(lower)));
	pl_dentry_end_move(dentry);
}

static bool is_current(const struct dentry *dentry, struct dentry *lower)
{
	unsigned long stamp = READ_ONCE(dentry->d_time);

	if (stamp == MOVING)
		return true;
	if (stamp == raw_read_seqcount(&lower->d_seq) && !d_unhashed(lower))
		return true;
	/* Unless a move of ours began since, the change is somebody else's. */
	return READ_ONCE(dentry->d_time) != stamp;
}

static bool same_owner_and_mode(const struct inode *inode)
{
	const struct inode *lower = pl_lower_inode(inode);

	return inode->i_mode == lower->i_mode &&
	       uid_eq(inode->i_uid, lower->i_uid) &&
	       gid_eq(inode->i_gid, lower->i_gid);
}

static int pl_d_revalidate(struct dentry *dentry, unsigned int flags)
{
	struct inode *inode = d_inode_rcu(dentry);
	struct dentry *lower = pl_lower_dentry(dentry);
	bool valid;

	/* Somebody is using this name right now, and may be creating it. */
	if (!inode)
		return !(flags & LOOKUP_REVAL);

	valid = lower && is_current(dentry, lower);
	if (valid && same_owner_and_mode(inode))
		return 1;
	if (flags & LOOKUP_RCU)
		return -ECHILD;
	if (valid)
		pl_pull_attributes(inode);
	return valid;
}

/* A missing name is not cached, as it may be created in the lower directory. */
static int pl_d_delete(const struct dentry *dentry)
{
	return d_really_is_negative(dentry);
}

/* The lower name goes with the inode, so that a deleted file's space does. */
static void pl_d_iput(struct dentry *dentry, struct inode *inode)
{
	dput(xchg(&dentry->d_fsdata, NULL));
	iput(inode);
}

static void pl_d_release(struct dentry *dentry)
{
	dput(dentry->d_fsdata);
}

const struct dentry_operations pl_dentry_ops = {
	.d_revalidate = pl_d_revalidate,
	.d_delete = pl_d_delete,
	.d_iput = pl_d_iput,
	.d_release = pl_d_release,
};
