#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# In the kernel too, renaming the pages changes no policy's count.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/area.sh"

# Enough pages that auto samples them.
CAPACITY=520
policies=$(pagelab policies --json | jq -r '[.policies[] | select(.live).name] | join("+")')
pagelab gen zipf:pages=900:alpha=0.5+loop:pages=600 --requests 2500 | grep -v '^#' >straight
awk '{ print $1 * 577 % 1511 }' straight >renamed
mkdir -p /scratch/a.lower
truncate -s $((1511 * 4096)) /scratch/a.lower/file

# faults TRACE: of each policy, when the trace's numbers are pages of the file.
faults()
{
	area_mount a "shadows=$policies,capacity=$CAPACITY,seed=5" || return
	read-pages /scratch/a/file <"$1"
	(cd /sys/fs/pagelab/a/policies && grep . ./*/faults | sort)
	area_unmount a
}

expected=$(pagelab compare straight --policy "$policies" --capacity $CAPACITY --seed 5 --json |
	jq -r '.results[] | "./\(.policy)/faults:\(.faults)"' | sort)
like "there is something to compare" "$expected" 'lirs/faults:[0-9]{4}'
is "every policy counts as it does offline" "$(faults straight)" "$expected"
is "and under other names" "$(faults renamed)" "$expected"

tap_done
