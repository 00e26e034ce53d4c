#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The guest's kernel can rewrite code that its other CPU is running. Under
# --parallel, QEMU 7.2 seldom survives this.
# shellcheck disable=SC2016 # the quoted text is for the guest
. "$PAGELAB_SRC/selftests/lib/tap.sh"

check "the guest survives 400 switches of MGLRU under load" \
	"$PAGELAB_SRC/tools/vm/run" --no-module --timeout 600 -- bash -ec '
	while :; do /bin/true; done &
	for switch in {1..400}; do
		echo $((switch % 2 * 7)) >/sys/kernel/mm/lru_gen/enabled
	done'
tap_done
