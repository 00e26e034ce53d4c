# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Areas for shell tests in the guest.  The area NAME is mounted on
# /scratch/NAME, and its lower directory is /scratch/NAME.lower.

# area_mount NAME OPTIONS
area_mount()
{
	mkdir -p "/scratch/$1" "/scratch/$1.lower"
	mount -t pagelab -o "name=$1,$2" "/scratch/$1.lower" "/scratch/$1"
}

# area_unmount NAME
area_unmount()
{
	umount "/scratch/$1"
}

# area_get NAME FILE: print a sysfs file of the area, such as stats/faults.
area_get()
{
	printf '%s\n' "$(<"/sys/fs/pagelab/$1/$2")"
}

# area_set NAME FILE VALUE
area_set()
{
	echo "$3" >"/sys/fs/pagelab/$1/$2"
}

# is_recorded NAME
is_recorded()
{
	pagelab stat "$1" --json | jq -e .recording >/dev/null
}

# make_file PATH PAGES: a file of random bytes, none of them cached.
make_file()
{
	mkdir -p "$(dirname "$1")"
	dd if=/dev/urandom of="$1" bs=$(($2 * 4096)) count=1 iflag=fullblock \
		oflag=nocache,sync status=none
}

# cached_pages PATH: print how many pages of a file are in the page cache.
cached_pages()
{
	echo $(($(fincore --noheadings --output PAGES "$1")))
}

# eventually COMMAND...: retry COMMAND until it succeeds, for two minutes.
eventually()
{
	local deadline=$((SECONDS + 120))

	until "$@"; do
		[ $SECONDS -lt $deadline ] || return 1
		sleep 0.05
	done
}
