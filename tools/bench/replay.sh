#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The speed of replay, beside libCacheSim's if PEER names its cachesim.
# Documentation/performance.md has the method.
#
#   PARTS     some of: zipf zipf-text p3 p3-text threads long
#   POLICIES  some of: lru fifo clock:insert=0 sieve s3fifo arc opt curve
#   ROUNDS    runs of each command, of which the median counts (default: 3)
#   DATA      a folder to keep the traces in, 1 GB; "long" needs 5 GB in $TMPDIR
set -euo pipefail

PARTS=${PARTS:-zipf zipf-text p3 p3-text threads long}
ROUNDS=${ROUNDS:-3}
PEER=${PEER:+$(realpath "$PEER")}
ONLINE=lru,fifo,clock:insert=0,sieve,s3fifo,arc
POLICIES=${POLICIES:-${ONLINE//,/ } opt curve}
P3=${PAGELAB_TRACES:-}/arc_P3.lis.zst

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "${DATA:=$work}"
DATA=$(realpath "$DATA")
cd "$work"
status=0

# make_trace NAME COMMAND...: both forms of the reference string that COMMAND
# prints. The peer's OPT wants the format in the file's name.
make_trace()
{
	[ ! -e "$DATA/$1.oracleGeneral" ] || return 0
	"${@:2}" | grep -v '^#' >"$DATA/$1.txt"
	pagelab convert "$DATA/$1.txt" --to oracle-general \
		-o "$DATA/$1.oracleGeneral" >/dev/null
}

p3_blocks()
{
	pagelab convert "$P3" --to refs -o - 2>/dev/null | tr -d '{}' | tr ' ' '\n'
}

# timed NAME COMMAND...: times go to NAME.times, and the output to NAME.
timed()
{
	stopwatch "$1.times" "${@:2}" >"$1" 2>"$1.err" ||
		{ cat "$1.err" >&2; return 1; }
}

# median NAME FIELD: 1 is microseconds, and 2 is KiB.
median()
{
	cut -d' ' -f"$2" "$1.times" | sort -n | sed -n "$(((ROUNDS + 1) / 2))p"
}

# calc FORMAT EXPRESSION
calc()
{
	awk "BEGIN { printf \"$1\", ($2) }"
}

seconds()
{
	calc '%.3f s' "$(median "$1" 1) / 1e6"
}

# ours NAME FILE POLICY CAPACITY
ours()
{
	local command=(compare --policy "$3" --no-opt)

	[ "$3" != curve ] || command=(mrc)
	timed "$1" pagelab "${command[@]}" "$2" --capacity "$4" --threads 1 --json
}

# peer FILE POLICY CAPACITY
peer()
{
	local policy=${2%%:*} format=${1##*.} options=()

	# It reads text twice as fast when told that the names are numbers.
	[ "$format" != txt ] || options=(-t obj-id-is-num=1)
	if [ "$policy" = curve ]; then
		timed peer "${PEER%/*}/distUtil" "$1" "$format" stack_dist cntTxt ages
	else
		timed peer "$PEER" "$1" "$format" "${policy/opt/belady}" "$3" \
			--ignore-obj-size=1 --num-thread=1 "${options[@]}"
	fi
}

our_miss_ratio()
{
	jq '.requests as $n | first(.. | .faults? | numbers) / $n' ours
}

# peer_miss_ratio POLICY CAPACITY. The peer prints four decimals.
peer_miss_ratio()
{
	if [ "$1" = curve ]; then
		awk -F: -v RS=, -v k="$2" '{ n += $2 } $1 < 0 || $1 >= k { f += $2 }
			END { printf "%.9f", f / n }' ages.*
	else
		sed -n 's/.*miss ratio \([0-9.]*\), throughput.*/\1/p' peer
	fi
}

# check_counts POLICY CAPACITY: ends a row.
check_counts()
{
	local ours peer slack

	ours=$(our_miss_ratio) peer=$(peer_miss_ratio "$@")
	case $1 in
	# The peer may take the second use of the very first page for a first.
	curve) slack="1.5 / $(jq .requests ours)" ;;
	arc | s3fifo) slack="0.02 * $peer" ;;
	*) slack=0.0000501 ;;
	esac
	if [ "$(calc %d "($ours - $peer) ^ 2 <= ($slack) ^ 2")" = 1 ]; then
		echo "  agrees"
	else
		echo "  DIFFERS: the peer has $peer"
		status=1
	fi
}

# race FILE CAPACITY
race()
{
	local policy round

	printf '\n%s, capacity %s\n' "${1##*/}" "$2"
	rm -f ./*.times
	for ((round = 0; round < ROUNDS; round++)); do
		timed floor dd if="$1" of=/dev/null bs=128k
	done
	printf '%-15s %9s %10s%s\n' '' pagelab 'miss ratio' "${PEER:+       peer  ratio}"
	printf '%-15s %9s\n' 'only reading' "$(seconds floor)"
	for policy in $POLICIES; do
		[[ $1 != *.txt || ,$ONLINE, = *,$policy,* ]] || continue
		rm -f ./*.times
		for ((round = 0; round < ROUNDS; round++)); do
			ours ours "$1" "$policy" "$2"
			[ -z "$PEER" ] || peer "$1" "$policy" "$2"
		done
		printf '%-15s %9s %10.4f' "$policy" "$(seconds ours)" "$(our_miss_ratio)"
		[ -n "$PEER" ] || { echo; continue; }
		printf ' %10s %5.1fx' "$(seconds peer)" \
			"$(calc %f "$(median peer 1) / $(median ours 1)")"
		check_counts "$policy" "$2"
	done
}

threads()
{
	local round n

	rm -f ./*.times
	for ((round = 0; round < ROUNDS; round++)); do
		for n in 1 2; do
			timed "$n" pagelab compare "$DATA/zipf.oracleGeneral" \
				--policy "$ONLINE" --threads "$n" \
				--capacity 10000,100000,300000
		done
	done
	printf '\nsix policies and OPT at three sizes: one thread %s, two %s: %s\n' \
		"$(seconds 1)" "$(seconds 2)" \
		"$(calc %.2fx "$(median 1 1) / $(median 2 1)")"
	cmp 1 2 || status=1
}

long()
{
	local round policy short=$DATA/zipf.oracleGeneral

	for round in {1..10}; do cat "$short"; done >long.oracleGeneral
	printf '\n%-6s %22s %22s %6s %s\n' '' '20 million requests' \
		'200 million requests' time 'bytes a further request'
	for policy in lru opt; do
		rm -f ./*.times
		for ((round = 0; round < ROUNDS; round++)); do
			ours short "$short" "$policy" 100000
			ours long long.oracleGeneral "$policy" 100000
		done
		printf '%-6s %9s %8d MiB %9s %8d MiB %s %s\n' "$policy" \
			"$(seconds short)" $(($(median short 2) / 1024)) \
			"$(seconds long)" $(($(median long 2) / 1024)) \
			"$(calc %5.2fx "$(median long 1) / $(median short 1) / 10")" \
			"$(calc %.1f "($(median long 2) - $(median short 2)) * 1024 / 18e7")"
	done
	rm long.oracleGeneral
}

for part in $PARTS; do
	if [[ $part != p3* ]]; then
		name=zipf capacity=100000
		make_trace zipf pagelab gen zipf --pages 1000000 --alpha 1 \
			--requests 20000000 --seed 1 --scatter
	elif [ -r "$P3" ]; then
		name=p3 capacity=76254
		make_trace p3 p3_blocks
	else
		printf '\n%s: skipped, because there is no %s\n' "$part" "$P3"
		continue
	fi
	case $part in
	zipf | p3)
		race "$DATA/$name.oracleGeneral" "$capacity" ;;
	zipf-text | p3-text)
		race "$DATA/$name.txt" "$capacity" ;;
	threads | long)
		$part ;;
	*)
		echo "replay.sh: there is no part \"$part\"" >&2
		exit 2 ;;
	esac
done
exit $status
