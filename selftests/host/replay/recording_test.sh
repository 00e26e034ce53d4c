#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# compare on recordings of an area, made from text with counts worked by hand.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

data=$PAGELAB_SRC/selftests/host/replay/data

# edited SED-SCRIPT JQ-FILTER [OPTION]...: compare on v1.txt, changed.
edited()
{
	sed -e "$1" "$data/v1.txt" | plt-from-text >t.plt
	pagelab compare t.plt --json "${@:3}" 2>stderr | jq -c "$2"
}

live='.live | [.faults, .replayed_faults, .status]'
members='[.live.policies[] | [.policy, .faults, .replayed_faults]]'

run pagelab compare "$data/v1.plt" --json
is "version 1 is readable" "$status $err" "0 "
is "it holds what its text says" "$(jq -c 'del(.trace)' <<<"$out")" \
	"$(edited '' 'del(.trace)')"
is "requests and pages" "$(jq -c '[.requests, .pages]' <<<"$out")" '[7,4]'
is "the replay is exact" "$(jq -c "$live" <<<"$out")" '[5,5,"exact"]'
is "and so for each policy" "$(jq -c "$members" <<<"$out")" \
	'[["clock",1,1],["fifo",3,3]]'
is "its own policies come first, under its own history and seed" \
	"$(jq -c '[.seed, .resizes, (.results[:3][] | [.policy, .capacity, .faults, .opt_faults])]' <<<"$out")" \
	'[5,{"least":1,"most":3},["lru",3,5,3],["fifo",3,3,3],["clock",3,3,3]]'
is "--capacity replaces the history, and live stays" \
	"$(edited '' '[.results[0].faults, .resizes, .live.status]' --capacity 9 --policy lru)" \
	'[3,null,"exact"]'
like "the table says so" "$(pagelab compare - <"$data/v1.plt")" \
	'area +7 +5 +5.*shadow fifo +7 +3 +3.*exactly'

# Two runs of one workload in the kernel, with every policy. A change to any
# decision would break the replay of what users have recorded.
exact='[.live.status, .live.faults, ([.live.policies[] | select(.faults == .replayed_faults)] | length)]'
kept()
{
	pagelab compare "$1" --json --policy auto,auto:limit=2048 |
		jq -c "$exact + [.live.policies[0].policy, .results[].faults]"
}
is "every policy decides as it did in the kernel" "$(kept "$data/v1-limit.plt")" \
	'["exact",9699,23,"auto",9699,9542]'
is "as does auto from a module that gave its risk no limit" \
	"$(kept "$data/v1-no-limit.plt")" '["exact",9542,23,"auto",9699,9542]'
pagelab convert "$data/v1-no-limit.plt" --to plt -o copy.plt >/dev/null
is "and in a copy of that" "$(kept copy.plt)" "$(kept "$data/v1-no-limit.plt")"

is "a wrong total is a mismatch" "$(edited '/^END/s/value=5/value=6/' "$live")" \
	'[6,5,"mismatch"]'
like "which stderr says" "$(<stderr)" 'MISMATCH.*6 faults.*gives 5'
like "and the table" "$(pagelab compare t.plt 2>/dev/null)" 'MISMATCH.*DIFFERS'
is "a wrong shadow is a mismatch" \
	"$(edited '/^MEMBER.*fifo/s/value=3/value=4/' "$live")" '[5,5,"mismatch"]'
is "a gap is said" \
	"$(edited 's/^FLUSH/LOST value=17/' '[.lost_events, .live.status, (.warnings | length)]')" \
	'[17,"gaps",1]'
like "on stderr too" "$(<stderr)" '17 events were lost'

is "an unknown shadow is left out" "$(edited 's/fifo$/mine/' "[($live), $members]")" \
	'[[5,5,"exact"],[["clock",1,1],["mine",3,null]]]'
is "an unknown active policy is not fatal" \
	"$(edited 's/clock/mine/' "[($live), .results[0].faults]")" \
	'[[5,null,"unavailable"],5]'
like "and is named" "$(<stderr)" 'unknown policy "mine".*--plugin'

head -c -30 "$data/v1.plt" >cut.plt
run pagelab compare cut.plt --json
is "a cut recording gives its whole blocks" \
	"$status $(jq -c "[.requests, .cut_off, ($live)]" <<<"$out")" \
	'0 [3,true,[2,2,"exact"]]'
like "with a warning" "$err" 'cut off'
pagelab convert cut.plt --to plt -o again.plt 2>/dev/null
is "that outlives a copy" "$(pagelab compare again.plt --json 2>/dev/null | jq .cut_off)" true
cat "$data/v1.plt" "$data/v1.plt" >twice.plt
refuses "two recordings in one file" 1 'follows the end' pagelab compare twice.plt

for edit in '/^START/d' '/^CONFIG value=3/d' 's/^FLUSH/START count=4096/' \
	's/^FLUSH/RESIDENT count=1/' '/^RESIDENT/s/count=2/count=4000000000/' \
	'/time=400/s/count=2/count=4000000000/' '/time=600/s/value=1/value=0/' \
	'/time=400/s/index=2/index=0xffffffffffffffff/'; do
	sed -e "$edit" "$data/v1.txt" | plt-from-text >bad.plt
	refuses "nonsense is refused: $edit" 1 'bad.plt: event [0-9]+' \
		pagelab compare bad.plt
done

# In two frames, lru lets page 1 go for page 0 unless they are one set.
calls()
{
	plt-from-text <<-EOF | pagelab compare - --json --policy lru "${@:3}" | jq -c '[.sets, .results[0].faults, .live.replayed_faults]'
	START count=4096 flags=$1
	CONFIG value=2 text=lru
	RESIDENT index=1 count=2
	$2
	END
	EOF
} 2>/dev/null
split=$'REQUEST count=1\nREQUEST index=1 count=1 flags=4'
is "pages are served one by one" "$(calls 0 "$split")" '[false,2,2]'
is "--sets joins a system call's events" "$(calls 0 "$split" --sets)" '[true,1,2]'
is "an area in sets is replayed in sets" "$(calls 1 'REQUEST count=2')" '[true,1,1]'
is "each event of it being one" "$(calls 1 "$split")" '[true,2,2]'

tap_done
