#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Policies in modules of their own: the example, and one that misbehaves.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

pagelab gen zipf:pages=60+loop:pages=30 --requests 600 -o trace
refuses "an unloaded plug-in is unknown" 32 . area_mount a policy=slru,capacity=16
insmod "$PAGELAB_MODULES/slru.ko" || bail_out "cannot load slru.ko"
is "pagelab policies lists it" \
	"$(pagelab policies slru --json |
		jq -c '.policies[] | [.plugin, .offline, .live, .parameters[0].default]')" \
	'[true,false,true,80]'

area_mount a policy=slru,shadows=slru:kept=30,capacity=16 || bail_out "cannot mount"
like "and so does sysfs" "$(area_get a available_policies)" slru
pagelab play trace /scratch/a >/dev/null 2>&1
is "the kernel counts what the shared object does, in either role" \
	"$(area_get a stats/faults) $(area_get a policies/slru:kept=30/faults)" \
	"$(pagelab compare trace --plugin "$PAGELAB_BUILD/plugins/slru.so" --json \
		--policy slru,slru:kept=30 --capacity 16 | jq -r '.results | map(.faults) | join(" ")')"

area_set a shadows none
refuses "it stays loaded while it is active" 1 'in use' rmmod slru
area_set a shadows slru
area_set a policy lru
refuses "and while it is a shadow" 1 'in use' rmmod slru
area_set a shadows none
check "then it unloads" rmmod slru
unlike "and is gone" "$(area_get a available_policies)" slru
area_unmount a

# Every page is dirty when the policy first has to choose.
insmod "$PAGELAB_MODULES/rogue.ko" || bail_out "cannot load rogue.ko"
head -c $((40 * 4096)) /dev/urandom >data
for sin in 1 2 3 4 5; do
	area_mount a "policy=rogue:sin=$sin,capacity=8" || bail_out "cannot mount"
	cp data "/scratch/a/$sin"
	is "sin $sin: lru takes over, within the capacity" \
		"$(area_get a policy) $(area_get a resident_pages)" "lru 8"
	check "sin $sin: the area has the data" cmp data "/scratch/a/$sin"
	area_unmount a
	check "sin $sin: and so has the lower file" cmp data "/scratch/a.lower/$sin"
done
is "each is logged once" \
	"$(dmesg | grep -c 'policy rogue:sin=[1-5] .*; lru takes its place')" 5

area_mount a policy=fifo,shadows=rogue:sin=1,capacity=8 || bail_out "cannot mount"
check "a shadow that misbehaves harms no reader" cmp data /scratch/a/1
is "and only it is replaced" "$(area_get a policy) $(area_get a shadows)" "fifo lru"
area_unmount a
check "a deposed policy is let go with its area" rmmod rogue

tap_done
