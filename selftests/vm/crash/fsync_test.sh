#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What fsync, fdatasync, O_SYNC or msync promised is on the disk after a power cut.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

SIZE=300123
head -c $SIZE /dev/urandom >data
head -c $SIZE /dev/zero | tr '\0' x >stores

# Each file has an area of its own and there is no flusher, so nothing but the
# call under test writes its last pages.
cat >before <<EOT
set -e
echo 0 >/proc/sys/vm/dirty_writeback_centisecs
mkdir /scratch/lower
for area in 1 2 3 4 5; do
	mkdir /scratch/\$area
	mount -t pagelab -o capacity=32 /scratch/lower /scratch/\$area
done
truncate -s $SIZE /scratch/lower/mapped
sync
dd if=data of=/scratch/1/unsynced bs=64k status=none
dd if=data of=/scratch/2/new bs=5000 conv=fsync status=none
mv /scratch/2/new /scratch/2/renamed
dd if=data of=/scratch/3/synchronous bs=64k oflag=sync status=none
dd if=data of=/scratch/4/datasync bs=64k conv=fdatasync status=none
sync /scratch/2
xfs_io -c 'mmap -w 0 $SIZE' -c 'mwrite -S 0x78 0 $SIZE' -c 'msync -s 0 $SIZE' /scratch/5/mapped
vm-crash
EOT

cat >after <<'EOT'
for file in renamed synchronous datasync unsynced; do
	cmp -s data /scratch/lower/$file && echo $file
done
cmp -s stores /scratch/lower/mapped && echo mapped
EOT

for kernel in 6.1 6.12; do
	guest=("$PAGELAB_SRC/tools/vm/run" --kernel "$kernel" --disk "$PWD/$kernel.img")
	run "${guest[@]}" -- sh before
	is "$kernel: the guest dies with the areas mounted" "$status" 137
	diag "$err"
	run "${guest[@]}" -- sh after
	is "$kernel: at the next boot just the synced files are whole" \
		"$status $(xargs <<<"$out")" "0 renamed synchronous datasync mapped"
done
tap_done
