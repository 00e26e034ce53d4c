#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# When the disk or the recorder fails, errors arrive and data stays.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

export LC_ALL=C
mkdir /scratch/a.lower
make_file data 512

# A full disk.
mkfs.ext4 -qF -b 4096 -m 0 "$PAGELAB_SPARE_DISK" 16M >/dev/null
mount "$PAGELAB_SPARE_DISK" /scratch/a.lower
fallocate -l 4M /scratch/a.lower/spare
fallocate -l 16M /scratch/a.lower/filler 2>/dev/null
area_mount a capacity=1024
refuses "a full disk fails fsync" 1 'No space left' \
	dd if=data of=/scratch/a/file bs=1M conv=fsync
refuses "and the next fsync too" 1 'No space left' sync /scratch/a/file
refuses "and further writes to the file" 1 'No space left' \
	dd if=data of=/scratch/a/file count=1 conv=notrunc
refuses "a shrink that cannot write its victims fails" 1 \
	'cannot be written \(-(ENOSPC|28)\)' pagelab set a capacity=8
check "the pages stay readable" cmp data /scratch/a/file
rm /scratch/a/spare /scratch/a/filler
sync -f /scratch/a.lower
# The first call may still be owed the old error.
sync /scratch/a/file 2>/dev/null
check "fsync succeeds once there is room" sync /scratch/a/file
check "the lower file is then whole" cmp data /scratch/a.lower/file
check "and the shrink can finish" pagelab set a capacity=8
is "with the pages gone" "$(cached_pages /scratch/a/file)" 8
refuses "a stream of writes ends at a full disk" 1 'No space left' \
	dd if=/dev/zero of=/scratch/a/endless bs=64k count=1000
check "having piled up little" test "$(area_get a lingering_pages)" -le 16
rm /scratch/a/endless
area_unmount a
umount /scratch/a.lower

# A failing disk.  There is no journal for it to abort.
set_disk()
{
	dmsetup load flaky --table "0 131072 $1"
	dmsetup suspend --nolockfs flaky
	dmsetup resume --noudevsync flaky
}
good="linear $PAGELAB_SPARE_DISK 0"
modprobe dm-flakey
dmsetup create --noudevsync flaky --table "0 131072 $good"
dmsetup mknodes flaky
mkfs.ext4 -qF -b 4096 -O ^has_journal /dev/mapper/flaky
mount -o errors=continue,noatime /dev/mapper/flaky /scratch/a.lower
make_file /scratch/a.lower/file 512
sync
area_mount a capacity=1024
head -c 1 /scratch/a/file >/dev/null

set_disk "flakey $PAGELAB_SPARE_DISK 0 0 1000"
refuses "a failed read is an error" 1 'Input/output error' \
	dd if=/scratch/a/file of=/dev/null bs=4k skip=100 count=1
refuses "a failed write reaches fsync" 1 'Input/output error' \
	dd if=data of=/scratch/a/file bs=1M conv=notrunc,fsync
set_disk "$good"
sync /scratch/a/file 2>/dev/null
check "fsync succeeds once the disk is back" sync /scratch/a/file
area_unmount a
check "and no byte was lost" cmp data /scratch/a.lower/file
umount /scratch/a.lower
dmsetup remove --noudevsync flaky

# A recorder that stops reading, and then dies.
is_waiting()
{
	[[ $(<"/proc/$1/wchan") = pl_ring_wait ]]
}
start_reader()
{
	dd if=/scratch/a/file of=/dev/null bs=512 status=none &
	reader=$!
	eventually is_waiting $reader
}
cp data /scratch/a.lower/file
area_mount a capacity=64
pagelab record a -o stalled.plt --ring-size 64K 2>/dev/null &
recorder=$!
eventually is_recorded a
kill -STOP $recorder
start_reader
is "a full ring makes the workload wait" $? 0
kill -KILL $reader
wait $reader 2>/dev/null
is "the wait can be killed" $? 137
start_reader
kill -KILL $recorder
wait $recorder 2>/dev/null
wait $reader
is "the workload goes on when the recorder is killed" $? 0
area_unmount a

tap_done
