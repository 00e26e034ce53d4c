#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# An area works in a cgroup whose memory.max is below its capacity.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

# With MGLRU, 6.12 sometimes kills a writer in so small a cgroup, on ext4 too.
mglru=/sys/kernel/mm/lru_gen/enabled
mglru_was=$(<$mglru)
echo n >$mglru

group=/sys/fs/cgroup/small
mkdir $group
echo 12M >$group/memory.max
area_mount a capacity=256M
make_file data 512
for _ in {1..12}; do
	cat data
done >large
copy_in_group()
{
	echo "$BASHPID" >"$group/cgroup.procs"
	dd if=large of=/scratch/a/large bs=256k
	cmp large /scratch/a/large
}
check "an area works in a cgroup below its capacity" copy_in_group
like "nothing was killed for it" "$(<$group/memory.events)" 'oom_kill 0'
is "each page faulted once" "$(area_get a stats/faults)" 6144
check "what the kernel reclaimed counts as refaults" \
	test "$(area_get a stats/refaults)" -ge 3072

read_in_group()
{
	echo "$BASHPID" >"$group/cgroup.procs"
	cmp large /scratch/a/large
}
sync /scratch/a/large
echo y >$mglru
check "it can be read there with MGLRU on" read_in_group
like "nothing was killed for that" "$(<$group/memory.events)" 'oom_kill 0'
area_unmount a
rmdir $group
echo "$mglru_was" >$mglru

tap_done
