#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What a watch adds to a cached 4 KiB read. The median batch shows the cost of
# the probe; the mean also suffers if the worker and the recorder find no idle
# core. The cases take turns, and each figure is the median of the rounds.
#
#   KERNEL   default: 6.1 6.12
#   ROUNDS   default: 7
set -euo pipefail
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"
. "$PAGELAB_SRC/tools/bench/guest.bash"

ROUNDS=${ROUNDS:-7}
FILE=/scratch/pages
READER=(taskset 1 watch-reads "$FILE")

# The recorder needs a CPU of its own. The other CPU is idle while probes are set.
on_each_kernel ROUNDS --parallel
cd /dev/shm

# under_watch OPTION... -- COMMAND...: a figure from a recording with gaps is void.
under_watch()
{
	taskset 2 pagelab record --cgroup $CGROUP -o /scratch/reads.plt "$@" 2>log
	! grep gaps log >&2
}

median()
{
	sort -g | sed -n "$(((ROUNDS + 1) / 2))p"
}

make_pages $FILE 256
new_cgroup max $FILE
mkdir -p /sys/fs/cgroup/neighbour
for ((round = 0; round < ROUNDS; round++)); do
	in_cgroup "${READER[@]}" >>unwatched
	under_watch -- "${READER[@]}" >>watched
	under_watch --sample 0.01 -- "${READER[@]}" >>sampled
	under_watch -- sh -c 'echo 0 >/sys/fs/cgroup/neighbour/cgroup.procs; exec "$@"' \
		- "${READER[@]}" >>neighbour
done

# overhead CASE FIELD
overhead()
{
	paste "$1" unwatched | awk -v n="$2" '{ print 100 * ($n / $(n + 2) - 1) }' |
		median | xargs printf %+.1f%%
}

echo "Linux $PAGELAB_KERNEL: a cached read takes $(cut -d' ' -f1 unwatched | median) ns unwatched"
printf '  %-10s %8s %8s\n' '' median mean
for case in watched sampled neighbour; do
	printf '  %-10s %8s %8s\n' $case "$(overhead $case 1)" "$(overhead $case 2)"
done
