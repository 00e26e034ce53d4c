// SPDX-License-Identifier: GPL-2.0
/* Finding the invoking user, and giving up root for them. */
#include <grp.h>
#include <pwd.h>
#include <unistd.h>

#include "live/user.h"
#include "util/memory.h"

static bool parse_id(const char *text, unsigned int *id)
{
	unsigned long value;
	char *end;

	if (!text || !isdigit((unsigned char)*text))
		return false;
	value = strtoul(text, &end, 10);
	*id = value;
	return !*end && value < U32_MAX;
}

static int take_account(struct pl_user *user, const struct passwd *account,
			struct pl_error *error)
{
	user->name = pl_strdup(account->pw_name);
	user->home = pl_strdup(account->pw_dir);
	getgrouplist(user->name, user->gid, NULL, &user->nr_groups);
	user->groups = pl_alloc(user->nr_groups, sizeof(*user->groups));
	if (getgrouplist(user->name, user->gid, user->groups, &user->nr_groups) >= 0)
		return 0;
	pl_user_free(user);
	return pl_fail(error, -EAGAIN,
		       "the user's groups changed while they were listed; try again");
}

static int find_named(struct pl_user *user, const char *name,
		      struct pl_error *error)
{
	const struct passwd *account = getpwnam(name);
	uid_t uid;

	if (!account && parse_id(name, &uid))
		account = getpwuid(uid);
	if (!account)
		return pl_fail(error, -EINVAL,
			       "there is no user \"%s\"; give --user a login name or its ID",
			       name);
	if (account->pw_uid == geteuid())
		return 0;
	user->other = true;
	user->uid = account->pw_uid;
	user->gid = account->pw_gid;
	return take_account(user, account, error);
}

static int find_invoker(struct pl_user *user, struct pl_error *error)
{
	const char *uid = getenv("SUDO_UID") ?: getenv("PKEXEC_UID");
	const struct passwd *account;

	if (!uid || geteuid())
		return 0;
	/* Falling back on root would be the one wrong answer. */
	if (!parse_id(uid, &user->uid))
		return pl_fail(error, -EINVAL,
			       "the invoking user's ID \"%s\" is not a number; name a user with --user",
			       uid);
	if (!user->uid)
		return 0;
	user->other = true;
	account = getpwuid(user->uid);
	if (!parse_id(getenv("SUDO_GID"), &user->gid))
		user->gid = account ? account->pw_gid : user->uid;
	return account ? take_account(user, account, error) : 0;
}

int pl_user_find(struct pl_user *user, const char *name, struct pl_error *error)
{
	memset(user, 0, sizeof(*user));
	return name ? find_named(user, name, error) : find_invoker(user, error);
}

void pl_user_free(struct pl_user *user)
{
	free(user->name);
	free(user->home);
	free(user->groups);
	memset(user, 0, sizeof(*user));
}

int pl_user_become(const struct pl_user *user, struct pl_error *error)
{
	if (!user->other)
		return 0;
	if (setgroups(user->nr_groups, user->groups) ||
	    setresgid(user->gid, user->gid, user->gid) ||
	    setresuid(user->uid, user->uid, user->uid))
		return pl_fail(error, -errno, "cannot become user %u: %m",
			       user->uid);
	if (user->name && (setenv("HOME", user->home, 1) ||
			   setenv("USER", user->name, 1) ||
			   setenv("LOGNAME", user->name, 1)))
		return pl_fail(error, -ENOMEM, "out of memory");
	return 0;
}
