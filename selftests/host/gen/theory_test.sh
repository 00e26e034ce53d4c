#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each construction has the effect that its theorem states.
# shellcheck disable=SC2016 # the quoted text is for jq
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# results FILTER POLICIES K [OPTION...]: replay stdin, and filter the results.
results()
{
	pagelab compare - --policy "$2" --capacity "$3" --json "${@:4}" |
		jq -c ".results | $1"
}

faults()
{
	results 'map(.faults)' "$@"
}

# pair POLICY K [OPTION...]: the faults without and with the edits.
pair()
{
	pagelab gen pair --policy "$1" --capacity "$2" "${@:3}" -o plain
	pagelab gen pair --policy "$1" --capacity "$2" "${@:3}" --edited -o edited
	pagelab smooth plain edited --policy "$1" --capacity "$2" --runs 4000 --json
}

counts='[.edits, (.results[0] | .faults, .edited_faults, .change == .limit)]'
is "opt's pair goes from 4 to 10" "$(pair opt 4 --edits 3 | jq -c "$counts")" '[3,4,10,true]'
is "lru's pair goes from 4 to 19" "$(pair lru 4 --edits 3 | jq -c "$counts")" '[3,4,19,true]'
is "compare agrees" "$(faults lru 4 <plain)$(faults lru 4 <edited)" '[4][19]'
is "fwf's pair goes from 4 to 28" "$(pair fwf 4 --edits 3 | jq -c "$counts")" '[3,4,28,true]'
is "lru's at another size" "$(pair lru 33 --edits 7 | jq -c "$counts")" '[7,33,271,true]'
for policy in clock lfu arc lirs; do
	is "$policy is no smoother than lru" "$(pair $policy 5 --edits 4 |
		jq -c '[.edits <= 4, (.results[0] | .faults, .edited_faults)]')" '[true,5,29]'
done

# Two margins are about four standard errors.
while read -r policy limit; do
	is "$policy's pair reaches $limit" "$(pair "$policy" 4 --edits 3 --rounds 40 |
		jq ".edits == 3 and (.results[0] | (.limit - ($limit) | fabs) < 1e-3 and
		    (.change - .limit | fabs) <= 2 * .margin and .margin < 0.25)")" true
done <<'END'
random:eager=1 3 * 5
eoa 3 * (1 + 4 / 7)
smoothed-lru:i=2 3 * (1 + 6 / 5)
END

for k in 2 3 4 5 6 7 14 15 40; do
	read -r _ plain edited < <(pair fifo $k --rounds 1 | jq -r "$counts | @tsv" | cut -f1-3)
	is "k = $k: each round costs fifo 1 fault, or after one edit k" \
		"$(pair fifo $k --rounds 101 | jq -c "$counts | .[:3]")" \
		"[1,$((plain + 100)),$((edited + 100 * k))]"
done

for policy in $(pagelab policies --json | jq -r '.policies[].name | select(. != "opt")'); do
	is "the adversary makes $policy miss every time" \
		"$(pagelab gen adversary --policy "$policy" --capacity 7 -n 700 --seed 5 |
		   results '.[0] | [.faults, .opt_faults <= 7 + 700 / 7]' "$policy" 7 --seed 5)" \
		'[700,true]'
done
is "it follows resizes" "$(pagelab gen adversary --policy arc --capacity 9 -n 900 \
	--resize walk:low=1:every=3 | faults arc 9)" '[900]'

is "lfru has 6 faults at constant capacity" \
	"$(pagelab gen lfru-trap --capacity 6 --rounds 20 --steady | faults lfru 6)" '[6]'
is "and 45 when it drops by a page" \
	"$(pagelab gen lfru-trap --capacity 6 --rounds 20 | faults lfru,lru,opt 6)" '[45,7,7]'

# Lemma 3 promises Phi - 1 + 1/m, where m pages of each phase are new.
while read -r epsilon m phi; do
	is "epsilon = $epsilon: lru's ratio is in [Phi - 1 + 1/m, 2 Phi]" \
		"$(pagelab gen diffuse --capacity 8 --epsilon "$epsilon" -n 2e5 |
		   results ".[0].ratio | . >= 0.98 * ($phi - 1 + 1 / $m) and . <= 2 * $phi" lru 8)" true
done <<'END'
1/8 1 3.5929
1/16 8 1.6004
1/10 2 2.3290
1/2 1 8
END
is "the diffuse adversary aims at any policy" \
	"$(pagelab gen diffuse --policy sieve --capacity 8 -n 2e5 |
	   results '.[0].ratio >= 0.98 * 3.5929' sieve 8)" true
for construction in diffuse diffuse-fifo; do
	is "$construction gives no age a share above epsilon" \
		"$(pagelab gen $construction --capacity 8 -n 2e5 |
		   pagelab analyze - --capacity 8 --json |
		   jq '(.characteristic_vector | max) / .requests < 1 / 8 + 0.003')" true
done
for k in 3 8 20; do
	is "k = $k: on Lemma 4's input fifo and fwf tend to k, and lru does not" \
		"$(pagelab gen diffuse-fifo --capacity $k -n 1e6 |
		   results "map(.ratio > 0.99 * $k and .ratio <= $k)" fifo,fwf,lru $k)" \
		'[true,true,false]'
done

for policy in lru fifo fwf dmark mru lfu mark arc; do
	is "the nemesis costs $policy k(k + 1)/2 a round, and OPT 1" \
		"$(pagelab gen nemesis --policy $policy --capacity 6 --rounds 30 |
		   results '.[0] | [.costs.full, .opt_costs.full.upper]' $policy 6 --sets)" \
		"[$((6 + 30 * 21)),$((6 + 30))]"
done

for policy in lru fifo fwf; do
	is "an area can serve each set of $policy's nemesis in one read" \
		"$(pagelab gen nemesis --policy $policy --capacity 6 | sed 'y/{ }/[,]/' |
		   jq -s 'map(arrays) | length == 120 and all(. == [range(first; last + 1)])')" true
done

for trace in lirs_cpp lirs_multi2; do
	file=${PAGELAB_TRACES-}/$trace.trace.gz
	if [ ! -e "$file" ]; then
		skip "a sequence like $trace" "the public traces are absent"
		continue
	fi
	for k in 16 122; do
		is "a sequence like $trace has its vector, and OPT within Theorem 2 at $k" \
			"$(pagelab gen vector --like "$file" --capacity $k |
			   pagelab analyze - --capacity $k --json |
			   jq -c '[.characteristic_vector, .pages, .faults.opt >= .bounds.opt_lower,
				   .faults.opt <= .bounds.easiest_opt_upper]')" \
			"$(pagelab analyze "$file" --capacity $k --json |
			   jq -c '[.characteristic_vector, .pages, true, true]')"
	done
done
tap_done
