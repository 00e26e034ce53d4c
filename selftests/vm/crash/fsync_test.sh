#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What fsync, fdatasync or O_SYNC promised is on the disk after a power cut.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

head -c 300123 /dev/urandom >data
cat >before <<'EOT'
set -e
mkdir /scratch/lower /scratch/area
sync
mount -t pagelab -o capacity=32 /scratch/lower /scratch/area
dd if=data of=/scratch/area/new bs=5000 conv=fsync status=none
mv /scratch/area/new /scratch/area/renamed
dd if=data of=/scratch/area/synchronous bs=64k oflag=sync status=none
dd if=data of=/scratch/area/datasync bs=64k conv=fdatasync status=none
sync /scratch/area
vm-crash
EOT

for kernel in 6.1 6.12; do
	guest=("$PAGELAB_SRC/tools/vm/run" --kernel "$kernel" --disk "$PWD/$kernel.img")
	run "${guest[@]}" -- sh before
	is "$kernel: the guest dies with the area mounted" "$status" 137
	# shellcheck disable=SC2016 # for the guest's shell
	check "$kernel: the files are whole at the next boot" "${guest[@]}" -- sh -ec \
		'for file in renamed synchronous datasync; do cmp data /scratch/lower/$file; done'
done
tap_done
