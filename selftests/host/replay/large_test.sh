#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A large oracleGeneral file reads alike from a path, a pipe and standard input.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

compare=(pagelab compare --policy 'lru,arc' --capacity 1000 --format oracle-general)

pagelab gen zipf --pages 50000 --requests 1500000 --scatter >refs
pagelab convert refs --to oracle-general -o large >/dev/null 2>&1

counts()
{
	"${compare[@]}" --json "$@" | jq -c '[.requests, .pages, (.results[] | .faults, .opt_faults)]'
}

expected=$(counts refs --format refs)
like "the reference string is read" "$expected" '^\[1500000,'
is "the file gives its counts" "$(counts large)" "$expected"
is "as does a pipe" "$(counts - < <(cat large))" "$expected"
is "and standard input" "$(counts - <large)" "$expected"
is "even if it was opened past a header" \
	"$({ echo header; cat large; } >headed; { read -r _; counts -; } <headed)" "$expected"

head -c -5 large >short
refuses "a cut-off record is found" 1 'offset 35999976: the file ends 19 bytes into' \
	"${compare[@]}" short
cp large damaged
printf '\1' | dd of=damaged bs=1 seek=$((24 * 1000000 + 23)) conv=notrunc status=none
refuses "a damaged one is found" 1 'offset 24000000: .*impossible' "${compare[@]}" damaged

for file in large refs; do
	refuses "$file: a file that shrinks meanwhile is an error" 1 \
		"$file: the file was cut short" shrink-while-reading "$file"
done
tap_done
