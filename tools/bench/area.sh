#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What an area costs, beside native ext4 in the same boot.
# Documentation/performance.md has the method.
#
#   KERNEL  the guests to boot (default: 6.1 6.12)
#   PARTS   some of: cached recording shadows threads cold growth memory
set -euo pipefail
. "$PAGELAB_SRC/selftests/lib/area.sh"
. "$PAGELAB_SRC/tools/bench/guest.bash"

PARTS=${PARTS:-cached recording shadows threads cold growth memory}
SHADOWS=(fifo clock random mark sieve s3fifo arc lirs)

on_each_kernel PARTS --parallel
cd /scratch

# measure LABEL TEST FILE OTHER [FORMULA]: FORMULA turns the ratio r into a figure.
measure()
{
	area-speed "$2" "$3" "$4" | awk -v label="$1" '{ r = $1
		printf "%-52s %6.3f   (%s us, %s us)\n", label, '"${5:-r}"', $2, $3 }'
}

# area NAME PAGES OPTIONS: an area with a file of that many pages, all a hole.
area()
{
	area_mount "$1" "capacity=$2${3:+,$3}"
	truncate -s $(($2 * 4096)) "$1/file"
}

part_cached()
{
	measure "cached 4 KiB read, area / ext4" cached plain/file native
}

part_recording()
{
	area recorded 1024
	taskset 2 pagelab record recorded -o /scratch/bench.plt 2>/dev/null &
	eventually is_recorded recorded
	measure "recorded / not recorded" cached recorded/file plain/file
	kill $!
	wait $!
	area_unmount recorded
}

part_shadows()
{
	area shadowed 1024 "shadows=$(IFS=+; echo "${SHADOWS[*]}")"
	measure "one more shadow, mean of ${#SHADOWS[@]}" cached shadowed/file \
		plain/file "1 + (r - 1) / ${#SHADOWS[@]}"
	area_unmount shadowed
}

part_threads()
{
	measure "throughput, two threads / one, area" threads plain/file plain/file
	measure "throughput, two threads / one, ext4" threads native native
}

part_cold()
{
	make_file cold.lower/file 16384
	area_mount cold capacity=8M
	measure "throughput of cold 1 MiB reads, area / O_DIRECT" cold cold/file \
		cold.lower/file '1 / r'
	area_unmount cold
}

part_growth()
{
	area large 102400
	truncate -s $((102400 * 4096)) native-large
	measure "cached read at 102,400 pages / at 1,024, area" cached large/file \
		plain/file
	measure "cached read at 102,400 pages / at 1,024, ext4" cached native-large \
		native
	measure "cached read at 102,400 pages, area / ext4" cached large/file \
		native-large
	area_unmount large
	rm native-large
}

# A scan of four times the capacity fills every policy's ghost lists.
part_memory()
{
	local list count

	for list in '' "${SHADOWS[*]}"; do
		area full 10000 "${list:+shadows=${list// /+}}"
		truncate -s $((40000 * 4096)) full/file
		dd if=full/file of=/dev/null bs=1M status=none
		count=$(($(wc -w <<<"$list") + 1))
		printf '%-52s %6d\n' "bytes a page per policy, with $count" \
			$(($(area_get full bookkeeping_bytes) / 10000 / count))
		area_unmount full
	done
}

echo "Linux $(uname -r), $([ "$PAGELAB_EMULATED" = 1 ] && echo emulated || echo KVM)"
area plain 1024
truncate -s $((1024 * 4096)) native
for part in $PARTS; do
	"part_$part"
done
