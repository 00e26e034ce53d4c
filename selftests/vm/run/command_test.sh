#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A command behaves in the guest as it would here.
# shellcheck disable=SC2016 # the quoted text is for the guest
. "$PAGELAB_SRC/selftests/lib/tap.sh"

vm=("$PAGELAB_SRC/tools/vm/run" --no-module --timeout 300)
share="$PWD/a share, oddly named"
arguments=('' 'two  words' '$HOME *' "'\"\\" $'line\nbreak' --help)
mkdir "$share"
head -c 1M /dev/urandom >input

"${vm[@]}" --share "$share" --env 'GREETING=a b' -- sh -c '
	cat
	printf "[%s]" "$@" "$GREETING" "$PWD" >/dev/stderr
	echo kept >"$0/file"
	echo lost >file
	sleep 1000 &
	exit 42' "$share" "${arguments[@]}" <input >output 2>errors
is "the exit status is the command's" $? 42
check "stdin reaches stdout byte for byte" cmp input output
is "stderr, arguments, environment and directory are faithful" "$(<errors)" \
	"$(printf '[%s]' "${arguments[@]}" 'a b' "$PWD")"
is "a share is writable" "$(<"$share/file")" kept
check "other writes are discarded" test ! -e file

run "${vm[@]}" --kernel 6.1 --disk disk -- sh -c '
	cd /scratch
	echo synced >synced
	sync synced .
	echo unsynced >unsynced
	echo crashing
	vm-crash'
is "vm-crash ends the guest" "$status $out" "137 crashing"

run "${vm[@]}" --kernel 6.1 --disk disk -- sh -c 'cat /scratch/*; kill -TERM $$'
is "a kept disk holds what was synced, and no more" "$out" synced
is "death by a signal is reported as a shell would" "$status" 143
tap_done
