#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Pages that the disk delivers, with equal memory for the cache and from a cold
# start: the stock page cache in a cgroup, areas, and the least that OPT needs.
#
#   KERNEL     default: 6.1 6.12
#   WORKLOADS  some of: loop scans sqlite
#   POLICIES   of the areas
set -euo pipefail
. "$PAGELAB_SRC/selftests/lib/cgroup.sh"
. "$PAGELAB_SRC/tools/bench/guest.bash"

WORKLOADS=${WORKLOADS:-loop scans sqlite}
POLICIES=${POLICIES:-lru arc s3fifo lirs}
CACHE=2048 # pages
LOWER=/scratch/lower
AREA=/scratch/area

on_each_kernel WORKLOADS POLICIES
cd /dev/shm
mkdir -p $LOWER $AREA

prepare()
{
	case $1 in
	loop)	make_pages $LOWER/loop $((CACHE * 5 / 4)) ;;
	scans)	make_pages $LOWER/scans $((CACHE * 8)) ;;
	sqlite)	make_database $LOWER/sqlite $((CACHE * 4 * 12))
		make_keys keys $((CACHE * 4 * 12)) 50000 1 ;;
	esac
}

# choose_load WORKLOAD DIR: set $load. In "scans", random reads of a hot set of
# 3/4 of the cache take turns with scans of 5/4 of it.
choose_load()
{
	local hot=uniform:first=0:pages=$((CACHE * 3 / 4)):requests=$((CACHE * 3))
	local scan=scan:first=$CACHE:requests=$((CACHE * 5 / 4))

	case $1 in
	loop)	load=(disk-reads-load "$2/loop" loop:first=0 $((15 * CACHE * 5 / 4)) 1) ;;
	scans)	load=(disk-reads-load "$2/scans" "$hot,$scan" $((5 * CACHE * 17 / 4)) 1) ;;
	sqlite)	lookups "$2/sqlite" /dev/shm/keys ;;
	esac
}

# counting COMMAND...: print the pages that the disk delivers meanwhile.
counting()
{
	local before

	before=$(disk_reads)
	"$@" >/dev/null 2>log || { cat log >&2; return 1; }
	echo $(($(disk_reads) - before))
}

# stock_limit WORKLOAD: the memory.max that leaves $CACHE pages for files. A run
# without a limit shows how much else there is.
stock_limit()
{
	new_cgroup max "$LOWER/$1"
	pagelab record --cgroup $CGROUP -o stock.plt -- "${load[@]}" >/dev/null 2>&1
	pagelab compare stock.plt --policy lru --capacity 1 --json 2>/dev/null |
		jq "($CACHE + .cgroup.peak_anon_pages + .cgroup.peak_kernel_pages) * .page_size"
}

# row NAME READS
row()
{
	printf '  %-22s %8d %9s %8s\n' "$1" "$2" \
		"$(calc %.1f%% "100 * $2 / $requests")" "$(calc %.2f "$2 / $opt")"
}

compare_on()
{
	local limit mglru policy name names=() reads=()

	choose_load "$1" $LOWER
	limit=$(stock_limit "$1")
	for mglru in off on; do
		set_mglru $mglru
		new_cgroup "$limit" "$LOWER/$1"
		names+=("stock, MGLRU $mglru")
		reads+=("$(counting in_cgroup "${load[@]}")")
	done

	choose_load "$1" $AREA
	for policy in $POLICIES; do
		new_cgroup max "$LOWER/$1"
		mount -t pagelab -o "name=bench,policy=$policy,capacity=$CACHE" $LOWER $AREA
		names+=("area, $policy")
		reads+=("$(counting pagelab record bench -o area.plt -- "${load[@]}")")
		umount $AREA
	done

	pagelab compare area.plt --policy opt --json >opt.json
	requests=$(jq .requests opt.json)
	opt=$(jq '.results[0].faults' opt.json)
	echo "Linux $PAGELAB_KERNEL, $1: $requests requests, $CACHE pages of cache"
	printf '  %-22s %8s %9s %8s\n' '' reads 'of those' 'vs OPT'
	for name in "${!names[@]}"; do
		row "${names[name]}" "${reads[name]}"
	done
	row OPT "$opt"
}

for workload in $WORKLOADS; do
	prepare "$workload"
	compare_on "$workload"
done
