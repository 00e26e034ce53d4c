#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Mount options, kinds of mount, and unmounting while busy.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

export LC_ALL=C
mkdir /scratch/a /scratch/a.lower /scratch/b
echo text >/scratch/a.lower/file

# refused OPTIONS REASON [LOWER]
refused()
{
	dmesg -C
	if mount -t pagelab -o "$1" "${3:-/scratch/a.lower}" /scratch/b 2>mount.err; then
		fail "refuses $1 $3"
		umount /scratch/b
	else
		like "refuses $1 $3" "$(dmesg; cat mount.err)" "$2"
	fi
}

refused policy=lru 'give a size'
refused capacity=0 'out of range'
refused capacity=1K 'out of range'
refused capacity=99999999999999999999999T 'out of range'
refused capacity=-1 'not a size'
refused capacity=12Q 'not a size'
refused capacity=8,policy=best 'unknown policy "best"'
refused capacity=8,policy=opt 'opt must know the future'
refused capacity=8,policy=clock:insert=2 'from 0 to 1'
refused capacity=8,shadows=fifo+fifo 'listed twice'
refused capacity=8,shadows=fifo,colour=red 'Unknown parameter'
refused capacity=8,window=0 'mapping window is 1 to'
refused capacity=8,seed=x 'Bad value'
refused capacity=8,name=../x 'a name is up to'
refused capacity=8 'cannot be found' /scratch/a.lower/file
refused capacity=8 'ordinary files' /proc
is "a refused mount leaves nothing behind" "$(ls /sys/fs/pagelab)" ''

area_mount a capacity=1.5MiB,policy=FIFO,shadows=lru,clock:insert=0,mark,seed=7,window=3,sets
options=name=a,policy=fifo,capacity=384,shadows=lru+clock:insert=0+mark,window=3,seed=7,sets
like "the options are shown" "$(findmnt -no OPTIONS /scratch/a)" "${options//+/\\+}\$"
refused capacity=8,name=a 'mounted already'
refused capacity=8 'on an area already' /scratch/a
mount -t pagelab -o capacity=8 /scratch/a.lower /scratch/b
is "an area without a name is given one" "$(ls /sys/fs/pagelab)" $'a\narea0'
umount /scratch/b

echo more >>/scratch/a/file
check "remounting applies new settings" mount -o remount,ro,capacity=9 /scratch/a
is "such as the capacity" "$(area_get a capacity_pages)" 9
is "going read-only writes everything" "$(</scratch/a.lower/file)" $'text\nmore'
refuses "a read-only area takes no writes" 1 'Read-only' touch /scratch/a/file
refuses "the seed cannot change" 32 . mount -o remount,seed=8 /scratch/a
area_unmount a

mount --bind -o ro,noexec /scratch/a.lower /scratch/b
cp /bin/true /scratch/a.lower
mount -t pagelab -o capacity=8 /scratch/b /scratch/a 2>/dev/null
refuses "a read-only lower mount stays so" 1 'Read-only' touch /scratch/a/new
refuses "also on a remount" 32 . mount -o remount,rw /scratch/a
refuses "a noexec lower mount stays so" 126 'Permission denied' /scratch/a/true
umount /scratch/a /scratch/b

mount -t pagelab -o name=a,capacity=2 /scratch/a.lower /scratch/a.lower
check "an area in place runs a program larger than itself" /scratch/a.lower/true
echo last >/scratch/a.lower/file
check "and counts its faults" test "$(area_get a stats/faults)" -gt 2
umount /scratch/a.lower
is "unmounting it uncovers the data" "$(</scratch/a.lower/file)" last

area_mount a capacity=2
exec 3>/scratch/a/busy
refuses "a busy area is not unmounted" 32 busy umount /scratch/a
umount --lazy /scratch/a
refuses "nor is the module unloaded while a file is open" 1 'in use' rmmod pagelab
head -c 20000 /bin/bash >&3
exec 3>&-
is "the last close ends a detached area" "$(ls /sys/fs/pagelab)" ''
check "and writes its data" cmp -n 20000 /bin/bash /scratch/a.lower/busy

tap_done
