#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Published traces, as published: each is read with no flag, and gives the fault
# counts that libCacheSim gave.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

traces=${PAGELAB_TRACES:-}
[ -f "$traces/counts.tsv" ] || skip_all "no public traces in \$PAGELAB_TRACES"

# summary FILE: its format and number of requests.
summary()
{
	pagelab compare "$traces/$1" --policy fifo --capacity 1 --no-opt --json |
		jq -r '"\(.format) \(.requests)"'
}

# pages_of PROGRAM FILE: the pages in the byte ranges that awk's PROGRAM finds.
pages_of()
{
	zstd -dcf "$traces/$2" | awk -F '[ ,]+' '
		function range(start, size) {
			n += int((start + size - 1) / 4096) - int(start / 4096) + 1
		}
		END { print n }
		'"$1"
}

# The rest of the files are in counts.tsv.
# shellcheck disable=SC2016 # awk's fields
while read -r file format requests; do
	is "$file" "$(summary "$file")" "$format $requests"
done <<EOF
arc_P3.lis.zst arc 3912296
cloudPhysicsIO.csv.zst csv 113872
cloudPhysicsIO.oracleGeneral.bin.zst oracle-general 113872
cloudPhysicsIO.vscsi.zst vscsi $(pages_of 'NR > 1 { range($5 * 512, $4) }' cloudPhysicsIO.csv.zst)
msr_wdev_3.csv msr $(pages_of '{ range($5, $6) }' msr_wdev_3.csv)
lackey_trans.trace lackey $(wc -l <"$traces/lackey_trans.trace")
sample.blkparse.txt blkparse 963
EOF
refuses "raw blktrace data points to blkparse" 1 'blkparse -i -' \
	pagelab compare "$traces/sample.blktrace.0" --capacity 1

# cloud FORM [OPTION...]: the digest of its requests.
cloud()
{
	pagelab convert "$traces/cloudPhysicsIO.$1.zst" "${@:2}" --to refs -o - \
		2>/dev/null | cksum
}

blocks=$({ zstd -dc "$traces/cloudPhysicsIO.txt.zst"; echo; } | cksum)
is "CloudPhysics text" "$(cloud txt)" "$blocks"
is "CloudPhysics csv" "$(cloud csv)" "$blocks"
is "CloudPhysics csv by number" "$(cloud csv --column 5)" "$blocks"
is "CloudPhysics oracleGeneral" "$(cloud oracleGeneral.bin)" "$blocks"
is "CloudPhysics vscsi" "$(cloud vscsi --column lbn)" "$blocks"
ranges=$(cloud vscsi)
unlike "CloudPhysics byte ranges are read" "$ranges" ' 0$'
is "CloudPhysics byte ranges agree" "$(cloud csv --size-column size)" "$ranges"

ids_and_next_uses()
{
	od -An -v -tu4 -w24 | awk '{ print $2, $3, $5, $6 }' | cksum
}

is "our next uses are those of libCacheSim's own file" \
	"$(pagelab convert "$traces/cloudPhysicsIO.txt.zst" --to oracle-general \
		-o - 2>/dev/null | ids_and_next_uses)" \
	"$(zstd -dc "$traces/cloudPhysicsIO.oracleGeneral.bin.zst" | ids_and_next_uses)"

# listed FILE COLUMN: its distinct values in counts.tsv, with commas between.
listed()
{
	awk -v file="$1" -v column="$2" '$1 == file && !seen[$column]++ { print $column }' \
		"$traces/counts.tsv" | paste -sd,
}

# Prints each row that is missing or off.  The papers leave details of four
# policies open, so those may differ by 2%.
mismatches()
{
	pagelab compare "$traces/$1" --policy "$(listed "$1" 3)" \
		--capacity "$(listed "$1" 2)" --json |
	jq -r '.requests as $n | .results[] | [.capacity, .policy, $n, .faults] | @tsv' |
	awk -v file="$1" '
		FILENAME == "-" { requests = $3; faults[$1, $2] = $4; next }
		$1 == file {
			slack = $3 ~ /^(arc|2q|s3fifo|lirs)$/ ? 0.02 * $5 : 0
			got = faults[$2, $3]
			if (requests != $4 || got < $5 - slack || got > $5 + slack)
				print $0 ": got " requests " and " got
		}' - "$traces/counts.tsv"
}

while read -r file; do
	is "counts of $file" "$(mismatches "$file" 2>&1)" ''
done < <(sed 1d "$traces/counts.tsv" | cut -f1 | uniq)

tap_done
