#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A user may do through an area exactly what the lower directory allows.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

export LC_ALL=C

as_user()
{
	setpriv --reuid 1000 --regid 1000 --groups 50 "$@"
}

furnish()
{
	cd "$1" || exit
	mkdir -m 700 private
	mkdir -m 1777 sticky
	mkdir -m 2777 shared
	mkdir -m 777 inherit
	tee secret open granted denied group setuid private/file sticky/file <<<text
	chmod 600 secret granted
	chmod 660 group
	chgrp 50 group shared
	chmod 4777 setuid
	setfacl -m u:1000:rw granted
	setfacl -m u:1000:- denied
	setfacl -d -m u:2000:r,o::- inherit
} >/dev/null

# Prints how each attempt ends, and then what became of the files.
attempts()
{
	cd "$1" || exit
	# shellcheck disable=SC2016 # for the inner shell
	as_user bash -c 'umask 027; while read -r line; do
		eval "$line" >/dev/null 2>&1; echo "$line: $?"; done' <<-'EOT'
	: <secret
	: <open
	: >>open
	: >>granted
	: <denied
	: >>group
	: <private/file
	: >new
	: >sticky/mine
	: >inherit/mine
	rm -f sticky/file
	mv sticky/file sticky/other
	mkdir shared/mine
	chmod 777 open
	chown 0 sticky/mine
	chgrp 50 sticky/mine
	touch -d @0 open
	setfacl -m u:1000:rw secret
	setfacl -m u:2000:rw sticky/mine
	setfattr -n user.k -v 1 open
	setfattr -n user.k -v 1 granted
	setfattr -n trusted.k -v 1 granted
	mknod sticky/device c 1 3
	echo more >>setuid
	EOT
	find . -mindepth 1 -printf '%p %m %U %G\n' | sort
	getfacl -n sticky/mine inherit/mine shared/mine
}

mkdir /scratch/plain
area_mount a capacity=8
(furnish /scratch/plain)
(furnish /scratch/a)
expected=$(attempts /scratch/plain)
like "the attempts include allowed and refused ones" "$expected" \
	$': <secret: 1\n: <open: 0\n.*setuid 777 '
is "each ends as it does without an area" "$(attempts /scratch/a)" "$expected"

chmod 600 /scratch/a.lower/open
refuses "a permission withdrawn below holds at once" 1 'Permission denied' \
	as_user cat /scratch/a/open
refuses "a user cannot mount an area" 32 . as_user unshare -Urm \
	mount -t pagelab -o capacity=8 /scratch/a.lower /scratch/plain
refuses "nor change one" 1 'Permission denied' \
	as_user tee /sys/fs/pagelab/a/capacity_pages <<<1
refuses "nor read its events" 1 'Permission denied' as_user cat /dev/pagelab
area_unmount a

tap_done
