#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The guest is what tools/vm/run promises.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

reload()
{
	rmmod pagelab
	[ ! -d /sys/module/pagelab ]
	modprobe pagelab
	[ -d /sys/module/pagelab ]
}

is "we are root" "$(id -u)" 0
like "the kernel is the one asked for" "$(uname -r)" \
	"^${PAGELAB_KERNEL/debug/.*-debug}(\.|\$)"
check "the module is loaded" test -d /sys/module/pagelab
check "modprobe brings it back" reload
is "pagelab is on PATH" "$(command -v pagelab)" "$PAGELAB_BUILD/pagelab"
check "any user can run it" setpriv --reuid 65534 pagelab --help
is "sudo runs the command as it is" "$(sudo pagelab --version)" "$(pagelab --version)"
like "cgroup2 offers the memory controller" \
	"$(</sys/fs/cgroup/cgroup.subtree_control)" memory
is "/scratch is ext4" "$(findmnt -no FSTYPE /scratch)" ext4
is "/scratch is empty" "$(ls -A /scratch)" ""
check "the spare disk is there" test -b "$PAGELAB_SPARE_DISK"
check "/tmp and /run are writable" touch /tmp/vm-probe /run/vm-probe
check "the kernel's own modules load" modprobe -a loop dm-flakey
is "there is no network device" "$(ls /sys/class/net)" lo
tap_done
