#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab record --cgroup as an operator uses it, and as things go wrong.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"

FILE=/scratch/pages
make_pages $FILE 1280

probes()
{
	cat /sys/kernel/debug/{tracing/enabled_functions,kprobes/list} 2>/dev/null |
		grep -c 'filemap_read'
}

# start_recorder FILE: in the background, as $recorder.
start_recorder()
{
	pagelab record --cgroup load -o "$1" 2>"$1.err" &
	recorder=$!
	eventually test -s "$1" || bail_out "the recorder does not start: $(<"$1.err")"
}

# The programs are not on that disk, so they are loaded at another's expense.
cat "$(type -P sh)" "$(type -P sleep)" "$(type -P disk-reads-load)" >/dev/null
sh -c "cat /proc/self/cgroup; sleep 0.01; disk-reads-load $FILE loop 1 1" >/dev/null

# A loop that does not fit, on a cache that is warm, with a limit that changes.
new_cgroup 4M $FILE
in_cgroup disk-reads-load $FILE loop 1280 1
before=$(disk_reads)
run pagelab record --cgroup $CGROUP -o loop.plt -- sh -c "
	cat /proc/self/cgroup
	disk-reads-load $FILE loop 2560 1
	echo 8M >$CGROUP/memory.max
	sleep 0.5
	disk-reads-load $FILE loop 2560 1"
reads=$(($(disk_reads) - before))
is "COMMAND starts in the cgroup" "$status $out" "0 0::/load"
pagelab compare loop.plt --policy lru --json >loop.json 2>/dev/null
is "what the kernel fetched is what the disk delivered" \
	"$(jq '.cgroup | .demand_fetches + .readahead_fetches' loop.json)" $reads
check "the kernel has a row, and no fewer faults than OPT" \
	jq -e '.results[] | select(.policy == "kernel") | .ratio >= 1' loop.json
check "the capacity follows the limit, less other memory" \
	jq -e '.resizes.least < 1024 and .resizes.most > 1800 and .resizes.most < 2048' loop.json
run pagelab compare loop.plt
like "policies start from the kernel's pages" "$out" '[0-9]{3} pages were resident'
like "the result says what was not seen" "$out" 'hits on mapped pages.*anonymous memory'

is "there are no probes without a watch" "$(probes)" 0
start_recorder removed.plt
is "there are with one" "$(probes)" 1
refuses "the module stays while it watches" 1 'in use' rmmod pagelab
in_cgroup disk-reads-load $FILE loop 100 1
rmdir $CGROUP
wait $recorder
like "removing the cgroup ends the recording" "$? $(<removed.plt.err)" '^0 .*was removed'
run pagelab compare removed.plt --json
check "and leaves it whole" jq -e '.requests >= 100 and .cut_off == false' <<<"$out"

new_cgroup 4M $FILE
start_recorder killed.plt
(echo 0 >$CGROUP/cgroup.procs && exec disk-reads-load $FILE loop 1000000000 1) &
workload=$!
eventually pagelab compare killed.plt --policy lru &>/dev/null
{ kill -KILL $recorder && wait $recorder; } 2>/dev/null
is "a killed recorder leaves no probes" "$(probes)" 0
check "the workload goes on" kill $workload
wait $workload
run pagelab compare killed.plt --policy lru
like "what was recorded can be read" "$status $out" '^0 .*cut off'

# refuses_cgroup NAME REGEX PATH
refuses_cgroup()
{
	refuses "$1" 1 "$2" pagelab record --cgroup "$3" -o refused.plt -- true
}

refuses_cgroup "a cgroup that is not there" 'no such cgroup' nowhere
refuses_cgroup "a folder that is no cgroup" 'no such cgroup' /scratch
mkdir $CGROUP/below
refuses_cgroup "no memory controller" '\+memory' load/below
echo +memory >$CGROUP/cgroup.subtree_control
refuses "a cgroup that may hold no process" 126 'name a cgroup below' \
	pagelab record --cgroup load -o refused.plt -- true
rmdir $CGROUP/below

mkdir v1
# shellcheck disable=SC2016
refuses "a directory of cgroup v1, and a system with no other" 1 \
	'is in cgroup v1.*has only cgroup v1' unshare -m sh -c '
	mount -t cgroup -o none,name=old none v1 && umount /sys/fs/cgroup || exit 3
	for path in v1 load; do pagelab record --cgroup $path -o refused.plt; done'

echo 0 >"$PROBE_SWITCH"
refuses_cgroup "a probe that cannot attach" "probe on filemap_read.*${PROBE_SWITCH##*/}" load
echo 1 >"$PROBE_SWITCH"

rmdir $CGROUP
check "the module unloads afterwards" sh -c 'rmmod pagelab && modprobe pagelab'
tap_done
