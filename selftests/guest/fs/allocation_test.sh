#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Allocation failures unwind.  KASAN, lockdep and kmemleak are the judges too.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

[ -e /proc/self/fail-nth ] ||
	skip_all "this kernel has no fault injection; make check-debug runs this"

for kind in failslab fail_page_alloc; do
	echo N >/sys/kernel/debug/$kind/ignore-gfp-wait
	echo 0 >/sys/kernel/debug/$kind/verbose
done
echo N >/sys/kernel/debug/fail_page_alloc/ignore-gfp-highmem
echo 0 >/sys/kernel/debug/fail_page_alloc/min-order

run fail-nth
like "the area survives a hundred failures or more" "$status $out$err" '^0 [0-9]{3,}$'
diag "$out failures injected"
is "and is gone afterwards" "$(ls /sys/fs/pagelab)" ''
tap_done
