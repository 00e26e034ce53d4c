#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pagelab list, stat and set.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

nobody()
{
	setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
}

run pagelab list --json
is "no areas are an empty list" "$(jq -c . <<<"$out")" '{"areas":[]}'

make_file /scratch/db.lower/data 40
area_mount db capacity=16,shadows=fifo+fwf,seed=5
area_mount cache capacity=1M,policy=clock,sets
cat /scratch/db/data >/dev/null

run pagelab list
like "list has a line for each area, by name" "$out" \
	'cache +clock +0 +1M +0 +0 +/scratch/cache.lower
db +lru +64K +64K +40 +40 +/scratch/db.lower'
run nobody pagelab list --json
is "anybody may list" "$(jq -c '[.areas[] | [.name, .sets]]' <<<"$out")" \
	'[["cache",true],["db",false]]'

run pagelab stat db --json
is "stat has the settings and counters" \
	"$(jq -c '[.policy, .shadows, .seed, .capacity_pages, .capacity_bytes,
		   .resident_pages, .requests, .hits, .faults, .evictions,
		   .lower_reads, .policies[2]]' <<<"$out")" \
	'["lru",["fifo","fwf"],5,16,65536,16,40,0,40,24,40,{"policy":"fwf","active":false,"requests":40,"faults":40}]'
run pagelab stat /scratch/db/data
like "a path on an area names it" "$out" \
	'^area +db.*capacity +16 pages \(64K\).*fifo +shadow +40 +40 +100.0%'
refuses "an unknown area" 1 'no area "nonesuch"' pagelab stat nonesuch
refuses "a path on no area" 1 'neither' pagelab stat /scratch/db.lower

run pagelab set db policy=FIFO shadows=mark,clock:insert=0 capacity=32K window=4
is "set is silent" "$status:$out$err" 0:
is "and applies every setting" \
	"$(cd /sys/fs/pagelab/db && cat policy shadows resident_pages mmap_window | xargs)" \
	"fifo mark,clock:insert=0 8 4"
run pagelab set db shadows= capacity_bytes=8192 --json
is "set --json shows the result" \
	"$(jq -c '[.shadows, .capacity_pages]' <<<"$out")" '[[],2]'

refuses "an unknown policy" 2 'db: unknown policy "nonesuch"' \
	pagelab set db capacity=9 policy=nonesuch
refuses "opt" 2 'must know the future' pagelab set db policy=opt
refuses "a bad size" 2 '"lots" is not a size' \
	pagelab set db policy=lru capacity=lots
refuses "an unknown key" 2 'colour=red: give policy=' pagelab set db colour=red
refuses "a user who is not root" 1 'CAP_SYS_ADMIN; use sudo' \
	nobody pagelab set db capacity=9
is "refusals change nothing" \
	"$(area_get db policy) $(area_get db capacity_pages)" "fifo 2"
tap_done
