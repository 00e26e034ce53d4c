#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# pagelab mrc, on strings whose counts are in the textbook.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

echo 1 2 3 4 1 2 5 1 2 3 4 5 >belady
rows='[.results[] | [.policy, .capacity, .faults]]'

is "lru at every size" "$(pagelab mrc belady --json | jq -c '[.results[].faults]')" \
	'[12,12,10,8,5]'
is "chosen policies at chosen sizes, in order and once each" \
	"$(pagelab mrc - --policy fifo,LRU,opt --capacity 4,3,4 --json <belady | jq -c "$rows")" \
	'[["fifo",3,9],["fifo",4,10],["LRU",3,10],["LRU",4,8],["opt",3,7],["opt",4,6]]'

run pagelab mrc belady --policy fifo,lru
like "Belady's anomaly is pointed out" "$out" \
	"!10.*Belady's anomaly: fifo has 9 faults with 3 pages, but 10 with 4"
like "there is a plot with axes and a legend" "$out" \
	'miss ratio.*100% \+.*capacity in pages.*\*\* fifo +oo lru'
unlike "a pipe gets no colour" "$out" $'\033'
is "the anomaly is in the JSON" \
	"$(pagelab mrc belady --policy lru,fifo,opt --json | jq -c '[.anomalies[][]]')" \
	'["fifo",4,10,3,9]'
is "CSV" "$(pagelab mrc belady --policy fifo --capacity 3-4 --csv)" \
	"policy,capacity,faults,miss_ratio,sampled,anomaly,lost_events
fifo,3,9,0.75000000,0,0,0
fifo,4,10,0.83333333,0,1,0"

# like_replay TRACE SIZES: the curve against a replay of each size.
like_replay()
{
	pagelab mrc "$1" --capacity "$2" --json >curve.json
	pagelab compare "$1" --capacity "$2" --policy lru --json >replay.json
	diff <(jq "$rows" curve.json) <(jq "$rows" replay.json)
}

awk 'BEGIN { for (x = i = 1; i < 3000; i++) {
	x = x * 75 % 65537
	print i % 7 ? "" : "@drop", x % (1 + i % 90) } }' >drops
check "the curve is exact under drops" like_replay drops 1-90
is "--all lists each size down to the floor" \
	"$(pagelab mrc drops --all --json | jq '[.results[].capacity] == [range(1; .floor_capacity + 1)]
		and .results[-1].faults == .cold_faults and .results[-2].faults > .cold_faults')" true
is "chance is no anomaly" \
	"$(pagelab mrc drops --policy random --all --json |
		jq -c '[.anomalies, ([.results[].faults] | . == (sort | reverse))]')" '[[],false]'
is "a policy is left out where it cannot run" \
	"$(pagelab mrc belady --policy partition --capacity 3,1G --json | jq -c '[.results[].capacity]')" '[3]'

recording=$PAGELAB_SRC/selftests/host/replay/data/v1.txt
plt-from-text <"$recording" >warm.plt
check "the curve is exact from a warm start" like_replay warm.plt 1-5
{
	printf '%s\n' 'START count=4096 value=77' 'CONFIG value=20 text=random'
	pagelab gen uniform --pages 40 | sed 's/.*/REQUEST count=1 index=&/'
} | plt-from-text >seeded.plt
chance=(seeded.plt --policy random --capacity 20 --json)
is "a recording's own seed applies, as in compare" \
	"$(pagelab mrc "${chance[@]}" 2>/dev/null | jq -c "$rows")" \
	"$(pagelab compare "${chance[@]}" --seed 77 2>/dev/null | jq -c "$rows")"

sed 's/^FLUSH/LOST value=17/' "$recording" | plt-from-text >gaps.plt
for form in txt:'WARNING.*17 events' json:'"lost_events": *17' csv:',17$' svg:'WITH GAPS'; do
	pagelab mrc gaps.plt -o "out.${form%%:*}" 2>/dev/null
	like "a gap is said in .${form%%:*}" "$(<"out.${form%%:*}")" "${form#*:}"
done

name=$'<b>&"\033[31m\xff'
cp belady "$name"
like "a name stays text in SVG" "$(pagelab mrc "$name" --svg)" \
	'&#60;b&#62;&#38;&#34;\\x1b\[31m\\xff'
unlike "and in the terminal" "$(pagelab mrc "$name")" $'\033'

like "a colour terminal gets Braille" \
	"$(LC_ALL=C.UTF-8 TERM=xterm NO_COLOR='' script -qec 'pagelab mrc belady' /dev/null </dev/null)" \
	$'\033\\[38;5;32m(⠤|⠒|⠉|⣀)'

refuses "two forms" 2 'only one of --json' pagelab mrc belady --csv --svg
refuses "two ways to choose sizes" 2 'only one of --capacity' pagelab mrc belady --all --capacity 3
refuses "a bad rate" 2 '--sample: .*up to 1' pagelab mrc belady --sample 2
refuses "a bad policy" 2 '--policy: unknown policy' pagelab mrc belady --policy lur
refuses "a bad size" 2 '--capacity: "abc"' pagelab mrc belady --capacity abc
refuses "a size below a page" 2 '--capacity: .*out of range' pagelab mrc belady --capacity 1K
refuses "a name that promises a picture gets a warning" 0 'plain text.*\.svg' \
	pagelab mrc belady -o curve.png
refuses "to overwrite the trace" 2 'trace itself' pagelab mrc belady -o ./belady
echo old >kept.svg
refuses "no requests" 1 'no requests' pagelab mrc - --format refs -o kept.svg <<<'@capacity 3'
is "a failure keeps the old file" "$(<kept.svg)" old

tap_done
