#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016 # the quoted text is for jq
. "$PAGELAB_SRC/selftests/lib/tap.sh"

smooth()
{
	pagelab smooth "${@:2}" --json | jq -c "$1"
}

pagelab gen loop --pages 4 -n 60 -o loop
pagelab gen zipf --pages 12 -n 150 -o zipf

is "the search reaches the tight limits" \
	"$(smooth '.results | map([.change, .limit])' loop --capacity 4 --edits 3 --policy opt,lru,fwf)" \
	'[[6,6],[15,15],[24,24]]'
is "the limits are the table's" \
	"$(smooth '.results | map(.bound | [.factor, .addend])' loop --capacity 2 --edits 6 \
	   --search 0 --policy fifo,mark,equitable,eoa,lru-random,smoothed-lru,clock:insert=0)" \
	'[[2,24],[2,24],[1.5,18],[1,10],[1,17],[1,12],[null,null]]'
for k in 1 2 5; do
	is "k = $k: no policy passes its limit" \
		"$(smooth '.results | map(select(.limit and .change - 2 * (.margin // 0) > .limit))' \
		   zipf --capacity $k --edits 2 --policy all,opt --search 600 --runs 200)" '[]'
done

# The edits that are reported, made by jq, give compare the reported count.
pagelab smooth zipf --capacity 5 --edits 4 --policy opt,fifo,arc --json >found
for i in 0 1 2; do
	jq -rs --slurpfile found found --argjson i $i '
		reduce ($found[0].results[$i].worst_edits | reverse[]) as $e (.;
			.[$e.request - 1:$e.request - if $e.kind == "insert" then 1 else 0 end] =
			if $e.kind == "delete" then [] else [$e.page // 1000 + $e.request] end) | .[]' \
		zipf >edited
	policy=$(jq -r ".results[$i].policy" found)
	is "$policy's worst edits do what is said" \
		"$(pagelab compare edited --capacity 5 --policy "$policy" --json | jq '.results[0].faults')" \
		"$(jq ".results[$i].edited_faults" found)"
done
is "the search starts from the worst trial" \
	"$(jq '.results | all(.random.least <= .random.mean and .random.mean <= .random.most and
			     .random.most <= .change)' found)" true
is "threads change nothing" \
	"$(pagelab smooth zipf --capacity 5 --edits 4 --policy opt,fifo,arc --json --threads 1)" \
	"$(<found)"

is "a deletion costs lru at most one fault" \
	"$(smooth '.results[0] | [.change, (.worst_edits | map(.kind) | unique)]' zipf \
	   --capacity 5 --edits 3 --kinds delete --policy lru)" '[3,["delete"]]'
is "every request can be deleted" \
	"$(smooth '.results | map(.edited_faults)' - --capacity 2 --edits 3 --kinds delete \
	   --policy opt,lru <<<'a b c')" '[0,0]'

echo 'x a b c a b' >first
echo 'a b c a b' >second
is "two traces are matched by name, and a fall has the limit of the rise back" \
	"$(smooth '[.edits, (.results[0] | .change, .limit)]' first second --capacity 3 --policy fifo)" \
	'[1,-1,12]'
pagelab gen scan -n 21000 -o long
is "traces far apart get no limit" \
	"$(smooth '[.edits, (.results[0] | .change, .limit)]' second long --capacity 3 --policy lru)" \
	'[null,20997,null]'
run pagelab smooth - <<<$'@capacity 3\na b\n@capacity 2\nc'
like "resizes are ignored aloud" "$status $out $err" '^0 .*capacity 3;.*are ignored'

refuses "no capacity" 2 'give --capacity' pagelab smooth first
refuses "too many edits" 2 'at most the 6 requests' pagelab smooth first --capacity 2 --edits 7
refuses "edits of two traces" 2 'for one trace' pagelab smooth first second --edits 1
refuses "an unknown kind" 2 '"swap" is not' pagelab smooth first --kinds insert,swap
refuses "stdin twice" 2 'only one' pagelab smooth - - --capacity 2
refuses "a missing trace" 1 absent pagelab smooth first absent --capacity 2
tap_done
