# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Workloads in a memory cgroup, for benchmarks and tests in the guest.

CGROUP=/sys/fs/cgroup/load

# Switches off what a watch uses: ftrace or, in a kernel without it, kprobes.
PROBE_SWITCH=/proc/sys/kernel/ftrace_enabled
[ -e $PROBE_SWITCH ] || PROBE_SWITCH=/sys/kernel/debug/kprobes/enabled

# calc FORMAT EXPRESSION
calc()
{
	awk "BEGIN { printf \"$1\", ($2) }"
}

# set_mglru on|off
set_mglru()
{
	if [ "$1" = on ]; then echo y; else echo n; fi >/sys/kernel/mm/lru_gen/enabled
}

# new_cgroup MEMORY_MAX FILE: an empty $CGROUP, and nothing of FILE in memory.
new_cgroup()
{
	[ ! -d $CGROUP ] || rmdir $CGROUP
	mkdir $CGROUP
	echo "$1" >$CGROUP/memory.max
	dd if="$2" iflag=nocache count=0 status=none
}

# in_cgroup COMMAND...
in_cgroup()
{
	(echo 0 >$CGROUP/cgroup.procs && exec "$@")
}

# Pages that the disk under /scratch has delivered.
disk_reads()
{
	awk '{ print int($3 / 8) }' "/sys/dev/block/$(mountpoint -d /scratch)/stat"
}

# make_pages FILE PAGES
make_pages()
{
	dd if=/dev/zero of="$1" bs=1M count=$(($2 / 256)) conv=fsync status=none
}

# make_database FILE ROWS: twelve rows to a page.
make_database()
{
	sqlite3 "$1" "CREATE TABLE item (id INTEGER PRIMARY KEY, body BLOB);
		INSERT INTO item SELECT value, zeroblob(320)
			FROM generate_series(1, $2);"
}

# make_keys FILE ROWS LOOKUPS SEED: a database of skewed keys, for lookups().
make_keys()
{
	rm -f "$1"
	pagelab gen zipf --pages "$2" --requests "$3" --seed "$4" |
		awk -v rows="$2" '/^[0-9]/ { print $1 * 2654435761 % rows + 1 }' |
		sqlite3 "$1" 'CREATE TABLE wanted (id INTEGER)' \
			'.import /dev/stdin wanted'
}

# lookups DATABASE KEYS: set the array $load to a command that looks them up.
lookups()
{
	load=(sqlite3 -readonly "$1" "ATTACH '$2' AS keys; PRAGMA cache_size = 64;
		SELECT sum(length(body)) FROM wanted CROSS JOIN item USING (id)")
}

# prepare_advice WORKLOAD PAGES REQUESTS: make /scratch/WORKLOAD and its inputs.
prepare_advice()
{
	local seed

	advice_requests=$3
	if [ "$1" != sqlite ]; then
		make_pages "/scratch/$1" "$2"
		return
	fi
	make_database /scratch/sqlite $(($2 * 12))
	for seed in 1 2 3; do
		make_keys "/dev/shm/keys$seed" $(($2 * 12)) "$3" $seed
	done
}

# advice_load WORKLOAD SEED: set $load.
advice_load()
{
	case $1 in
	sqlite)	lookups /scratch/sqlite "/dev/shm/keys$2" ;;
	skewed)	load=(disk-reads-load /scratch/skewed zipf "$advice_requests" "$2" random) ;;
	*)	load=(disk-reads-load "/scratch/$1" zipf "$advice_requests" "$2") ;;
	esac
}

# record_unlimited WORKLOAD: into WORKLOAD.plt. The run before it puts the program
# itself in memory, as it would be on a machine in use.
record_unlimited()
{
	advice_load "$1" 1
	"${load[0]}" -version >/dev/null 2>&1 || true
	new_cgroup max "/scratch/$1"
	pagelab record --cgroup $CGROUP -o "$1.plt" --json -- "${load[@]}" \
		>/dev/null 2>&1
}

# measure_under WORKLOAD MEMORY_MAX: print the miss ratio, as pages from the disk
# over pages requested, of a run with other keys on a cache that a third filled.
measure_under()
{
	local before requests

	new_cgroup "$2" "/scratch/$1"
	advice_load "$1" 2
	in_cgroup "${load[@]}" >/dev/null
	advice_load "$1" 3
	before=$(disk_reads)
	requests=$(pagelab record --cgroup $CGROUP -o /dev/null --json \
		-- "${load[@]}" 2>/dev/null | jq .requests)
	calc %.4f "($(disk_reads) - $before) / $requests"
}
