#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Other people's programs check their own data on an area: first on a steady
# one, then while it is resized and switched.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/guest/fs/churn.sh"

run_fio()
{
	fio --directory="$work" --size=512k --bsrange=512-32k --rw=randwrite \
		--verify=crc32c --verify_fatal=1 --verify_state_save=0 --randseed=1 \
		--name=psync --ioengine=psync \
		--name=mmap --ioengine=mmap --bsrange=4k-32k \
		--name=io_uring --ioengine=io_uring --iodepth=8 --bsrange=4k-4k
}

run_stress_ng()
{
	stress-ng --temp-path "$work" --verify --timeout 200 \
		--hdd 1 --hdd-bytes 1M --hdd-ops 40 --hdd-opts wr-rnd,rd-rnd \
		--mmap 1 --mmap-file --mmap-bytes 256K --mmap-ops 2 \
		--msync 1 --msync-bytes 1M --msync-ops 20 \
		--fallocate 1 --fallocate-bytes 1M --fallocate-ops 2 \
		--rename 1 --rename-ops 40
}

run_sqlite()
{
	local i pids=() setup='PRAGMA mmap_size = 1000000000; PRAGMA busy_timeout = 200000;'

	sqlite3 "$work/db" "PRAGMA journal_mode = WAL; CREATE TABLE t(k, v); CREATE INDEX i ON t(k);"
	for i in 1 2; do
		sqlite3 "$work/db" "$setup
			INSERT INTO t SELECT random(), zeroblob(700) FROM generate_series(1, 300);
			UPDATE t SET v = randomblob(900) WHERE rowid % 7 = $i;
			PRAGMA wal_checkpoint;" &
		pids+=($!)
	done
	wait "${pids[0]}"
	wait "${pids[1]}"
	database_is_whole "$work/db" "$setup"
}

database_is_whole()
{
	[[ $(sqlite3 "$1" "$2 PRAGMA integrity_check; SELECT count(*) FROM t") = *$'ok\n600' ]]
}

run_git()
{
	git clone -q --no-local origin "$work/clone"
	git -C "$work/clone" fsck --full --strict
	[ -z "$(git -C "$work/clone" status --porcelain)" ]
}

run_compiler()
{
	echo 'int puts(const char *); int main(void) { puts("built"); }' >"$work/hello.c"
	TMPDIR=$work cc "$work/hello.c" -o "$work/hello"
	[ "$("$work/hello")" = built ]
}

run_all()
{
	local program

	work=/scratch/a/$1
	mkdir "$work"
	for program in fio stress_ng sqlite git compiler; do
		check "$1: $program" "run_$program"
	done
}

lower_is_whole()
{
	database_is_whole "/scratch/a.lower/$1/db" ''
	diff -r -x .git origin "/scratch/a.lower/$1/clone"
	[ "$("/scratch/a.lower/$1/hello")" = built ]
}

git init -q origin
cp "$PAGELAB_SRC"/module/engine/*.c origin
git -C origin add .
git -C origin -c user.name=test -c user.email=test@localhost commit -qm files

area_mount a capacity=64
run_all steady
start_churn 1
run_all changing
stop_churn changing
area_unmount a
check "steady: the lower files are whole" lower_is_whole steady
check "changing: the lower files are whole" lower_is_whole changing
tap_done
