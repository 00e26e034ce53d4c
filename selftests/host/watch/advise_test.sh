#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab advise on plain traces, against theory and a naive lru.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# advised FILTER TRACE OPTION...
advised()
{
	pagelab advise "${@:2}" --json 2>/dev/null | jq -r "$1"
}

# naive TRACE CAPACITY: the miss ratio of lru from when it is first full.
naive()
{
	awk -v k="$2" '
	/^#/ { next }
	$1 == "@drop" { if ($2 in used) { delete used[$2]; n-- }; next }
	{
		requests += full
		if (!($1 in used)) {
			faults += full
			if (n == k) {
				oldest = ""
				for (page in used)
					if (oldest == "" || used[page] < used[oldest])
						oldest = page
				delete used[oldest]
			} else if (++n == k) {
				full = 1
			}
		}
		used[$1] = NR
	}
	END { printf "%.6f", faults / requests }' "$1"
}

pagelab gen zipf --pages 300 -n 6000 |
	awk '{ print } NR % 50 == 0 { print "@drop", $1 }' >zipf.refs
read -r capacity ratio < <(advised '"\(.capacity) \(.miss_ratio)"' zipf.refs --miss-ratio 30%)
is "the prediction is that of a naive lru, once full" \
	"$(printf %.6f "$ratio")" "$(naive zipf.refs "$capacity")"
check "it meets the target, and one page less does not" \
	jq -ne "$ratio <= 0.3 and $(naive zipf.refs $((capacity - 1))) > 0.3"
is "memory_max is in bytes" \
	"$(advised .memory_max zipf.refs --miss-ratio 0.3 --page-size 8K)" $((capacity * 8192))

pagelab gen uniform --pages 1000 -n 200000 >uniform.refs
is "uniform reads miss 1 - k/n of the time" \
	"$(advised '.capacity - 750 | fabs < 10' uniform.refs --miss-ratio 0.25)" true

pagelab gen loop --pages 500 -n 1500 >loop.refs
is "the faults that fill the cache do not count" \
	"$(advised '[.capacity, .miss_ratio] | @sh' loop.refs --miss-ratio 0.01)" "500 0"
is "without a goal, the advice is the knee" \
	"$(advised '[.memory_max, .knee.memory_max] | @sh' loop.refs)" "2048000 2048000"
run pagelab advise - <loop.refs
like "there are lines to paste" "$out" \
	'echo 2048000 > /sys/fs/cgroup/CGROUP/memory.max.*MemoryMax=2048000'
pagelab gen scan:requests=5000,loop:requests=50000 -n 55000 >start-up
is "nor does a scan at start-up" "$(advised .capacity start-up --miss-ratio 0.001)" 1000

pagelab compare zipf.refs --policy lru --capacity 1-300 --no-opt --json >all.json
is "the cheapest size is the cheapest of every replay" \
	"$(advised '[.capacity, .cheapest.cost] | @sh' zipf.refs --fault-price 256 --page-price 1)" \
	"$(jq -r '[.results[] | [256 * .faults + 6000 * .capacity, .capacity]] |
		  min | reverse | @sh' all.json)"
refuses "a price by the hour needs times" 1 'no times.*--page-price' \
	pagelab advise zipf.refs --fault-price 1 --memory-price 1

# no_advice NAME STATUS REGEX GEN_ARGUMENT...
no_advice()
{
	pagelab gen "${@:4}" >trace
	refuses "$1" 1 "$3" pagelab advise trace --miss-ratio 0.01 --json
	is "and JSON says so" "$(jq -r '[.status, .memory_max] | @sh' <<<"$out")" "'$2' null"
}

no_advice "a dozen requests are too few" too_short 'too short' zipf -n 12
no_advice "so is a loop that hardly comes round" too_short 'too short' loop -n 1200
no_advice "and a trace that has seen few of its pages" too_short 'too short' \
	uniform --pages 1e5 -n 20000
no_advice "no size helps a scan" unreachable 'cannot be met' scan -n 50000
no_advice "nor one that is mixed in" unreachable 'cannot be met.* 2[01][.0-9]*%' \
	zipf:weight=4+scan -n 100000

is "one pipe for both outputs gets a warning and a reason once each" \
	"$(pagelab advise - 2>&1 <<<a | grep -c -e 'just one name' -e 'too short')" 2

refuses "a ratio above 1" 2 'from 0 to 1' pagelab advise zipf.refs --miss-ratio 5
refuses "one price alone" 2 'goes with' pagelab advise zipf.refs --fault-price 1
refuses "two prices for memory" 2 'either' \
	pagelab advise zipf.refs --fault-price 1 --page-price 1 --memory-price 1
tap_done
