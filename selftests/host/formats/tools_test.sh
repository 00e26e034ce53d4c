#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What the real valgrind and fio write, against awk's reckoning of the pages.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

# rows FILE: the format, then "PAGE,[FILE,]OP,JOINED" for each page.  Pages are
# small, so that many requests straddle two.
rows()
{
	pagelab convert "$1" --page-size 64 -o rows.csv --json 2>/dev/null | jq -r .format
	sed -E '1d; s/"//g; s/(,[01]),[0-9]+$/\1/' rows.csv
}

if command -v valgrind >/dev/null; then
	valgrind --tool=lackey --trace-mem=yes --log-file=lackey.log true
	check "valgrind's lackey" cmp <(rows lackey.log) <(awk -F '[ ,]+' '
		function hex(text,    value, i) {
			for (i = 1; i <= length(text); i++)
				value = value * 16 + \
					index("123456789abcdef", substr(text, i, 1))
			return value
		}
		BEGIN { print "lackey" }
		/^(I | [LSM]) / {
			start = hex($(NF - 1))
			first = int(start / 64)
			for (page = first; page * 64 < start + $NF; page++)
				printf "%.0f,%s,%d\n", page,
				       /^ [SM]/ ? "write" : "read", (page > first)
		}' lackey.log)
else
	skip "valgrind's lackey" "valgrind is not installed"
fi

if command -v fio >/dev/null; then
	fio --name=job --nrfiles=3 --size=3M --rw=randrw --bsrange=1k-20k \
		--fsync=64 --randseed=1 --write_iolog=fio.log >/dev/null
	check "fio's iolog" cmp <(rows fio.log) <(awk '
		BEGIN { print "fio" }
		NF >= 4 && $(NF - 2) ~ /^(read|write)$/ {
			first = int($(NF - 1) / 64)
			for (page = first; page * 64 < $(NF - 1) + $NF; page++)
				print page "," $(NF - 3) "," $(NF - 2) "," (page > first)
		}' fio.log)
else
	skip "fio's iolog" "fio is not installed"
fi

tap_done
