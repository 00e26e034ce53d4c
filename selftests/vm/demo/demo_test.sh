#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The demo runs, and prints what the guide says that it prints.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# Of the tables in the guide, the rows of the area and of OPT.
rows()
{
	grep -E '^(area|opt) ' | tr -s ' '
}

run "$PAGELAB_SRC/tools/vm/demo"
is "it succeeds" "$status" 0
diag "$out" "$err"
like "the area shrinks and regrows" "$out" 'capacity 4M.*capacity 1M.*capacity 4M'
like "the replay is exact" "$out" "exactly the kernel's counts"
like "the database is whole" "$out" 'integrity_check on the lower file: ok'
if [[ $(sqlite3 --version) = 3.40.* ]]; then
	is "the counts are the guide's" "$(rows <<<"$out")" \
		"$(rows <"$PAGELAB_SRC/Documentation/live.md")"
else
	skip "the counts are the guide's" "those are from SQLite 3.40"
fi
check "it leaves a recording and a report" \
	test -s "$PAGELAB_BUILD/demo/sqlite.plt" -a -s "$PAGELAB_BUILD/demo/report.html"
tap_done
