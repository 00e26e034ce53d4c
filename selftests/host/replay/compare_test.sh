#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The compare command on reference strings.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

echo 1 2 3 4 1 2 5 1 2 3 4 5 >belady
seq 700000 | awk '{ print int($1 * $1 / 7) % 5003 }' >long

# ask FILE JQ-FILTER [OPTION]...
ask()
{
	pagelab compare "$1" --json "${@:3}" | jq -c "$2"
}

is "the textbook's string" \
	"$(ask belady '[.requests, .pages, (.results[0] | {policy, capacity, faults, opt_faults, ratio})]' --policy lru --capacity 3)" \
	'[12,5,{"policy":"lru","capacity":3,"faults":10,"opt_faults":7,"ratio":1.4286}]'
is "Belady's anomaly, with policies as they were spelled" \
	"$(ask belady '[.results[] | [.policy, .capacity, .faults]]' --policy FIFO,Opt --capacity 3-4)" \
	'[["FIFO",3,9],["Opt",3,7],["FIFO",4,10],["Opt",4,6]]'
like "the table" "$(pagelab compare - --policy lru --capacity 3 <belady)" \
	'12 requests, 5 pages.*lru +3 +10 +83.33% +1.429.opt +3 +7 +58.33% +1.000$'
is "--no-opt" "$(ask belady '.results[0] | [.faults, has("opt_faults")]' --policy lru --capacity 3 --no-opt)" \
	'[10,false]'
is "sizes in pages, bytes and shares" \
	"$(seq 100 | ask - '[.results[].capacity]' --policy lru --capacity 7,16k,1MiB --capacity 29%,0.1%,150%)" \
	'[7,4,256,29,1,150]'
is "bytes follow the page size" \
	"$(ask belady '.results[0].capacity' --capacity 2K --page-size 512)" 4
is "there are defaults for all" "$(seq 100 | ask - '[.results[].capacity] | unique')" \
	'[10,25,50]'
is "all leaves out what cannot run" \
	"$(ask belady '[.results[].policy] | [index("lirs") != null, index("partition")]' --policy all --capacity 1000000)" \
	'[true,null]'

printf 'a b c\n@capacity 1\nc\n@capacity 2\nb\n@drop c\nc b\n' >marks
is "resizes and drops" \
	"$(ask marks '.results[0] | [.faults, .opt_faults]' --policy lru --capacity 3)" '[5,5]'
refuses "resizes need a start" 1 'give it with --capacity' pagelab compare marks
is "which the trace may have" \
	"$( (echo @capacity 3; cat belady) | ask - '.results[0] | [.capacity, .faults]')" '[3,10]'

echo 'a b {c a} {a b}' >sets
is "sets: the three costs" "$(ask sets '.results[0].costs' --policy fifo --capacity 2 --sets)" \
	'{"uniform":4,"full":6,"constant":4}'
is "without --sets a victim may be in the request" \
	"$(ask sets '.results[0].faults' --policy fifo --capacity 2)" 5
is "an optimum that is not lazy loads a and b at once" \
	"$(ask sets '.results[0] | [.opt_costs.constant, .non_lazy_opt_costs.constant]' --capacity 2 --sets)" \
	'[{"lower":4,"upper":4,"exact":true},{"lower":3,"upper":3,"exact":true}]'

chance=(--policy 'random,lru' --capacity 3)
singles=$(for seed in 11 12 13 14; do
	ask belady '.results[0].faults' "${chance[@]}" --seed $seed
done | jq -sc .)
is "seeds differ" "$(jq 'unique | length > 1' <<<"$singles")" true
is "--runs gives their mean and its interval" \
	"$(ask belady '.results[0] | [.runs, .faults, (.ci95[1] * 100 | round)]' "${chance[@]}" --seed 11 --runs 4)" \
	"$(jq -c '(add / 4) as $mean | [4, $mean,
		(($mean + 3.1824 * (map(pow(. - $mean; 2)) | add / 3 | sqrt) / 2) * 100 | round)]' <<<"$singles")"
is "and leaves the deterministic alone" \
	"$(ask belady '.results[1] | [.faults, .runs]' "${chance[@]}" --runs 4)" '[10,null]'

many=(--policy 'lru,mark,arc' --runs 2)
expected=$(ask long .results "${many[@]}" --capacity 100,1000 --threads 1)
is "threads change nothing" "$(ask long .results "${many[@]}" --capacity 100,1000 --threads 5)" "$expected"
shares=$(ask long '.pages | "\(10050 / .)%,\(100050 / .)%"' --policy lru --capacity 1)
is "nor does reading it all first" "$(ask - .results "${many[@]}" --capacity "${shares//\"/}" <long)" "$expected"

is "a plug-in" "$(ask belady '.results[0] | [.policy, .faults >= 7]' --policy slru --capacity 3 \
	--plugin "$PAGELAB_BUILD/plugins/slru.so")" '["slru",true]'

cp belady $'odd\e[31m\xff'
unlike "names are safe on a terminal" "$(pagelab compare odd*)" $'\e'
is "and in JSON" "$(ask odd* .trace)" '"odd\u001b[31m�"'

like "--help" "$(pagelab compare --help)" '^usage: pagelab compare TRACE.*--no-opt'
refuses "no trace" 2 'missing' pagelab compare
refuses "two traces" 2 'unexpected argument "b"' pagelab compare a b
refuses "an unknown option" 2 'unknown option "--fast"' pagelab compare belady --fast
refuses "a missing value" 2 '--policy needs LIST' pagelab compare belady --policy
refuses "a needless value" 2 'takes no value' pagelab compare belady --json=1
refuses "an unknown policy" 2 'unknown policy "lur"' pagelab compare belady --policy lur
for size in 0 -1 3x 1.5 '' 0% 1,,2 5-3 1-100000 99999999999 1K; do
	refuses "the size \"$size\"" 2 '--capacity: ' pagelab compare belady --capacity "$size"
done
refuses "no runs" 2 '--runs: "0"' pagelab compare belady --runs 0
refuses "a missing file" 1 'nowhere' pagelab compare nowhere

# Sanitizers need their address space.
if (ulimit -v 60000 && pagelab --version) >/dev/null 2>&1; then
	limited()
	{
		yes '1 2 3 4 5 6 7 8 9' | head -n 2000000 |
			(ulimit -v 60000 && pagelab compare - --policy fifo --capacity 9 --threads 1 "$@")
	}
	like "--no-opt streams in little memory" "$(limited --no-opt)" '18000000 requests'
	refuses "running out of it is a message" 1 'out of memory.*--no-opt' limited
else
	skip "memory limits" "this build does not start under one"
fi

tap_done
