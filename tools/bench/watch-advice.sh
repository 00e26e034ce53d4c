#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Does the advice hold? Record a workload without a limit, apply the memory.max
# that pagelab advise gives, run it anew, and count what the disk delivers.
#
#   KERNEL     default: 6.1 6.12
#   WORKLOADS  skewed reads without readahead, the same with it, and SQLite
#   TARGETS    miss ratios to ask for
set -euo pipefail
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"
. "$PAGELAB_SRC/tools/bench/guest.bash"

WORKLOADS=${WORKLOADS:-skewed skewed-readahead sqlite}
TARGETS=${TARGETS:-0.1 0.2}
PAGES=6144
REQUESTS=50000
ROW='%-7s %-17s %-6s %10s %10s %9s %8s\n'

on_each_kernel WORKLOADS TARGETS
cd /dev/shm

# shellcheck disable=SC2059
printf "$ROW" kernel workload MGLRU memory.max predicted measured error
for workload in $WORKLOADS; do
	prepare_advice "$workload" $PAGES $REQUESTS
	record_unlimited "$workload"
	for target in $TARGETS; do
		pagelab advise "$workload.plt" --miss-ratio "$target" --json >advice
		limit=$(jq .memory_max advice)
		predicted=$(jq .miss_ratio advice)
		for mglru in off on; do
			set_mglru $mglru
			measured=$(measure_under "$workload" "$limit")
			# shellcheck disable=SC2059
			printf "$ROW" "$PAGELAB_KERNEL" "$workload" $mglru \
				"$(calc %.1fM "$limit / 2^20")" \
				"$(calc %.4f "$predicted")" "$measured" \
				"$(calc %+.1f%% "100 * ($measured / $predicted - 1)")"
		done
	done
done
