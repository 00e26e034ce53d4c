#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Seeded mixes of reads, writes, mappings, truncation and holes give what they
# give on a plain file, for several processes at once on a changing area.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/guest/fs/churn.sh"

STEPS=${MODEL_STEPS:-400}

models()
{
	local i pids=()

	for i in 1 2 3; do
		model "/scratch/a/$i" "copy$i" $(($1 * 10 + i)) "$STEPS" &
		pids+=($!)
	done
	for i in "${pids[@]}"; do
		wait "$i"
	done
}

settled_within()
{
	local i pages=0

	area_set a capacity_pages "$1"
	for i in 1 2 3; do
		pages=$((pages + $(cached_pages "/scratch/a/$i")))
	done
	[ "$pages" -le "$1" ]
}

lower_files_match()
{
	area_unmount a
	cmp copy1 /scratch/a.lower/1
	cmp copy2 /scratch/a.lower/2
	cmp copy3 /scratch/a.lower/3
}

# on NAME SEED OPTIONS
on()
{
	area_mount a "capacity=16,$3"
	start_churn "$2"
	check "$1: every read matches the plain copy" under_churn models "$2"
	stop_churn "$1"
	check "$1: no page is left in memory beyond the capacity" settled_within 5
	check "$1: the lower files match after unmounting" lower_files_match
}

on ext4 "${MODEL_SEED:-1}" shadows=fifo

mkfs.xfs -qfK "$PAGELAB_SPARE_DISK"
mount "$PAGELAB_SPARE_DISK" /scratch/a.lower
on "xfs with sets" "${MODEL_SEED:-2}" sets,window=1
umount /scratch/a.lower

mount -t tmpfs none /scratch/a.lower
on tmpfs "${MODEL_SEED:-3}" window=100
umount /scratch/a.lower

tap_done
