#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# lru, fifo and opt against another simulator's counts on the LIRS traces.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

counts=${PAGELAB_TRACES:-}/counts.tsv
[ -r "$counts" ] || skip_all "the public traces are not in \$PAGELAB_TRACES"

for trace in "$PAGELAB_TRACES"/lirs_*; do
	name=${trace##*/}
	expected=$(awk -v name="$name" '$1 == name && $3 ~ /^(lru|fifo|opt)$/ {
		print $2, $3, $4, $5 }' "$counts" | sort)
	sizes=$(cut -d' ' -f1 <<<"$expected" | uniq | paste -sd,)
	is "$name at $sizes" "$(pagelab compare "$trace" --json --policy lru,fifo,opt --capacity "$sizes" |
		jq -r '.requests as $n | .results[] | "\(.capacity) \(.policy) \($n) \(.faults)"' | sort)" \
		"${expected:-no rows}"
done

tap_done
