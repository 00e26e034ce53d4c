#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The advice holds: under the advised limit, the disk delivers the predicted
# share of the pages. tools/bench/watch-advice.sh does this at a larger scale.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"

mglru_was=$(</sys/kernel/mm/lru_gen/enabled)

# holds WORKLOAD TARGET REQUESTS
holds()
{
	local limit predicted measured mglru

	prepare_advice "$1" 6144 "$3"
	record_unlimited "$1"
	read -r limit predicted < <(pagelab advise "$1.plt" --miss-ratio "$2" --json |
		jq -r '"\(.memory_max) \(.miss_ratio)"')
	for mglru in off on; do
		set_mglru $mglru
		measured=$(measure_under "$1" "$limit")
		diag "memory.max $limit: predicted $predicted, measured $measured"
		is "$1, MGLRU $mglru: within 15%" \
			"$(calc %d "($measured / $predicted - 1)^2 <= 0.15^2")" 1
	done
}

holds skewed 0.2 15000
holds sqlite 0.52 15000

echo "$mglru_was" >/sys/kernel/mm/lru_gen/enabled
rmdir $CGROUP
rm /dev/shm/keys?
tap_done
