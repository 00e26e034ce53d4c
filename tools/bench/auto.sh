#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# How much of the distance from lru to OPT auto closes, and what it costs.
# Documentation/performance.md has the method.
#
#   PARTS  some of: design unseen steady changing resized shifts cost
#   MORE   further trace files for "unseen"
#   ROWS   if set, print every case
set -euo pipefail

PARTS=${PARTS:-design unseen steady changing resized shifts cost}
TRACES=${PAGELAB_TRACES:-}
SIZES=1%,10%,40%

# cases NAME TRACE SIZES: print the name, the size and the faults of opt, lru,
# auto, lirs, s3fifo and arc. Those of auto are a mean over the seeds.
cases()
{
	pagelab compare "$2" --capacity "$3" --policy opt,lru,auto,lirs,s3fifo,arc \
		--runs 4 --json |
		jq -r --arg name "$1" '.results | group_by(.capacity)[] | INDEX(.policy) |
			[$name, .lru.capacity, (.opt, .lru, .auto, .lirs, .s3fifo, .arc).faults] | @tsv'
}

# generated SIZES WORKLOAD OPTION...
generated()
{
	pagelab gen --requests 600000 --seed 11 "${@:2}" | cases "${*:2}" - "$1"
}

have_traces()
{
	[ -r "$TRACES/counts.tsv" ] ||
		{ echo "$part: the public traces are not in \$PAGELAB_TRACES" >&2; false; }
}

# The constants of auto were chosen with these in view.
design()
{
	local name sizes

	have_traces || return 0
	awk '$3 == "lru" { sizes[$1] = sizes[$1] "," $2 }
	     END { for (name in sizes) print name, substr(sizes[name], 2) }' \
		"$TRACES/counts.tsv" | sort |
		while read -r name sizes; do
			cases "$name" "$TRACES/$name" "$sizes"
		done
}

unseen()
{
	local file

	have_traces || return 0
	for file in "$TRACES"/{arc_P3.lis.zst,msr_wdev_3.csv,lackey_trans.trace,sample.blkparse.txt} \
		    ${MORE:-}; do
		cases "${file##*/}" "$file" $SIZES
	done
}

steady()
{
	local workload

	for workload in zipf:pages=50000:alpha={0.6,0.9,1.2} uniform:pages=12000 \
			loop:pages={7000,30000} zipf:pages=30000:alpha=0.8:weight=3+scan \
			uniform:pages=4000+loop:pages=11000 loop:pages=400+loop:pages=8000+scan; do
		generated 500,5000 "$workload"
	done
}

changing()
{
	local zipf=zipf:pages=30000:alpha=0.9 loop=loop:pages=6500 workload

	for workload in "$zipf,$loop" "$loop,$zipf" "$zipf,$zipf,$zipf,$zipf" \
			"$loop,uniform:pages=4000,$loop,uniform:pages=4000" \
			"$zipf:requests=40000,scan:requests=10000,$loop:requests=50000" \
			"loop:pages=550,$loop,loop:pages=450,loop:pages=4500"; do
		generated 500,5000 "$workload"
	done
}

resized()
{
	local pattern workload

	for pattern in step:low=1000:every=50000 sawtooth:low=500:by=10 walk:by=100:every=500; do
		for workload in zipf:pages=30000:alpha=0.9 loop:pages=4000 \
				zipf:pages=8000,uniform:pages=3000+loop:pages=4000; do
			generated 5000 "$workload" --capacity 5000 --resize "$pattern"
		done
	done
}

# The worst case: sets that fit replace each other, so lru is optimal.
shifts()
{
	local set phases laps workload

	for set in {zipf,uniform,loop}:pages=4000; do
		for phases in 2 10; do
			workload=$(seq "$phases" | sed "s/.*/$set/" | paste -sd,)
			for laps in 2 10; do
				pagelab gen "$workload" --requests $((phases * laps * 4000)) |
					cases "$phases x $set, $laps laps each" - 5000
			done
		done
	done
}

summarize()
{
	awk -F'\t' -v part="$1" -v rows="${ROWS:-}" '
		rows { printf "    %s at %d: opt %d, lru %d, auto %d\n", $1, $2, $3, $4, $5 }
		$5 / $4 > worst { worst = $5 / $4; where = $1 " at " $2 }
		$2 >= 100 && $4 >= 1.05 * $3 {
			counted++
			for (i = 5; i <= 8; i++)
				share[i] += ($4 - $i) / ($4 - $3)
		}
		END {
			if (!NR)
				exit
			printf "%-9s %2d of %2d", part, counted, NR
			for (i = 5; i <= 8; i++)
				printf counted ? " %7.3f" : "       -", share[i] / (counted + !counted)
			printf " %7.3f  %.50s\n", worst, where
		}'
}

printf '%-9s %8s %7s %7s %7s %7s %7s\n' "" cases auto lirs s3fifo arc worst
for part in $PARTS; do
	if [ "$part" = cost ]; then
		for capacity in 100 1000 10000 100000; do
			policy-cost lru,auto "$capacity"
		done
	else
		"$part" | summarize "$part"
	fi
done
