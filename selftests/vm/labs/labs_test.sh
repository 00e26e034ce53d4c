#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every lab from start to end, with the guests that it boots.
. "$PAGELAB_SRC/selftests/lib/tap.sh"
. "$PAGELAB_SRC/selftests/lib/lab.sh"

for page in "$PAGELAB_SRC"/Documentation/labs/[1-9]-*.md; do
	lab_follow "$page"
done
tap_done
