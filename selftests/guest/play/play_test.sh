#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

BELADY='1 2 3 4 1 2 5 1 2 3 4 5'

# play OPTIONS TRACE [ARGUMENT...]: play on a new area, with the JSON in $out.
play()
{
	area_unmount a 2>/dev/null
	area_mount a "$1" || bail_out "cannot mount with $1"
	run pagelab play "$2" /scratch/a --json "${@:3}"
}

field()
{
	jq -c "$1" <<<"$out"
}

# exact NAME TRACE ARGUMENT...: the kernel's counts are those of compare.
exact()
{
	local policies

	policies=$(jq -r '.results | map(.policy) | join(",")' <<<"$out")
	is "$1" "$status $err$(field '.results | map([.faults, .replayed_faults])')" \
		"0 $(pagelab compare "${@:2}" --policy "$policies" --json |
		     jq -c '.results | map([.faults, .faults])')"
}

echo "$BELADY" >belady
play policy=fifo,shadows=lru,capacity=3 belady
is "Belady's string in 3 frames" \
	"$(field '[.lower_reads, (.results[] | .faults, .opt_faults)]')" '[9,9,7,10,7]'
is "sysfs has the same count" "$(area_get a stats/faults)" 9
is "the scratch file and its pages are gone" \
	"$(ls -A /scratch/a.lower)$(area_get a resident_pages)" 0
run pagelab play belady /scratch/a --capacity 4
like "the anomaly shows in 4 frames" "$out" 'fifo +active +10 +10 +6'
is "the capacity is back" "$(area_get a capacity_pages)" 3

pagelab gen lfru-trap --capacity 6 -o trap
play policy=lfru,shadows=lru,capacity=100 trap
is "a resize springs the lfru trap" "$(field '[.results[].faults]')" '[45,7]'

pagelab gen zipf --pages 60 -n 1500 --capacity 24 --resize walk:low=1:every=25:by=3 |
	awk '{ print } /^[0-9]/ && NR % 20 == 0 { print "@drop", NR % 7 + 1 }' >mixed
play policy=arc,shadows=lirs+mark+s3fifo+equitable+fwf,capacity=8 mixed
exact "resizes and drops" mixed

pagelab gen nemesis --capacity 5 --rounds 10 -o nemesis
play policy=lru,shadows=fifo+dmark+mru,capacity=5,sets nemesis
exact "the nemesis's sets" nemesis --sets --capacity 5
is "no set was split" "$(field .split_sets)" 0

echo 'a b c {d a} {a b c e f} {c e} d' >sets
play policy=fifo,shadows=lru,capacity=3,sets sets
exact "a set protects its pages, and a large one is cut" sets --sets --capacity 3

echo '{a b} {b c} {c a} {a c}' >tangle
play policy=lru,capacity=3,sets tangle
like "sets that fit no file are named" "$status $(field .split_sets) $err" \
	'^0 2 .*2 sets could not'
echo '{a b} {b c} {c a} {a c} d {c a}' >tangle
play policy=lru,shadows=fifo,capacity=2,sets tangle
is "the replay splits them as well" \
	"$(field '[.results[] | .faults == .replayed_faults]')" '[true,true]'

printf 'page,op\n1,w\n2,r\n3,w\n1,r\n' >writes.csv
play policy=lru,capacity=2 writes.csv --op-column op
is "writes are written" "$(field '[.lower_reads, .results[0].faults]')" '[2,4]'

make_file /scratch/a.lower/data 5
sum=$(cksum </scratch/a.lower/data)
run pagelab play writes.csv /scratch/a/data --op-column op --json
is "a named file is only read" "$(field .lower_reads) $(cksum </scratch/a.lower/data)" \
	"4 $sum"
run pagelab play belady /scratch/a/data
like "a warm area is named" "$err" 'held 2 pages already'

pagelab record a -o warm.plt -- pagelab play belady /scratch/a/data --capacity 4 &>/dev/null
play policy=lru,capacity=50 warm.plt
exact "a recording, with its warm pages and sizes" warm.plt

refuses "a drop would destroy data" 1 'destroy data' \
	pagelab play - /scratch/a/data <<<$'a\n@drop a'
refuses "a short file" 1 'at least 24576 bytes' \
	pagelab play - /scratch/a/data <<<'a b c d e f'
refuses "a path off any area" 1 'path on one' pagelab play belady /scratch

pagelab gen loop --pages 100 -n 200000 -o long
pagelab play long /scratch/a --capacity 7 2>stopped &
resized() { [ "$(area_get a capacity_pages)" = 7 ]; }
eventually resized
kill $!
wait $!
is "a signal restores the capacity" "$? $(area_get a capacity_pages) $(<stopped)" \
	'1 50 pagelab: interrupted'

area_unmount a
tap_done
