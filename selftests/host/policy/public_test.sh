#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Every row of the public traces' counts.tsv, which libCacheSim made, and the
# targets of auto on them.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

counts=${PAGELAB_TRACES:-}/counts.tsv
[ -r "$counts" ] || skip_all "the public traces are not in \$PAGELAB_TRACES"

# column TRACE N: the distinct values of a column, with commas between.
column()
{
	awk -v name="$1" -v n="$2" '$1 == name && !seen[$n]++ { print $n }' "$counts" |
		paste -sd,
}

# Only lirs may differ; Documentation/policies.md says why.
for name in $(tail -n +2 "$counts" | cut -f1 | uniq); do
	pagelab compare "$PAGELAB_TRACES/$name" --json --runs 4 \
		--policy "$(column "$name" 3),auto" --capacity "$(column "$name" 2)" >"$name.json"
	is "$name" "$(jq -r '.results[] | [.capacity, .policy, .faults] | @tsv' "$name.json" |
		awk -v name="$name" '
			NR == FNR { ours[$1, $2] = $3; next }
			$1 == name && (ours[$2, $3] - $5) ^ 2 > ($3 == "lirs") * ($5 / 200) ^ 2 {
				print $0, "but we count", ours[$2, $3]
			}' - "$counts")" ""
done

jq -s '[.[].results | group_by(.capacity)[] | INDEX(.policy) |
	{k: .lru.capacity, lru: .lru.faults, opt: .opt.faults, auto: .auto.faults}]' \
	./*.json >cases
is "auto is never 5% above lru" "$(jq -c 'map(select(.auto > 1.05 * .lru))' cases)" "[]"
share=$(jq 'map(select(.k >= 100 and .lru >= 1.05 * .opt) | (.lru - .auto) / (.lru - .opt)) |
	add / length' cases)
diag "mean share: $share"
is "auto closes half of the distance from lru to opt" "$(jq -n "$share >= 0.5")" true

tap_done
