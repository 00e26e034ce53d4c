#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# pagelab analyze, on strings worked by hand.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# analyze STRING JQ-FILTER [OPTION]...
analyze()
{
	pagelab analyze - --format refs --json "${@:3}" <<<"$1" | jq -c "$2"
}

belady='1 2 3 4 1 2 5 1 2 3 4 5'

is "the characteristic vector" "$(analyze "$belady" .characteristic_vector)" '[0,0,2,2,3]'
is "observed faults" "$(analyze "$belady" '.faults | [.opt, .lru, .fifo]' --capacity 3)" '[7,10,9]'
# 1 2 3 | 4 1 2 | 5 1 2 | 3 4 5
is "phases" "$(analyze "$belady" '[.phases[]]' --capacity 3)" '[4,4,4]'
# 3 + 2 * 1/2 + x meets 5 + 3 - x at x = 2 hits of age 4.
is "bounds on OPT" \
	"$(analyze "$belady" '.bounds | [.lru_faults, .opt_lower, .lambda, .easiest_opt_upper]' --capacity 3)" \
	'[10,6,4,10]'
is "Phi for a given epsilon" \
	"$(analyze "$belady" .diffuse.phi --capacity 8 --epsilon 1/16)" 1.6004
is "epsilon is else the hottest page's share" "$(analyze "$belady" .diffuse.epsilon)" 0.25
is "one page, where every bound is met" \
	"$(analyze 'a a a' '[.capacity, .bounds.opt_lower, .ratios.fwf, .resizes.rho]')" '[1,1,1,1]'

# Both fault on a b c d, and on c d after the shrink. OPT has 3 pages, then 1.
resized='@capacity 6
a b c d a b
@capacity 2
b c d'
is "an OPT with half of each capacity" \
	"$(analyze "$resized" '.resizes | [.h, .k, .least_capacity, .rho, .faults.lru, .faults.opt]')" \
	'[3,6,2,1.6667,6,6]'
is "a dropped page returns as a new one" \
	"$(analyze $'a b\n@drop a\na b' '[.characteristic_vector, (.notes | length)]')" '[[0,1,0],1]'

like "the table sets bounds beside what was observed" \
	"$(pagelab analyze - --capacity 3 <<<"$belady")" \
	"OPT's faults +7 +at least 6 .*evictions +4 +2 to 4.*Phi = .*rho\(h,k\)"

echo "$belady" >belady
refuses "epsilon above 1" 2 '--epsilon: .*up to 1' pagelab analyze belady --epsilon 2
refuses "epsilon of 0" 2 '--epsilon: .*above 0' pagelab analyze belady --epsilon 0
refuses "h above k" 2 'must not be above' pagelab analyze belady --capacity 3 --opt-capacity 4
refuses "no requests" 1 'no requests' pagelab analyze - --format refs <<<'@capacity 3'

tap_done
