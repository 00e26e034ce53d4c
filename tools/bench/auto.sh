#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# How much of the distance from lru to OPT auto closes, and what it costs.
# Documentation/performance.md has the method.
#
#   PARTS   some of: counted others unseen steady changing resized shifts traps cost
#   MORE    further trace files for "others"
#   UNSEEN  trace files that played no part in the design of auto
#   ROWS    if set, print every case
set -euo pipefail

PARTS=${PARTS:-counted others unseen steady changing resized shifts traps cost}
TRACES=${PAGELAB_TRACES:-}
SIZES=1%,10%,40%
# The last six only count towards the best fixed policy for each case.
POLICIES=opt,lru,auto,auto:risk=0,lirs,s3fifo,arc,fifo,clock:insert=0,mru,lfu,sieve,2q

# cases NAME TRACE SIZES: print the name, the size and the faults of each of
# the POLICIES. Those of auto are a mean over the seeds.
cases()
{
	pagelab compare "$2" --capacity "$3" --policy "$POLICIES" --runs 4 --json |
		jq -r --arg name "$1" '.results | group_by(.capacity)[] |
			[$name, .[0].capacity, .[].faults] | @tsv'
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

counted()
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

others()
{
	local file

	have_traces || return 0
	for file in "$TRACES"/{arc_P3.lis.zst,msr_wdev_3.csv,lackey_trans.trace,sample.blkparse.txt} \
		    ${MORE:-}; do
		cases "${file##*/}" "$file" $SIZES
	done
}

unseen()
{
	local file

	for file in ${UNSEEN:-}; do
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

# Sets that fit replace each other, so lru is optimal.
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

# The worst case: a short run opens like a loop, and then stays on a set that fits.
traps()
{
	local k scan laps

	for k in 1000 5000 25000; do
		laps=$((k * 18 / 10))
		for scan in $k $((4 * k)) $((16 * k)); do
			pagelab gen "scan:requests=$scan,loop:pages=$((laps / 2)):requests=$laps" \
				--requests $((scan + laps)) |
				cases "a scan of $scan, then a set" - $k
		done
	done
}

# seconds POLICY CAPACITY: the least CPU time of five whole runs on $trace.
seconds()
{
	local TIMEFORMAT='%3U %3S'

	for _ in 1 2 3 4 5; do
		time pagelab compare "$trace" --policy "$1" --capacity "$2" --no-opt \
			--threads 1 >/dev/null
	done 2>&1 | awk 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { print least }'
}

cost()
{
	local capacity

	trace=$(mktemp --suffix=.oracleGeneral)
	trap 'rm -f "$trace"' EXIT
	for capacity in 16 100 1000 10000 100000; do
		policy-cost lru,auto "$capacity"
		pagelab gen "zipf:pages=$((10 * capacity)):alpha=1" --requests 4000000 |
			pagelab convert - --to oracle-general -o "$trace" >/dev/null 2>&1
		echo "$(seconds lru "$capacity") $(seconds auto "$capacity")" |
			awk '{ printf "  whole runs: lru %.3f s, auto %.3f s, %.1fx\n", $1, $2, $2 / $1 }'
	done
}

summarize()
{
	awk -F'\t' -v part="$1" -v rows="${ROWS:-}" '
		rows { printf "    %s at %d: opt %d, lru %d, auto %d\n", $1, $2, $3, $4, $5 }
		$5 / $4 > worst { worst = $5 / $4; where = $1 " at " $2 }
		$6 / $4 > safe { safe = $6 / $4 }
		$2 >= 100 && $4 >= 1.05 * $3 {
			counted++
			best = $4
			for (i = 7; i <= NF; i++)
				best = $i < best ? $i : best
			$10 = best
			for (i = 5; i <= 10; i++)
				share[i] += ($4 - $i) / ($4 - $3)
		}
		END {
			if (!NR)
				exit
			printf "%-9s %2d of %2d", part, counted, NR
			for (i = 5; i <= 10; i++)
				printf counted ? " %7.3f" : "       -", share[i] / (counted + !counted)
			printf " %7.3f %7.3f  %.40s\n", safe, worst, where
		}'
}

printf '%-18s %-47s %s\n' "" " mean share" " worst"
printf '%-9s %8s' "" cases
printf ' %7s' auto risk=0 lirs s3fifo arc best risk=0 auto
echo
for part in $PARTS; do
	if [ "$part" = cost ]; then
		cost
	else
		"$part" | summarize "$part"
	fi
done
