#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The labs' tests cover the layout of the tables.
# shellcheck disable=SC2016 # the quoted text is for jq
. "$PAGELAB_SRC/selftests/lib/tap.sh"

step()
{
	pagelab step "${@:2}" --json | jq -c "$1"
}

belady=(1 2 3 4 1 2 5 1 2 3 4 5)
is "Belady's string" "$(step '.results | map([.policy, .faults])' --capacity 3 \
	--policy fifo,lru "${belady[@]}")" '[["fifo",9],["lru",10],["opt",7]]'
is "fifo's victims" "$(step '.results[0].steps | map(.victims[]) | add' --capacity 3 \
	--policy fifo "${belady[@]}")" '"123412"'
is "ghosts and values are in the state" \
	"$(step '.results[0].steps[-1].state | map(.value // (.pages | map([.page, .ghost])))' \
	   --capacity 2 --policy arc a a b c)" '[[["c",false]],[["a",false]],[["b",true]],[],0]'

# The frames hold what they held, less victims and drops, plus what was asked for.
consistent='
	def held: map(select(.)) | sort;
	.results | map(select(.steps as $steps | [range($steps | length)] | any(
		(if . > 0 then $steps[. - 1].frames else [] end) as $old | $steps[.] |
		($old | held) as $had |
		(if .event == "request" then .pages - $had else [] end) as $fetched |
		(.frames | held) != ($had - .victims + $fetched -
				     if .event == "drop" then .pages else [] end | sort) or
		.victims - $had != [] or .faults != ($fetched | length) or
		(.frames | length) > .capacity or
		(.event == "request" and .pages - .frames != []) or
		(.frames as $new | [range($new | length)] |
		 any($old[.] as $page | $page and $new[.] != $page and ($new | index([$page]))))))
		| .policy)'

for seed in 1 2; do
	pagelab gen zipf --pages 14 -n 150 --seed $seed --capacity 6 \
		--resize walk:low=1:every=4:by=2 |
		awk '/@/ { print; next }
		     NR % 11 == 0 { print "@drop", $1 }
		     NR % 5 == 0 { print "{" $1, $1 % 14 + 1, ($1 + 4) % 14 + 1 "}"; next }
		     { print }' >mixed
	for sets in '' --sets; do
		pagelab step mixed --policy all,opt --count 1000 --seed $seed $sets --json >table
		is "seed $seed$sets: every total is compare's" \
			"$(jq -c '.results | map([.policy, .faults, ([.steps[].faults] | add)])' table)" \
			"$(pagelab compare mixed --policy all,opt --seed $seed $sets --json |
			   jq -c '.results | map([.policy, .faults, .faults])')"
		is "seed $seed$sets: each row follows from the last" "$(jq -c "$consistent" table)" '[]'
	done
done

events='.results[0].steps | map([.event, .pages, .capacity])'
expected=$(step "$events" - --capacity 3 <<<$'a b\n@capacity 2\nc\n@drop b\na')
is "directives on the command line" \
	"$(step "$events" --capacity 3 a b @capacity 2 c @drop b a)" "$expected"
is "and in one word" "$(step "$events" --capacity 3 'a,b @capacity=2 c @drop b a')" "$expected"
is "a window keeps the totals" "$(step '.results[0] | [.faults, (.steps | map(.request))]' \
	--capacity 3 --from 5 --count 2 "${belady[@]}")" '[10,[5,6]]'

for layout in '' --across --json; do
	run pagelab step --quiz --capacity 3 --policy arc $layout "${belady[@]}"
	unlike "a quiz$layout has no answers" "$status $out" \
		'^[^0]|miss|\*|T1|[0-9] faults|"(faults|frames|victims|state)"'
done
run pagelab step --capacity 2 a $'"\xe2\x80\xaeb"' c
unlike "names stay text" "$status $out" $'^[^0]|\xe2\x80\xae'

is "all leaves out what cannot run, as in compare" \
	"$(step '.results | map(.policy) | [index("lirs") != null, index("partition")]' \
	   --capacity 1G --policy all a b)" '[true,null]'
like "sets without --sets get a note" "$(step .notes --capacity 2 a '{b c}')" 'one by one; --sets'
refuses "a mistyped file is no page" 1 'trace.txt' pagelab step --capacity 3 trace.txt
refuses "no capacity" 2 'with --capacity' pagelab step a b
refuses "a start beyond the end" 2 'at most the 2' pagelab step --capacity 1 --from 3 a b
refuses "too many frames" 2 'at most 256 frames' pagelab step --capacity 257 "$(seq -s ' ' 300)"
is "frames that no page could fill are left out" \
	"$(step '.results[0].steps[-1].frames' --capacity 1G a b)" '["a","b"]'
tap_done
