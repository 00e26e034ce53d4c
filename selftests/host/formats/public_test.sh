#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Published traces, as published: each is read with no flag, and has the requests
# that libCacheSim found.  policy/public_test.sh holds the faults against its.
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
while read -r file requests; do
	like "$file has libCacheSim's requests" "$(summary "$file")" " $requests\$"
done < <(sed 1d "$traces/counts.tsv" | cut -f1,4 | uniq)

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

tap_done
