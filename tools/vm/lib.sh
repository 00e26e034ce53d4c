# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Shared by the scripts of this folder: messages, and the download cache.

PATH=$PATH:/usr/sbin:/sbin
VM_DIR=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd -P)
export PAGELAB_SRC=${VM_DIR%/tools/vm}
PAGELAB_CACHE=${PAGELAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pagelab}

note()
{
	echo "${0##*/}: $*" >&2
}

die()
{
	note "$@"
	exit 1
}

bad_usage()
{
	note "$@"
	echo "Try '$0 --help'." >&2
	exit 2
}

# cached NAME COMMAND...: print the path of the cache's folder NAME, first
# running COMMAND inside it if it was never completed.  Any number of trees
# and runs may share the cache: one fills the folder while the others wait.
cached()
{
	local dir=$PAGELAB_CACHE/$1

	shift
	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "${dir%/*}"
		(
			set -e
			flock -n 9 || {
				note "waiting for another run to fill $dir"
				flock 9
			}
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			cd "$dir"
			"$@" >&2 </dev/null
			touch "$dir/.complete"
		) 9>"$dir.lock"
	fi
	[ -e "$dir/.complete" ] || die "could not prepare $dir"
	echo "$dir"
}

# Package lists of our own, in the current folder: they are fresh, and
# fetching them needs no root.
refresh_lists()
{
	command -v apt-get >/dev/null ||
		die "the guest's kernels are Debian 12's, and fetching them needs apt"
	mkdir -p apt/lists/partial
	APT_OPTIONS=(-o "Dir::State::lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt"
		     -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)
	apt-get -qq "${APT_OPTIONS[@]}" update 2>/dev/null ||
		note "could not refresh every package list"
}

# depends PACKAGE PATTERN: the dependencies of PACKAGE whose names match.
depends()
{
	LC_ALL=C apt-cache "${APT_OPTIONS[@]}" depends "$1" 2>/dev/null |
		awk -v want="$2" '/Depends:/ && $2 ~ want { print $2; found = 1 }
				  END { exit !found }' ||
		die "apt knows no package $1; it needs Debian 12's main and security sources"
}

# unpack PACKAGE...: extract packages here.  Nothing is installed.
unpack()
{
	local deb

	note "downloading $* into $PWD"
	apt-get -qq "${APT_OPTIONS[@]}" download "$@" ||
		die "cannot download $*; check the network and try again"
	for deb in ./*.deb; do
		dpkg -x "$deb" .
		rm "$deb"
	done
	rm -r apt
}

fetch_linux_source()
{
	refresh_lists
	unpack linux-source-6.12
	mv usr/src/linux-source-6.12.tar.xz linux.tar.xz
	rm -r usr
	tar -I 'xz -T0' -xf linux.tar.xz --wildcards --transform 's,.*/,,' \
		'*/scripts/checkpatch.pl' '*/scripts/spelling.txt' \
		'*/scripts/const_structs.checkpatch' \
		'*/selftests/kselftest.h' '*/selftests/kselftest_harness.h'
}

# The folder with the kernel's tarball, checkpatch.pl and kselftest's headers.
linux_source()
{
	cached linux-source fetch_linux_source
}
