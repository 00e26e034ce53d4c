#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# use.sh TREE: in a guest, use the pagelab that is installed in TREE.
set -eux

if [ $# = 1 ]; then
	mount --bind "$1" "$1"
	for dir in proc sys dev scratch; do
		mkdir -p "$1/$dir"
		mount --rbind "/$dir" "$1/$dir"
	done
	exec chroot "$1" env PATH=/usr/sbin:/usr/bin:/sbin:/bin sh /tmp/use.sh
fi

pagelab doctor | grep 'modprobe pagelab'
modprobe pagelab
pagelab doctor | tee /tmp/doctor
[ "$(grep -vc '^ok' /tmp/doctor)" = 0 ]
rmmod pagelab

# From here on nobody loads the module by hand.
mkdir /scratch/db /mnt/db
pagelab run --capacity 16 --dir /scratch/db -- sqlite3 /scratch/db/file \
	'CREATE TABLE t AS SELECT randomblob(1000) FROM generate_series(1, 500)' \
	>/tmp/run 2>&1
grep -i opt /tmp/run

echo '/scratch/db /mnt/db pagelab name=db,policy=clock,capacity=1M,nofail 0 0' >/etc/fstab
mount -a
[ "$(sqlite3 /mnt/db/file 'PRAGMA integrity_check')" = ok ]
grep clock /sys/fs/pagelab/db/policy
[ "$(cat /sys/fs/pagelab/db/stats/faults)" -gt 100 ]
umount /mnt/db
rmmod pagelab

# What Secure Boot does, for real: the key that DKMS made is not enrolled.
mount -t securityfs securityfs /sys/kernel/security
echo integrity >/sys/kernel/security/lockdown
if modprobe pagelab; then
	exit 1
fi
pagelab list 2>&1 | grep mokutil
