#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Curves and bounds on the public traces.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

counts=${PAGELAB_TRACES:-}/counts.tsv
[ -r "$counts" ] || skip_all "the public traces are not in \$PAGELAB_TRACES"

published='[.requests, .pages, .faults.lru, .faults.opt,
	(.bounds | .opt_lower, .panagiotou_souza | . * 100 | round / 100)]'
for row in 16:9005,7143,6508.63,3227.84 122:2197,1436,1233.26,194.89; do
	is "lirs_cpp at ${row%:*}" \
		"$(pagelab analyze "$PAGELAB_TRACES/lirs_cpp.trace.gz" --capacity "${row%:*}" --json |
			jq -c "$published")" "[9047,1223,${row#*:}]"
done

while read -r name; do
	expected=$(awk -v name="$name" '$1 == name && $3 == "lru" { print $2 "," $5 }' "$counts")
	sizes=$(cut -d, -f1 <<<"$expected" | paste -sd,)
	is "the curve of $name has another simulator's counts" \
		"$(pagelab mrc "$PAGELAB_TRACES/$name" --capacity "$sizes" --csv | sed 1d | cut -d, -f2,3)" \
		"$expected"
done < <(awk '$3 == "lru" { print $1 }' "$counts" | uniq)

for trace in "$PAGELAB_TRACES"/*; do
	case $trace in *.md | *.tsv | *.blktrace.*) continue ;; esac
	check "bounds hold on ${trace##*/}" check-bounds "$trace"
done

# The error that mrc prints is lru's; the other policies' is to be like it.
oltp=("$PAGELAB_TRACES/arc_OLTP.lis.zst" --policy "lru,fifo,opt" --capacity "100,1%,10%,40%" --json)
pagelab mrc "${oltp[@]}" >exact.json
pagelab mrc "${oltp[@]}" --sample 10% >sampled.json
is "a sample stands in for all but lru and small sizes" \
	"$(jq -c '[.results[] | select(.sampled) | .policy + (.capacity | tostring)]' sampled.json)" \
	'["fifo1868","fifo18688","fifo74752","opt1868","opt18688","opt74752"]'
is "its error is measured, and below two points" \
	"$(jq -s '.[1].sample.lru_max_error as $said | [.[].results] | transpose |
		map(.[0].miss_ratio - .[1].miss_ratio | fabs) | max |
		. > 0 and . < 0.02 and $said > 0 and $said < 0.02' exact.json sampled.json)" true

tap_done
