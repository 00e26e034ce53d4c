#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
. "$PAGELAB_SRC/selftests/lib/tap.sh"

words()
{
	pagelab gen "$@" | xargs
}

sizes()
{
	pagelab gen loop "$@" | sed -n 's/@capacity //p' | xargs
}

check "numbers are spelled right" cmp <(pagelab gen scan -n 2e5) <(seq 200000)
for first in 0 99999998 999999999999998; do
	is "from $first" "$(words scan:first=$first -n 3)" "$(seq $first $((first + 2)) | xargs)"
done
is "a scattered name is SplitMix64 of the page" "$(words scan:first=0 -n 1 --scatter)" \
	"$(printf %u 0xe220a8397b1dcdaf)"
is "options are the parts' defaults" "$(words loop,loop:pages=1 --pages 2 -n 6)" '1 2 1 3 3 3'
is "a vector" "$(words vector --capacity 2 --ages 1,1,1 --pages 4)" '1 2 3 1 1 3 4'

is "a step" "$(sizes --capacity 8 --resize step -n 400)" '8 4 8 4'
is "a sawtooth" "$(sizes --capacity 8 --resize sawtooth:low=3:by=2:every=1 -n 6)" '8 6 4 3 8 6'
is "a walk keeps its stride and its limits" \
	"$(sizes --capacity 64K --resize walk:low=12:by=2:every=1 |
	   jq -sc '[unique, ([.[1:], .[:-1]] | transpose | map(.[0] - .[1]) | unique)]')" \
	'[[12,14,16],[-2,2]]'
check "resizes change no request" cmp <(pagelab gen zipf) \
	<(pagelab gen zipf --capacity 9 --resize walk | grep -v @)

echo old >kept
refuses "an unknown workload" 2 'unknown workload "zip"' pagelab gen zip -o kept
is "leaves the old file" "$(<kept)" old
echo a b a >trace
refuses "to overwrite its own input" 2 'trace itself' \
	pagelab gen vector --capacity 2 --like trace -o ./trace
refuses "a name that promises another format gets a warning" 0 'pagelab convert' \
	pagelab gen zipf -o zipf.plt
refuses "a full disk" 1 'No space' pagelab gen uniform -n 1e15 -o /dev/full
refuses "a missing trace" 1 absent pagelab gen vector --capacity 2 --like absent
while IFS='|' read -r message arguments; do
	read -ra arguments <<<"$arguments"
	refuses "gen ${arguments[*]}" 2 "$message" pagelab gen "${arguments[@]}"
	is "it prints nothing" "$out" ''
done <<'END'
needs --capacity|adversary
needs --capacity|zipf --resize step
does not apply|zipf --policy lru
does not apply|pair --capacity 3 -n 5
goes with --like|zipf --column 2
not a count|zipf -n 1.5
unknown policy|adversary --capacity 3 --resize step --policy nope
must know the future|nemesis --capacity 3 --policy opt
from 1 to 4|loop --capacity 4 --resize walk:low=5
unknown capacity pattern|loop --capacity 4 --resize saw
up to 1|diffuse --capacity 4 --epsilon 2
at least 3|lfru-trap --capacity 2
one edit|pair --policy fifo --capacity 4 --edits 2
no tight pair|pair --policy mark --capacity 4
either|vector --capacity 2
whole number|vector --capacity 2 --ages 1,,2
--pages is from 3|vector --capacity 2 --ages 1,1,1 --pages 2
END
tap_done
