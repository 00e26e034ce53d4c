#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab follow, by a cgroup and by a schedule.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

parent=/sys/fs/cgroup/follow
group=$parent/service

has_capacity()
{
	[ "$(</sys/fs/pagelab/a/capacity_pages)" = "$1" ]
}

# becomes NAME FILE VALUE PAGES: writing VALUE to FILE leads to this capacity.
becomes()
{
	echo "$3" >"$2"
	check "$1" eventually has_capacity "$4"
}

area_mount a capacity=100
mkdir -p $group
echo +memory >$parent/cgroup.subtree_control

pagelab follow a --cgroup $group >changes 2>errors &
becomes "it follows memory.max" $group/memory.max 8M 2048
becomes "and a lower memory.high" $group/memory.high 4M 1024
becomes "and a parent's lower limit" $parent/memory.max 1M 256
becomes "down to a page" $group/memory.max 0 1
becomes "it undoes a change by hand" /sys/fs/pagelab/a/capacity_pages 9 1
echo max >$parent/memory.max
echo max >$group/memory.high
becomes "without a limit, the first capacity returns" $group/memory.max max 100
kill -TERM $!
wait $!
like "it prints each change, and ends on a signal" "$? $(<changes)$(<errors)" \
	'^0 [0-9.]+s  a: 2048 pages \(8M\).*a: 1 page \(4K\).*a: 100 pages \(400K\)$'

pagelab follow a --cgroup follow/service --reserve 2M --share 50% >/dev/null 2>errors &
becomes "--reserve comes off first, then --share" $group/memory.max 10M 1024
rmdir $group $parent
wait $!
like "it ends with the cgroup, and leaves the capacity" \
	"$? $(area_get a capacity_pages) $(<errors)" '^0 1024 .*cgroup.*is gone'

run pagelab follow a --schedule - --json <<<$'0 1M\n200ms 50%\n+0.1 8'
is "a schedule is played in order, and never early" \
	"$(jq -sc 'map(.capacity_pages), .[2].seconds >= 0.3' <<<"$out" | xargs)" \
	"[256,512,8] true"
refuses "a mistake in it" 1 'stdin:2: "lots" is not a size' \
	pagelab follow a --schedule - <<<$'0 1M\n1 lots'
check "changes nothing" has_capacity 8
refuses "a user who is not root is told at once" 1 'CAP_SYS_ADMIN' \
	setpriv --reuid 65534 pagelab follow a --schedule - <<<'1h 1M'

pagelab follow a --schedule - --repeat <<<$'0 3\n20ms 5\n40ms 3' >changes 2>errors &
check "--repeat goes round" eventually awk 'END { exit NR < 6 }' changes
area_unmount a
wait $!
like "it ends with the area" "$? $(<errors)" '^0 .*area a is gone'
tap_done
