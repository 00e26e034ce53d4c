#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Endless and oversized input is refused, and long input streams, in an address
# space far smaller than the input.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# Sanitizers need their address space.
if ldd "$(command -v pagelab)" | grep -q 'lib[at]san'; then
	skip_all "a build with a sanitizer does not start under a memory limit"
fi

# endless PREFIX CHARACTER
endless()
{
	printf '%b' "$1"
	tr '\0' "$2" </dev/zero
}

# confined MAKER...: replay what MAKER prints, in 128 MiB.
confined()
{
	"$@" 2>/dev/null | (
		ulimit -v $((128 << 10))
		exec pagelab compare - --policy lru --capacity 2 --no-opt \
			--threads 1 --json
	)
}

one_line()
{
	yes 1234567890123456789,2,3 | head -n 7000000 | tr '\n' ' '
}

long_comment()
{
	endless '1 #' x | head -c 200M
	printf '\n2\n'
}

huge_set()
{
	echo '{'
	seq 5000000
}

refuses "an endless name" 1 'stdin:2: the name .* is longer than 4096' \
	confined endless '1\n' x
refuses "an endless number" 1 'longer than 4096' confined endless '1\n' 7
refuses "endless zeros in a number" 1 'longer than 4096' confined endless '1\n' 0
refuses "an endless quote" 1 'stdin:2: a quote is not closed' \
	confined endless '1\n"' x
refuses "an endless row" 1 'stdin:3: the line is longer than 65536' \
	confined endless 'time,page\n1,2\n' ,
refuses "a quote that swallows a table" 1 'stdin:3: the line is longer' \
	confined endless 'time,page\n1,2\n"' '\n'
refuses "an endless line of a log" 1 'stdin:2: the line is longer than 65536' \
	confined endless 'fio version 3 iolog\n' x
refuses "endless zero bytes" 1 'neither text' confined cat /dev/zero
refuses "a request of a petabyte" 1 'stdin:2: .* more than 4194304 pages' \
	confined printf 'offset,size\n0,1125899906842624\n'
refuses "an endless set" 1 'stdin:4194306: .* more than 4194304 pages' \
	pagelab convert - --to refs -o /dev/null < <(huge_set)
refuses "more pages than memory holds" 1 'out of memory' confined seq 100000000

run confined one_line
is "a line of 168 MB is a fine reference string" "$(jq .requests <<<"$out")" 21000000
run confined long_comment
is "a comment may be of any length" "$(jq .requests <<<"$out")" 2

tap_done
