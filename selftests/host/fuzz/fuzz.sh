#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# fuzz.sh TARGET DIR [LIBFUZZER-OPTION...]: seed DIR/TARGET from the samples and
# fuzz there.  An input that fails is left in DIR.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
data=$here/../formats/data
target=$1 corpus=$2/$1

# convert FORMAT: each sample, in that format.
convert()
{
	local sample

	for sample in "$data"/*; do
		"$PAGELAB_BUILD/pagelab" convert "$sample" --to "$1" \
			-o "$corpus/${sample##*/}.$1" >/dev/null 2>&1
	done
}

# A read of two sectors, in each version.
vscsi()
{
	local zeros='\x00\x00\x00\x00\x00\x00\x00'

	printf '%b' "\x01\x00\x00\x00\x00\x04\x00\x00\x01\x00\x00\x00\x28\x00\x00\x01\x07$zeros\x01$zeros" >"$corpus/1"
	printf '%b' "\x28\x00\x00\x02\x01\x00\x00\x00\x00\x04\x00\x00\x01\x00\x00\x00\x07$zeros\x01$zeros\x01$zeros" >"$corpus/2"
}

# The one block of a small recording lies after 36 bytes, and before 20.
events()
{
	local file

	convert plt
	for file in "$corpus"/*.plt; do
		tail -c +37 "$file" | head -c -20 | zstd -d >"${file%.plt}"
		rm "$file"
	done
}

packed()
{
	gzip -n <"$data/refs.txt" >"$corpus/refs.gz"
	xz -0 <"$data/arc.lis" >"$corpus/arc.xz"
	zstd <"$data/msr.csv" >"$corpus/msr.zst"
	iconv -t UTF-16 <"$data/pages.csv" >"$corpus/pages.utf16"
}

mkdir -p "$corpus"
case $target in
plt | oracle-general) convert "$target" ;;
vscsi | events) "$target" ;;
csv) cp "$data"/*.?sv "$corpus"; convert csv ;;
refs) cp "$data"/{refs,lirs}.txt "$corpus"; convert refs ;;
detect) cp "$data"/* "$corpus"; packed; vscsi; convert oracle-general ;;
*) cp "$data/$target".* "$corpus" ;;
esac

exec "$PAGELAB_BUILD/fuzz/fuzz-$target" "$corpus" -dict="$here/words.dict" \
	-artifact_prefix="$corpus-" -max_len=2048 -timeout=60 \
	-rss_limit_mb=4096 "${@:3}"
