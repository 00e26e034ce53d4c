#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Memory that a cgroup lacks is a message, not the OOM killer.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

cgroup=/sys/fs/cgroup/replay-memory
echo +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir "$cgroup" || bail_out "cannot make a cgroup"
echo 64M >"$cgroup/memory.max"

# limited PAGES: compare on that many distinct pages, in the cgroup.
limited()
(
	echo "$BASHPID" >"$cgroup/cgroup.procs"
	for ((first = 0; first < $1; first += 100000)); do
		echo "$first 100000 0 0"
	done | pagelab compare - --format arc --policy lru --capacity 100
)

like "a trace that fits" "$(limited 100000)" 'lru +100 +100000 '
refuses "one that does not" 1 'out of memory' limited 10000000
like "nothing was killed" "$(<"$cgroup/memory.events")" 'oom_kill 0'

rmdir "$cgroup"
tap_done
