#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab doctor notices each trouble when it is really there.  What cannot be
# undone in a running kernel is staged in a private mount namespace.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"

# sees NAME CHECK REGEX [PREFIX...]: that check's "STATUS DETAIL ADVICE" matches.
sees()
{
	run "${@:4}" pagelab doctor --json
	like "$1" "$(jq -r --arg name "$2" \
		'.checks[] | select(.name == $name) | "\(.status) \(.detail) \(.advice)"' <<<"$out")" "$3"
}

# after SCRIPT COMMAND...
after()
{
	unshare --mount sh -ec "$1"'; exec "$@"' sh "${@:2}"
}

run pagelab doctor --json
is "the guest is healthy" \
	"$status $(jq -c '[.checks[] | select(.status != "ok")]' <<<"$out")" "0 []"

sees "a user without root" permission '^warn .*sudo' setpriv --reuid 65534
sees "root in a container" permission '^warn .*user namespace' unshare --map-root-user
sees "no cgroup v2" cgroups '^warn .*not mounted' after 'umount -l /sys/fs/cgroup'
sees "no headers" headers '^warn .*linux-headers' after 'mount -t tmpfs none /lib/modules'
sees "no device" module '^warn .*/dev/pagelab' after 'mount -t tmpfs none /dev'
echo 0.0.1 >version
sees "a module of another release" module '^warn .*0\.0\.1' \
	after 'mount --bind version /sys/module/pagelab/version'

sees "probes are not tried without root" probes '^skip' setpriv --reuid 65534
sees "a failure to attach is passed on" probes '^warn .*/dev/pagelab' \
	after 'mount -t tmpfs none /dev'
echo 0 >"$PROBE_SWITCH"
sees "probes switched off" probes "^warn .*${PROBE_SWITCH##*/}"
echo 1 >"$PROBE_SWITCH"

rmmod pagelab
sees "no module" module '^fail .*nor installed' \
	after 'mount -t tmpfs none /lib/modules; mount -t tmpfs none /usr/src'
is "fails the command" "$status" 1

mkdir -p "modules/$(uname -r)"
echo 'updates/dkms/pagelab.ko:' >"modules/$(uname -r)/modules.dep"
sees "a module that is only not loaded" module '^warn .*modprobe' \
	after 'mount --bind modules /lib/modules'
refuses "other commands give the same advice" 1 'not loaded.*modprobe' \
	after 'mount --bind modules /lib/modules' pagelab list
mkdir security
echo 'none [integrity] confidentiality' >security/lockdown
sees "Secure Boot" module '^fail .*mokutil' \
	after 'mount --bind modules /lib/modules; mount -t tmpfs none /sys/kernel; cp -r security /sys/kernel'
tap_done
