#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A real program: SQLite's faults replay exactly, and its database stays whole.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# workload PRAGMAS
workload()
{
	cat <<-EOT
	$1
	PRAGMA cache_size = 8;
	CREATE TABLE t (id INTEGER PRIMARY KEY, key INTEGER, text TEXT);
	INSERT INTO t SELECT value, value * 7919 % 2003, printf('%.200c', 'x')
	FROM generate_series(1, 2000);
	CREATE INDEX by_key ON t (key);
	.shell pagelab set \$PAGELAB_AREA capacity=12 policy=random
	SELECT sum(length(text)) FROM t WHERE key < 300;
	DELETE FROM t WHERE id % 2;
	.shell pagelab set \$PAGELAB_AREA capacity=40 policy=clock
	VACUUM;
	SELECT count(*) FROM t;
	EOT
}

# try NAME PRAGMAS
try()
{
	local db=/scratch/$1/test.db

	mkdir "${db%/*}"
	run pagelab run --capacity 32 --dir "${db%/*}" --json -- \
		sqlite3 -bail "$db" < <(workload "$2")
	like "$1: the queries give the right answers" "$status $err" \
		'^0 .*59400.1000$'
	check "$1: the faults replay exactly, and OPT has no more" jq -e '
		.live.faults > .pages and .live.faults == .live.replayed_faults and
		all(.results[]; .opt_faults <= .faults)' <<<"$out"
	is "$1: the lower file is whole" \
		"$(sqlite3 "$db" 'PRAGMA integrity_check; SELECT sum(id) FROM t' | xargs)" \
		"ok 1001000"
}

try journal ''
try mapped-wal 'PRAGMA journal_mode = WAL; PRAGMA mmap_size = 100000000;'
tap_done
