#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The text of pagelab export, judged by Prometheus's own promtool.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# Debian ships it with the server, which installing would start; so only unpack.
fetch_promtool()
{
	refresh_lists
	unpack prometheus
}

find_promtool()
{
	command -v promtool && return
	. "$PAGELAB_SRC/tools/vm/lib.sh"
	echo "$(cached prometheus fetch_promtool)/usr/bin/promtool"
}

has()
{
	grep -Fx "$1" out.prom
}

odd-areas >out.prom
check "sizes are in bytes" has 'pagelab_capacity_bytes{area="db"} 4398046511104'
check "counters are counters" has '# TYPE pagelab_faults_total counter'
check "a policy may have two roles" \
	has 'pagelab_policy_faults_total{area="db",policy="lru",role="shadow"} 4'
check "labels are escaped, and UTF-8" \
	has 'pagelab_area_info{area="odd",lower="/a\"b\\c\nd�/café",policy="fifo"} 1'
is "no series comes twice" "$(grep -v '^#' out.prom | sed 's/ [0-9]*$//' | sort | uniq -d)" ""

promtool=$(find_promtool)
if [ -x "$promtool" ]; then
	run "$promtool" check metrics <out.prom
	is "promtool has no complaint" "$status:$out$err" 0:
	run "$promtool" check metrics < <(sed 's/\\"/"/' out.prom)
	is "as it would have without the escapes" "$status" 1
else
	skip "promtool" "it is not on PATH, and apt cannot download it"
fi
tap_done
