#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The module loads, mounts, unmounts and unloads again and again, and leaves
# nothing behind.  The runner fails a guest whose kernel warns.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

CYCLES=6

nothing_is_left()
{
	[ ! -e /sys/module/pagelab ]
	[ ! -e /sys/fs/pagelab ]
	[ ! -e /dev/pagelab ]
	[[ $(</proc/filesystems) != *pagelab* ]]
}

cycle()
{
	insmod "$PAGELAB_KO"
	area_mount a capacity=8,shadows=fifo+mark
	cp /scratch/a/data "/scratch/a/copy$1"
	area_set a policy clock
	area_set a capacity_pages 2
	area_unmount a
	rmmod pagelab
	nothing_is_left
	cmp /scratch/a.lower/data "/scratch/a.lower/copy$1"
}

make_file /scratch/a.lower/data 20
area_mount a capacity=8
refuses "a mounted area holds the module" 1 'in use' rmmod pagelab
area_unmount a
refuses "so does an open device" 1 'in use' rmmod pagelab 3</dev/pagelab
check "it unloads" rmmod pagelab
refuses "the tool says that it is not loaded" 1 'module is not loaded' \
	pagelab list

echo "<6>cycles begin" >/dev/kmsg
for ((i = 1; i <= CYCLES; i++)); do
	check "cycle $i" cycle $i
done
# These two report that a busy host held up the guest's CPU.
stalled='\] (hrtimer: interrupt took|clocksource: Long readout interval)'
is "the kernel logged nothing above a notice" \
	"$(dmesg --raw | sed '1,/cycles begin/d' | grep '^<[0-4]>' | grep -vE "$stalled")" ""

run pagelab run --capacity 8 --dir /scratch/a.lower -- cmp /scratch/a.lower/{data,copy1}
is "run loads the module" "$status:$err" 0:
tap_done
