/* SPDX-License-Identifier: GPL-2.0 */
/* The user on whose behalf a privileged command works. */
#ifndef _PL_LIVE_USER_H
#define _PL_LIVE_USER_H

#include <sys/types.h>

#include <pagelab/error.h>

/**
 * struct pl_user - zeroed, it stands for the caller as it is
 * @other: the user is not the caller, and the rest is filled in
 * @uid: user ID
 * @gid: primary group
 * @name: or NULL, if the user has no account
 * @home: likewise
 * @groups: supplementary groups
 * @nr_groups: length of @groups
 */
struct pl_user {
	bool other;
	uid_t uid;
	gid_t gid;
	char *name;
	char *home;
	gid_t *groups;
	int nr_groups;
};

/* Finds the user @name, or for NULL whoever ran sudo or pkexec, if anybody. */
int pl_user_find(struct pl_user *user, const char *name, struct pl_error *error);
void pl_user_free(struct pl_user *user);

/* Takes on the user's IDs for good, and sets HOME, USER and LOGNAME. */
int pl_user_become(const struct pl_user *user, struct pl_error *error);

#endif /* _PL_LIVE_USER_H */
